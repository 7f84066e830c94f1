//! Consumes one request, or fails with the reason. This is the hot path: it derives no address,
//! and an allowed request logs nothing.

use crate::{bucket, counting};
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::{Error, GlobalConfig, Mode};

#[inline(always)]
pub fn process(program: &Address, accounts: &mut [AccountView], _: Args) -> ProgramResult {
    let [global_config, client_bucket, client, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    // `initialize` makes one GlobalConfig only, so an account of that type is the right one.
    let config = GlobalConfig::load(global_config, program)?;
    let mut bucket = bucket::load_mut(client_bucket, program, require_signer(client)?)?;
    require!(!config.is_paused.is_set(), Error::ProgramPaused);
    require!(!bucket.is_blocked.is_set(), Error::ClientBlocked);

    let now = Clock::get()?.unix_timestamp;
    match config.mode {
        Mode::TOKEN_BUCKET => counting::token_bucket(&mut bucket, config.limits, now)?,
        _ => counting::fixed_window(&mut bucket, config.limits, now)?,
    }
    bucket.total_requests += 1;
    Ok(())
}
