//! Calls `target` with the rest of the accounts and data, signing as the member's vault.

use pinocchio::cpi::{Seed, Signer, invoke_signed_with_bounds};
use pinocchio::instruction::{InstructionAccount, InstructionView};
use ratectl_interface::anchor::prelude::*;

const MAX_ACCOUNTS: usize = 8;

pub fn process(program: &Address, accounts: &mut [AccountView], args: Args) -> ProgramResult {
    let [member, target, passed @ ..] = accounts else {
        return Err(FrameworkError::AccountNotEnoughKeys.log());
    };
    let member = require_signer(member)?.as_ref();
    let (vault, bump) = Address::find_program_address(&[member], program);

    let metas: [_; MAX_ACCOUNTS] = core::array::from_fn(|index| {
        let account = passed.get(index).unwrap_or(target);
        let signs = account.is_signer() || address_eq(account.address(), &vault);
        InstructionAccount::new(account.address(), account.is_writable(), signs)
    });
    let instruction = InstructionView {
        program_id: target.address(),
        accounts: &metas[..passed.len()],
        data: args.rest(),
    };
    let bump = [bump];
    let seeds = [member, &bump].map(Seed::from);
    invoke_signed_with_bounds::<MAX_ACCOUNTS, _>(&instruction, passed, &[Signer::from(&seeds)])
}
