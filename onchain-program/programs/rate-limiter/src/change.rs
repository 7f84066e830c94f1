//! Lets an instruction that is safe to repeat say whether it changed anything.

use pinocchio::ProgramResult;
use pinocchio::cpi::set_return_data;

/// Stores the value, and tells whether it differs from what was there.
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
