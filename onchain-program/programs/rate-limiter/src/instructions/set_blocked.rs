//! Blocks or unblocks a wallet, registered or not, and leaves its counts alone.

use crate::{bucket, change, roles};
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::{ClientBucket, GlobalConfig};

pub fn process(program: &Address, accounts: &mut [AccountView], mut args: Args) -> ProgramResult {
    let [
        global_config,
        client_bucket,
        authority,
        client_wallet,
        payer,
        system_program,
        ..,
    ] = accounts
    else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let blocked = args.bool()?;
    let config = GlobalConfig::load(global_config, program)?;
    roles::require_authority(&config, authority, blocked)?;
    // Checked even when nothing is created, so that an invalid call fails for every wallet.
    require_writable(client_bucket)?;
    require_signer(payer)?;
    require_writable(payer)?;
    require_system_program(system_program)?;

    let wallet = client_wallet.address();
    let changed = if !client_bucket.owned_by(&SYSTEM_PROGRAM) {
        let mut bucket = bucket::load_mut(client_bucket, program, wallet)?;
        change::store(&mut bucket.is_blocked, blocked.into())
    } else if blocked {
        bucket::create(client_bucket, program, wallet, payer, true)?;
        true
    } else {
        // "Already unblocked" is true only if this really is where the wallet's bucket would be.
        Pda::verify(client_bucket, program, ClientBucket::SEED, Some(wallet))?;
        false
    };
    change::report(changed)
}
