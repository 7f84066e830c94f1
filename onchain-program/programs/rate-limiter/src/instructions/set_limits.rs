//! Changes only the limits that are given, so that two admins' changes do not overwrite each other.

use crate::{change, roles};
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::{Error, GlobalConfig, Limits};

pub fn process(program: &Address, accounts: &mut [AccountView], mut args: Args) -> ProgramResult {
    let [global_config, admin, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let mut config = GlobalConfig::load_mut(global_config, program)?;
    roles::require_admin(&config, admin)?;

    let limits = Limits {
        max_requests: args.option()?.unwrap_or(config.limits.max_requests),
        window_seconds: args.option()?.unwrap_or(config.limits.window_seconds),
        burst_limit: args.option()?.unwrap_or(config.limits.burst_limit),
    };
    let mode = args.option()?.unwrap_or(config.mode);
    require!(limits.is_valid() && mode.is_valid(), Error::InvalidConfig);

    change::report(
        change::store(&mut config.limits, limits) | change::store(&mut config.mode, mode),
    )
}
