//! Replaces all three limits. Kept for existing clients: prefer `set_limits`.

use crate::roles;
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::{Error, GlobalConfig, Limits};

pub fn process(program: &Address, accounts: &mut [AccountView], mut args: Args) -> ProgramResult {
    let [global_config, admin, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let limits: Limits = args.value()?;
    let mut config = GlobalConfig::load_mut(global_config, program)?;
    roles::require_admin(&config, admin)?;
    require!(limits.is_valid(), Error::InvalidConfig);

    config.limits = limits;
    Ok(())
}
