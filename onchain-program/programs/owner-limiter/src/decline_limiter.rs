//! Closes a limiter that was never used, and gives its rent to the owner. A used one is final,
//! because otherwise its owner could reset the count whenever the limit was reached.

use ratectl_interface::anchor::prelude::*;
use ratectl_interface::owner_limiter::{Error, RateLimitAccount};

pub fn process(program: &Address, accounts: &mut [AccountView], _: Args) -> ProgramResult {
    let [owner, rate_limit_account, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let limiter = *RateLimitAccount::load_mut(rate_limit_account, program)?;
    require!(
        address_eq(&limiter.owner, require_signer(owner)?),
        Error::Unauthorized
    );
    require_writable(owner)?;
    // A window restarts only along with an allowed request, so a count never returns to zero.
    require!(limiter.request_count == 0, Error::InvalidLimiter);

    owner.set_lamports(owner.lamports() + rate_limit_account.lamports());
    rate_limit_account.set_lamports(0);
    rate_limit_account.close()
}
