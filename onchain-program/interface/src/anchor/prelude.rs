//! What nearly every instruction imports.

pub use super::{
    Account, Args, FrameworkError, Pda, require_signer, require_system_program, require_writable,
};
pub use crate::require;
pub use pinocchio::address::address_eq;
pub use pinocchio::error::ProgramError;
pub use pinocchio::sysvars::{Sysvar, clock::Clock};
pub use pinocchio::{AccountView, Address, ProgramResult};
pub use pinocchio_system::ID as SYSTEM_PROGRAM;
