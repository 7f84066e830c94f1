use super::FrameworkError::InstructionDidNotDeserialize;
use bytemuck::Pod;
use pinocchio::error::ProgramError;

/// An instruction's Borsh arguments, read from the front. As in Anchor, bytes left over are ignored.
pub struct Args<'a>(&'a [u8]);

impl<'a> Args<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// Reads an integer, an address, or a packed struct of those.
    pub fn value<T: Pod>(&mut self) -> Result<T, ProgramError> {
        let Some((value, rest)) = self.0.split_at_checked(size_of::<T>()) else {
            return Err(InstructionDidNotDeserialize.log());
        };
        self.0 = rest;
        Ok(bytemuck::pod_read_unaligned(value))
    }

    /// The bytes that have not been read.
    pub fn rest(self) -> &'a [u8] {
        self.0
    }

    pub fn bool(&mut self) -> Result<bool, ProgramError> {
        match self.value::<u8>()? {
            0 => Ok(false),
            1 => Ok(true),
            _ => Err(InstructionDidNotDeserialize.log()),
        }
    }

    pub fn option<T: Pod>(&mut self) -> Result<Option<T>, ProgramError> {
        self.bool()?.then(|| self.value()).transpose()
    }
}
