//! Pays the reward to any wallet, out of the one quota that all guests share: the treasury's.

use crate::pool::Pool;
use pinocchio::cpi::Signer;
use ratectl_interface::anchor::prelude::*;
use ratectl_interface::cpi;

pub fn process(program: &Address, accounts: &mut [AccountView], _: Args) -> ProgramResult {
    let [
        pool,
        treasury,
        claimant,
        limiter_program,
        global_config,
        client_bucket,
        system_program,
        ..,
    ] = accounts
    else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let pool = Pool::load(pool, program)?;
    pool.require_own(limiter_program, treasury)?;
    require_signer(claimant)?;
    require_system_program(system_program)?;

    let client = cpi::Client {
        limiter_program,
        global_config,
        client_bucket,
        client: treasury,
    };
    cpi::consume_request(&client, &[Signer::from(&pool.treasury_seeds())])?;
    pool.pay(treasury, claimant)
}
