//! Lets an idempotent instruction report whether it changed anything.

use pinocchio::ProgramResult;
use pinocchio::cpi::set_return_data;

/// Stores the value, and returns whether it differs from the previous one.
pub fn store<T: PartialEq>(field: &mut T, value: T) -> bool {
    let changed = *field != value;
    *field = value;
    changed
}

/// Ends the instruction with a Borsh `bool` as its return data.
pub fn report(changed: bool) -> ProgramResult {
    set_return_data(&[changed.into()]);
    Ok(())
}
