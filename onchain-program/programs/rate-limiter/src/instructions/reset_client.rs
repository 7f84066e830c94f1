//! Gives a client a fresh window, and unblocks it.

use crate::{bucket, counting, roles};
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::GlobalConfig;

pub fn process(program: &Address, accounts: &mut [AccountView], _: Args) -> ProgramResult {
    let [global_config, client_bucket, admin, client_wallet, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let config = GlobalConfig::load(global_config, program)?;
    roles::require_admin(&config, admin)?;
    let mut bucket = bucket::load_mut(client_bucket, program, client_wallet.address())?;

    counting::restart(&mut bucket, Clock::get()?.unix_timestamp);
    bucket.is_blocked = false.into();
    Ok(())
}
