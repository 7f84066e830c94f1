//! Proposes a key as the next admin. The all-zero address cancels the proposal.

use crate::{change, roles};
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::GlobalConfig;

pub fn process(program: &Address, accounts: &mut [AccountView], mut args: Args) -> ProgramResult {
    let [global_config, admin, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let new_admin = args.value()?;
    let mut config = GlobalConfig::load_mut(global_config, program)?;
    roles::require_admin(&config, admin)?;

    change::report(change::store(&mut config.pending_admin, new_admin))
}
