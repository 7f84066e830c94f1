//! Makes the upgrade authority the admin, and clears the other roles. That gives it no new power,
//! since it could replace the code.

use crate::change;
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::{Error, GlobalConfig, NOBODY};

const LOADER: Address = Address::from_str_const("BPFLoaderUpgradeab1e11111111111111111111111");

pub fn process(program: &Address, accounts: &mut [AccountView], _: Args) -> ProgramResult {
    let [global_config, upgrade_authority, program_data, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let mut config = GlobalConfig::load_mut(global_config, program)?;
    let signer = require_signer(upgrade_authority)?;
    Pda::verify(program_data, &LOADER, program.as_ref(), None)?;
    require!(
        program_data.owned_by(&LOADER),
        FrameworkError::AccountOwnedByWrongProgram
    );
    require!(
        authority_in(&program_data.try_borrow()?) == Some(signer.as_array()),
        Error::Unauthorized
    );

    change::report(
        change::store(&mut config.admin, *signer)
            | change::store(&mut config.guardian, NOBODY)
            | change::store(&mut config.pending_admin, NOBODY),
    )
}

/// ProgramData starts with the tag 3 as a u32, a slot, and an optional key. Burning the authority
/// clears only the option's flag: the bytes of the old key remain.
fn authority_in(program_data: &[u8]) -> Option<&[u8; 32]> {
    match program_data {
        [3, 0, 0, 0, _, _, _, _, _, _, _, _, 1, rest @ ..] => rest.first_chunk(),
        _ => None,
    }
}
