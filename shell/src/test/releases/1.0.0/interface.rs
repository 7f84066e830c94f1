//! Uses every public item that the `ratectl-interface` crate had in 1.0.0, so it stops compiling
//! when one disappears or changes its type. `scripts/build-programs --check` compiles it.

#![no_std]

use bytemuck::Pod;
use core::fmt::Debug;
use core::mem::offset_of;
use pinocchio::account::{Ref, RefMut};
use pinocchio::cpi::Signer;
use ratectl_interface::anchor::prelude::{
    Account, AccountView, Address, Args, Clock, FrameworkError, Pda, ProgramError, ProgramResult,
    SYSTEM_PROGRAM, Sysvar, address_eq, require, require_signer, require_system_program,
    require_writable,
};
use ratectl_interface::owner_limiter::RateLimitAccount;
use ratectl_interface::rate_limiter::{ClientBucket, Flag, GlobalConfig, Limits, Mode, NOBODY};
use ratectl_interface::{account, anchor, cpi, errors, owner_limiter, program, rate_limiter};

type Fallible<T> = Result<T, ProgramError>;

/// A struct has exactly these fields, with these types and at these offsets.
macro_rules! layout {
    ($name:ident { $($field:ident: $type:ty = $offset:literal),+ }) => {
        const _: fn($($type),+) -> $name = |$($field),+| $name { $($field),+ };
        $(const _: () = assert!(offset_of!($name, $field) == $offset);)+
    };
}

/// An error enum has at least these cases, with these numbers.
macro_rules! error_numbers {
    ($set:ty { $($case:ident = $number:literal),+ }) => {
        const _: &[($set, &str)] = <$set>::ALL;
        const _: fn($set) -> ProgramError = <$set>::log;
        const _: () = is_error::<$set>();
        $(const _: () = assert!(<$set>::$case as u32 == $number);)+
    };
}

const fn is_error<T: Copy + Debug + Eq>() {}
const fn is_value<T: Pod + Eq>() {}

const fn is_account<T: Account>(name: &str, size: usize) {
    assert!(T::DISCRIMINATOR == anchor::account_discriminator(name) && T::SIZE == size);
}

layout!(Limits {
    max_requests: u64 = 0,
    window_seconds: i64 = 8,
    burst_limit: u64 = 16
});
layout!(GlobalConfig {
    admin: Address = 0,
    limits: Limits = 32,
    is_paused: Flag = 56,
    bump: u8 = 57,
    mode: Mode = 58,
    guardian: Address = 59,
    pending_admin: Address = 91
});
layout!(ClientBucket {
    owner: Address = 0,
    request_count: u64 = 32,
    window_start: i64 = 40,
    total_requests: u64 = 48,
    is_blocked: Flag = 56,
    bump: u8 = 57
});
layout!(RateLimitAccount {
    owner: Address = 0,
    request_count: u64 = 32,
    window_start: i64 = 40,
    limit: u64 = 48,
    window_duration: i64 = 56
});

error_numbers!(rate_limiter::Error {
    RateLimitExceeded = 6000, BurstLimitExceeded = 6001, ClientBlocked = 6002, ProgramPaused = 6003,
    Unauthorized = 6004, InvalidConfig = 6005
});
error_numbers!(owner_limiter::Error {
    RateLimitExceeded = 6000, Unauthorized = 6001, InvalidLimiter = 6002
});
error_numbers!(anchor::FrameworkError {
    InstructionFallbackNotFound = 101, InstructionDidNotDeserialize = 102, ConstraintMut = 2000,
    ConstraintSeeds = 2006, ConstraintAddress = 2012, AccountDiscriminatorMismatch = 3002,
    AccountDidNotDeserialize = 3003, AccountNotEnoughKeys = 3005, AccountOwnedByWrongProgram = 3007,
    InvalidProgramId = 3008, AccountNotSigner = 3010
});

const _: () = {
    is_account::<GlobalConfig>("GlobalConfig", 131);
    is_account::<ClientBucket>("ClientBucket", 66);
    is_account::<RateLimitAccount>("RateLimitAccount", 72);
    is_value::<Flag>();
    is_value::<Mode>();
    is_value::<Limits>();
    assert!(matches!(GlobalConfig::SEED, b"global-config"));
    assert!(matches!(ClientBucket::SEED, b"client-bucket"));
    assert!(matches!(RateLimitAccount::SEED, b"rate_limit"));
    assert!(Limits::MAX_REQUESTS == 1_000_000_000u64);
    assert!(Limits::MAX_WINDOW_SECONDS == 31_622_400i64);
    assert!(anchor::instruction_discriminator("initialize") == 0xed9b_980d_1f6d_afafu64);
};

const _: [Address; 2] = [NOBODY, SYSTEM_PROGRAM];
const _: [Mode; 2] = [Mode::FIXED_WINDOW, Mode::TOKEN_BUCKET];
const _: fn(Mode) -> bool = Mode::is_valid;
const _: fn(Limits) -> bool = Limits::is_valid;
const _: fn(Flag) -> bool = Flag::is_set;
const _: fn(bool) -> Flag = Flag::from;

const _: fn(&cpi::Client, &[Signer]) -> ProgramResult = cpi::consume_request;
const _: fn(&cpi::Client, &AccountView, &[Signer]) -> ProgramResult = cpi::register_client;
const _: fn(&AccountView) -> cpi::Client = |account| cpi::Client {
    limiter_program: account,
    global_config: account,
    client_bucket: account,
    client: account,
};

const _: fn() -> ProgramError = GlobalConfig::missing;
const _: for<'a> fn(&'a AccountView, &Address) -> Fallible<Ref<'a, GlobalConfig>> =
    <GlobalConfig as anchor::Account>::load;
const _: for<'a> fn(&'a mut AccountView, &Address) -> Fallible<RefMut<'a, GlobalConfig>> =
    GlobalConfig::load_mut;
const _: [fn(&AccountView) -> Fallible<&Address>; 2] = [require_signer, anchor::require_signer];
const _: [fn(&AccountView) -> ProgramResult; 4] = [
    require_writable,
    require_system_program,
    anchor::require_writable,
    anchor::require_system_program,
];
const _: fn(&Address, &Address) -> bool = address_eq;
const _: fn() -> Fallible<Clock> = <Clock as Sysvar>::get;

// A program of someone else's, written with the crate's macros and helpers.

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Note(u64);

account!(Note);

errors! {
    /// Its errors.
    NoteError {
        Empty = 6000: "The note is empty",
    }
}

program!(write_note);

mod write_note {
    use super::*;

    pub fn process(program: &Address, accounts: &mut [AccountView], args: Args) -> ProgramResult {
        let [note, payer] = accounts else {
            return Err(FrameworkError::AccountNotEnoughKeys.log());
        };
        let bytes: &[u8] = args.rest();
        let mut args = anchor::Args::new(bytes);
        let (flag, count): (bool, Option<u8>) = (args.bool()?, args.option()?);
        require!(flag || count.is_some(), NoteError::Empty);
        let address: anchor::Pda = Pda::verify(note, program, b"note", Some(payer.address()))?;
        let _: u8 = address.bump;
        address.create(payer, &Note(args.value::<u64>()?))
    }
}
