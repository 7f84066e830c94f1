//! Consumes one of the owner's requests.

use ratectl_interface::anchor::prelude::*;
use ratectl_interface::owner_limiter::{Error, RateLimitAccount};

pub fn process(program: &Address, accounts: &mut [AccountView], _: Args) -> ProgramResult {
    let [owner, rate_limit_account, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let mut limiter = RateLimitAccount::load_mut(rate_limit_account, program)?;
    require!(
        address_eq(&limiter.owner, require_signer(owner)?),
        Error::Unauthorized
    );

    let now = Clock::get()?.unix_timestamp;
    // Strictly greater, unlike in the rate limiter, because existing clients rely on it.
    if now - limiter.window_start > limiter.window_duration {
        limiter.request_count = 0;
        limiter.window_start = now;
    }
    require!(
        limiter.request_count < limiter.limit,
        Error::RateLimitExceeded
    );
    limiter.request_count += 1;
    Ok(())
}
