//! Makes the proposed key the admin. Its signature proves that someone holds the key.

use crate::{change, roles};
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::{GlobalConfig, NOBODY};

pub fn process(program: &Address, accounts: &mut [AccountView], _: Args) -> ProgramResult {
    let [global_config, new_admin, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let mut config = GlobalConfig::load_mut(global_config, program)?;

    let offered = roles::holds(&config.pending_admin, require_signer(new_admin)?);
    if offered {
        config.admin = config.pending_admin;
        config.pending_admin = NOBODY;
    } else {
        // On a retry, the proposal is gone and the signer is already the admin.
        roles::require_admin(&config, new_admin)?;
    }
    change::report(offered)
}
