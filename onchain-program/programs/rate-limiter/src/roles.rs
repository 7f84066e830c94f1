//! The permission checks for the admin and the guardian.

use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::{Error, GlobalConfig, NOBODY};

pub fn holds(role: &Address, key: &Address) -> bool {
    address_eq(role, key) && !address_eq(role, &NOBODY)
}

pub fn require_admin(config: &GlobalConfig, signer: &AccountView) -> ProgramResult {
    let signer = require_signer(signer)?;
    require!(holds(&config.admin, signer), Error::Unauthorized);
    Ok(())
}

/// The guardian is a hot key, so it may stop traffic but never let it through again.
pub fn require_authority(
    config: &GlobalConfig,
    signer: &AccountView,
    stops: bool,
) -> ProgramResult {
    if stops && holds(&config.guardian, require_signer(signer)?) {
        return Ok(());
    }
    require_admin(config, signer)
}
