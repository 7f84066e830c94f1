//! Loads and creates the ClientBucket of a wallet.

use pinocchio::account::RefMut;
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::ClientBucket;

/// Only [`create`] makes buckets, each at the address derived from its wallet. So checking the
/// stored owner proves as much as deriving the address, and costs far less.
#[inline(always)]
pub fn load_mut<'a>(
    account: &'a mut AccountView,
    program: &Address,
    wallet: &Address,
) -> Result<RefMut<'a, ClientBucket>, ProgramError> {
    let bucket = ClientBucket::load_mut(account, program)?;
    require!(
        address_eq(&bucket.owner, wallet),
        FrameworkError::ConstraintSeeds
    );
    Ok(bucket)
}

// A call on this target takes at most five words, and the result needs one of them.
#[inline(always)]
pub fn create(
    account: &mut AccountView,
    program: &Address,
    wallet: &Address,
    payer: &AccountView,
    blocked: bool,
) -> ProgramResult {
    let pda = Pda::verify(account, program, ClientBucket::SEED, Some(wallet))?;
    let bucket = ClientBucket {
        owner: *wallet,
        request_count: 0,
        window_start: Clock::get()?.unix_timestamp,
        total_requests: 0,
        is_blocked: blocked.into(),
        bump: pda.bump,
    };
    pda.create(payer, &bucket)
}
