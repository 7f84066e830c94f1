//! Creates the GlobalConfig. Whoever sends this first is the admin, until `reclaim_admin`.

use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::{Error, GlobalConfig, Limits, Mode, NOBODY};

pub fn process(program: &Address, accounts: &mut [AccountView], mut args: Args) -> ProgramResult {
    let [global_config, admin, system_program, ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let limits: Limits = args.value()?;
    require_system_program(system_program)?;
    require!(limits.is_valid(), Error::InvalidConfig);

    let pda = Pda::verify(global_config, program, GlobalConfig::SEED, None)?;
    let config = GlobalConfig {
        admin: *admin.address(),
        limits,
        is_paused: false.into(),
        bump: pda.bump,
        mode: Mode::FIXED_WINDOW,
        guardian: NOBODY,
        pending_admin: NOBODY,
    };
    pda.create(admin, &config)
}
