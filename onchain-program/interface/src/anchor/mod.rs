//! Anchor's wire format and account checks, for programs that are written without Anchor.

mod account;
mod args;
mod error;
#[cfg(any(target_os = "solana", target_arch = "bpf"))]
mod pda;
#[cfg(any(target_os = "solana", target_arch = "bpf"))]
pub mod prelude;

pub use account::{Account, require_signer, require_system_program, require_writable};
pub use args::Args;
pub use error::{FrameworkError, fail};
#[cfg(any(target_os = "solana", target_arch = "bpf"))]
pub use pda::Pda;

use sha2_const_stable::Sha256;

/// The first eight bytes of an instruction's data, as a little-endian word.
pub const fn instruction_discriminator(name: &str) -> u64 {
    discriminator(b"global:", name)
}

/// The first eight bytes of an account's data, as a little-endian word.
pub const fn account_discriminator(name: &str) -> u64 {
    discriminator(b"account:", name)
}

const fn discriminator(namespace: &[u8], name: &str) -> u64 {
    let hash = Sha256::new().update(namespace).update(name.as_bytes());
    let [a, b, c, d, e, f, g, h, ..] = hash.finalize();
    u64::from_le_bytes([a, b, c, d, e, f, g, h])
}

/// Declares a program's entry point, which dispatches each instruction to the `process` function
/// of the module with the same name.
#[macro_export]
macro_rules! program {
    ($($instruction:ident),+ $(,)?) => {
        pinocchio::program_entrypoint!(dispatch);
        pinocchio::no_allocator!();
        pinocchio::nostd_panic_handler!();

        #[inline(always)]
        fn dispatch(
            program: &pinocchio::Address,
            accounts: &mut [pinocchio::AccountView],
            data: &[u8],
        ) -> pinocchio::ProgramResult {
            use $crate::anchor::{Args, FrameworkError, instruction_discriminator};

            if let Some((discriminator, args)) = data.split_first_chunk() {
                let discriminator = u64::from_le_bytes(*discriminator);
                $(if discriminator == const { instruction_discriminator(stringify!($instruction)) } {
                    return $instruction::process(program, accounts, Args::new(args));
                })+
            }
            Err(FrameworkError::InstructionFallbackNotFound.log())
        }
    };
}
