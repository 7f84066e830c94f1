//! Records which limiter guards the pool, funds the treasury, and registers it as a client.

use crate::pool::Pool;
use pinocchio::cpi::Signer;
use pinocchio_system::instructions::Transfer;
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::cpi;

pub fn process(program: &Address, accounts: &mut [AccountView], mut args: Args) -> ProgramResult {
    let [
        pool,
        treasury,
        sponsor,
        limiter_program,
        global_config,
        client_bucket,
        system_program,
        ..,
    ] = accounts
    else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let reward = args.value()?;
    let deposit = args.value()?;
    require_system_program(system_program)?;

    let key = Some(sponsor.address());
    let fields = Pool {
        sponsor: *sponsor.address(),
        limiter_program: *limiter_program.address(),
        treasury: *treasury.address(),
        reward,
        treasury_bump: [Pda::verify(treasury, program, Pool::TREASURY_SEED, key)?.bump],
    };
    Pda::verify(pool, program, Pool::SEED, key)?.create(sponsor, &fields)?;
    Transfer {
        from: sponsor,
        to: treasury,
        lamports: deposit,
    }
    .invoke()?;

    let client = cpi::Client {
        limiter_program,
        global_config,
        client_bucket,
        client: treasury,
    };
    cpi::register_client(
        &client,
        system_program,
        &[Signer::from(&fields.treasury_seeds())],
    )
}
