//! Creates the signer's ClientBucket, at the signer's cost.

use crate::bucket;
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::{Error, GlobalConfig};

pub fn process(program: &Address, accounts: &mut [AccountView], _: Args) -> ProgramResult {
    let [global_config, client_bucket, client, system_program, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let paused = GlobalConfig::load(global_config, program)?.is_paused;
    require_system_program(system_program)?;
    require!(!paused.is_set(), Error::ProgramPaused);

    bucket::create(client_bucket, program, client.address(), client, false)
}
