use super::FrameworkError::ConstraintSeeds;
use super::account::DISCRIMINATOR_SIZE;
use super::{Account, require_signer, require_writable};
use crate::require;
use pinocchio::address::address_eq;
use pinocchio::cpi::{Seed, Signer};
use pinocchio::error::ProgramError;
use pinocchio::{AccountView, Address, ProgramResult};
use pinocchio_system::create_account_with_minimum_balance_signed;

/// An account that is verified to be at the canonical address of its seeds.
pub struct Pda<'a> {
    account: &'a mut AccountView,
    program: &'a Address,
    seeds: [&'a [u8]; 2],
    pub bump: u8,
}

impl<'a> Pda<'a> {
    /// Checks `account` against a fixed seed prefix and, for per-key accounts, a key.
    pub fn verify(
        account: &'a mut AccountView,
        program: &'a Address,
        prefix: &'a [u8],
        key: Option<&'a Address>,
    ) -> Result<Self, ProgramError> {
        // Seeds are concatenated before hashing, so an empty one does not change the address.
        let seeds = [prefix, key.map_or(&prefix[..0], Address::as_ref)];
        let (address, bump) = Address::find_program_address(&seeds, program);
        require!(address_eq(account.address(), &address), ConstraintSeeds);
        Ok(Self {
            account,
            program,
            seeds,
            bump,
        })
    }

    /// Creates the account, even where someone has sent lamports to its address. If it exists, the
    /// System program fails with "already in use", which is what Anchor's clients look for.
    pub fn create<T: Account>(self, payer: &AccountView, fields: &T) -> ProgramResult {
        require_writable(self.account)?;
        require_signer(payer)?;
        require_writable(payer)?;

        let bump = [self.bump];
        let seeds = [self.seeds[0], self.seeds[1], &bump].map(Seed::from);
        let signers = [Signer::from(&seeds)];
        create_account_with_minimum_balance_signed(
            self.account,
            T::SIZE,
            self.program,
            payer,
            None,
            &signers,
        )?;

        let mut data = self.account.try_borrow_mut()?;
        let (discriminator, rest) = data.split_at_mut(DISCRIMINATOR_SIZE);
        discriminator.copy_from_slice(&T::DISCRIMINATOR.to_le_bytes());
        rest.copy_from_slice(bytemuck::bytes_of(fields));
        Ok(())
    }
}
