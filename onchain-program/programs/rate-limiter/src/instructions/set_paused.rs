//! Pauses or resumes.

use crate::{change, roles};
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::GlobalConfig;

pub fn process(program: &Address, accounts: &mut [AccountView], mut args: Args) -> ProgramResult {
    let [global_config, authority, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let paused = args.bool()?;
    let mut config = GlobalConfig::load_mut(global_config, program)?;
    roles::require_authority(&config, authority, paused)?;

    change::report(change::store(&mut config.is_paused, paused.into()))
}
