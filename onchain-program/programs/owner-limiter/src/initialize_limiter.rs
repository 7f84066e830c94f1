//! Creates a wallet's limiter. The owner need not sign, so a sponsor can do it. An owner who
//! does not accept the limit can call `decline_limiter`.

use ratectl_interface::anchor::prelude::*;
use ratectl_interface::owner_limiter::{Error, RateLimitAccount};

pub fn process(program: &Address, accounts: &mut [AccountView], mut args: Args) -> ProgramResult {
    let [payer, owner, rate_limit_account, system_program, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let limiter = RateLimitAccount {
        owner: *owner.address(),
        request_count: 0,
        window_start: 0,
        limit: args.value()?,
        window_duration: args.value()?,
    };
    require_system_program(system_program)?;
    require!(limiter.window_duration >= 1, Error::InvalidLimiter);

    Pda::verify(
        rate_limit_account,
        program,
        RateLimitAccount::SEED,
        Some(owner.address()),
    )?
    .create(payer, &limiter)
}
