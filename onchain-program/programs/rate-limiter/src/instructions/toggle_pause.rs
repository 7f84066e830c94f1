//! Flips the pause, so a retry undoes it. Kept for existing clients: prefer `set_paused`.

use crate::roles;
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::GlobalConfig;

pub fn process(program: &Address, accounts: &mut [AccountView], _: Args) -> ProgramResult {
    let [global_config, admin, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let mut config = GlobalConfig::load_mut(global_config, program)?;
    roles::require_admin(&config, admin)?;

    config.is_paused = (!config.is_paused.is_set()).into();
    Ok(())
}
