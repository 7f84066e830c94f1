use super::FrameworkError::*;
use crate::require;
use bytemuck::Pod;
use pinocchio::account::{Ref, RefMut};
use pinocchio::address::address_eq;
use pinocchio::error::ProgramError;
use pinocchio::{AccountView, Address, ProgramResult};

pub(super) const DISCRIMINATOR_SIZE: usize = size_of::<u64>();

/// The fields after an account's discriminator. A `repr(C, packed)` struct is laid out as Borsh
/// would write it, so it is used in place. Implement this with [`account!`](crate::account).
pub trait Account: Pod {
    const DISCRIMINATOR: u64;
    const SIZE: usize = DISCRIMINATOR_SIZE + size_of::<Self>();

    /// Logs AccountNotInitialized with this type's name.
    fn missing() -> ProgramError;

    /// Borrows the fields of an account that has the right owner, discriminator and size.
    #[inline(always)]
    fn load<'a>(
        account: &'a AccountView,
        program: &Address,
    ) -> Result<Ref<'a, Self>, ProgramError> {
        // `owned_by` compares byte by byte, which costs several times as much.
        if !address_eq(&account.owner(), program) {
            require!(
                account.owned_by(&pinocchio_system::ID),
                AccountOwnedByWrongProgram
            );
            return Err(Self::missing());
        }
        let data = account.try_borrow()?;
        let discriminator = data.first_chunk().copied().map(u64::from_le_bytes);
        require!(
            discriminator == Some(Self::DISCRIMINATOR),
            AccountDiscriminatorMismatch
        );
        require!(data.len() == Self::SIZE, AccountDidNotDeserialize);
        Ok(Ref::map(data, |data| {
            bytemuck::from_bytes(&data[DISCRIMINATOR_SIZE..])
        }))
    }

    /// Like [`load`](Self::load), but also requires the account to be writable.
    #[inline(always)]
    fn load_mut<'a>(
        account: &'a mut AccountView,
        program: &Address,
    ) -> Result<RefMut<'a, Self>, ProgramError> {
        Self::load(account, program)?;
        require_writable(account)?;
        Ok(RefMut::map(account.try_borrow_mut()?, |data| {
            bytemuck::from_bytes_mut(&mut data[DISCRIMINATOR_SIZE..])
        }))
    }
}

/// Implements [`Account`] for a struct, under the struct's own name.
#[macro_export]
macro_rules! account {
    ($name:ident) => {
        impl $crate::anchor::Account for $name {
            const DISCRIMINATOR: u64 = $crate::anchor::account_discriminator(stringify!($name));

            #[inline(always)]
            fn missing() -> pinocchio::error::ProgramError {
                $crate::failure!(
                    AccountNotInitialized,
                    3012,
                    concat!("The ", stringify!($name), " account does not exist")
                )
            }
        }
    };
}

/// Returns the account's address, or fails if the account has not signed.
#[inline(always)]
pub fn require_signer(account: &AccountView) -> Result<&Address, ProgramError> {
    require!(account.is_signer(), AccountNotSigner);
    Ok(account.address())
}

#[inline(always)]
pub fn require_writable(account: &AccountView) -> ProgramResult {
    require!(account.is_writable(), ConstraintMut);
    Ok(())
}

pub fn require_system_program(account: &AccountView) -> ProgramResult {
    require!(
        address_eq(account.address(), &pinocchio_system::ID),
        InvalidProgramId
    );
    Ok(())
}
