//! A sponsor's pool, and the treasury that holds its lamports.

use bytemuck::{Pod, Zeroable};
use pinocchio::cpi::{Seed, Signer};
use pinocchio_system::instructions::Transfer;
use ratectl_interface::account;
use ratectl_interface::anchor::prelude::*;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct Pool {
    pub sponsor: Address,
    pub limiter_program: Address,
    pub treasury: Address,
    pub reward: u64,
    pub treasury_bump: [u8; 1],
}
account!(Pool);

impl Pool {
    /// The pool's first PDA seed. The second is the sponsor's address.
    pub const SEED: &[u8] = b"pool";
    /// The treasury's first PDA seed. The second is the sponsor's address.
    pub const TREASURY_SEED: &[u8] = b"treasury";

    /// Without the first check, a claimant could pass their own limiter, which allows everything.
    pub fn require_own(
        &self,
        limiter_program: &AccountView,
        treasury: &AccountView,
    ) -> ProgramResult {
        require!(
            address_eq(limiter_program.address(), &self.limiter_program),
            FrameworkError::InvalidProgramId
        );
        require!(
            address_eq(treasury.address(), &self.treasury),
            FrameworkError::ConstraintAddress
        );
        Ok(())
    }

    pub fn treasury_seeds(&self) -> [Seed<'_>; 3] {
        [
            Self::TREASURY_SEED,
            self.sponsor.as_ref(),
            &self.treasury_bump,
        ]
        .map(Seed::from)
    }

    pub fn pay(&self, treasury: &AccountView, claimant: &AccountView) -> ProgramResult {
        Transfer {
            from: treasury,
            to: claimant,
            lamports: self.reward,
        }
        .invoke_signed(&[Signer::from(&self.treasury_seeds())])
    }
}
