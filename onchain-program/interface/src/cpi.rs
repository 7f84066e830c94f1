//! Calls into the rate limiter from another program.
//!
//! The limiter has no fixed id, so **the caller must check that `limiter_program` is the
//! deployment that it trusts**. Otherwise a user can pass a program that allows everything.

use crate::anchor::instruction_discriminator;
use pinocchio::cpi::{Signer, invoke_signed};
use pinocchio::instruction::{InstructionAccount, InstructionView};
use pinocchio::{AccountView, ProgramResult};

/// The accounts of one client of one limiter. The limiter checks all but the first.
pub struct Client<'a> {
    pub limiter_program: &'a AccountView,
    pub global_config: &'a AccountView,
    pub client_bucket: &'a AccountView,
    /// A wallet that signed the transaction, or a PDA of the calling program.
    pub client: &'a AccountView,
}

/// Consumes one of the client's requests. A denial fails the whole transaction with the limiter's
/// error, so whatever follows this call runs only for an allowed request.
///
/// `signers` is empty for a wallet, and holds the seeds of a PDA.
pub fn consume_request(accounts: &Client, signers: &[Signer]) -> ProgramResult {
    invoke_signed(
        &InstructionView {
            program_id: accounts.limiter_program.address(),
            accounts: &[
                InstructionAccount::readonly(accounts.global_config.address()),
                InstructionAccount::writable(accounts.client_bucket.address()),
                InstructionAccount::readonly_signer(accounts.client.address()),
            ],
            data: &const { instruction_discriminator("consume_request").to_le_bytes() },
        },
        &[
            accounts.global_config,
            accounts.client_bucket,
            accounts.client,
        ],
        signers,
    )
}

/// Creates the client's bucket. The client pays the rent, so a PDA must hold lamports and no data.
pub fn register_client(
    accounts: &Client,
    system_program: &AccountView,
    signers: &[Signer],
) -> ProgramResult {
    invoke_signed(
        &InstructionView {
            program_id: accounts.limiter_program.address(),
            accounts: &[
                InstructionAccount::readonly(accounts.global_config.address()),
                InstructionAccount::writable(accounts.client_bucket.address()),
                InstructionAccount::writable_signer(accounts.client.address()),
                InstructionAccount::readonly(system_program.address()),
            ],
            data: &const { instruction_discriminator("register_client").to_le_bytes() },
        },
        &[
            accounts.global_config,
            accounts.client_bucket,
            accounts.client,
            system_program,
        ],
        signers,
    )
}
