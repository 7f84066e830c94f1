//! Blocks a registered client. Kept for existing clients: prefer `set_blocked`.

use crate::{bucket, roles};
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::GlobalConfig;

pub fn process(program: &Address, accounts: &mut [AccountView], _: Args) -> ProgramResult {
    let [global_config, client_bucket, admin, client_wallet, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let config = GlobalConfig::load(global_config, program)?;
    roles::require_admin(&config, admin)?;
    let mut bucket = bucket::load_mut(client_bucket, program, client_wallet.address())?;

    bucket.is_blocked = true.into();
    Ok(())
}
