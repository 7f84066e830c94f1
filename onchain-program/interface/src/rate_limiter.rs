//! The accounts and errors of the rate-limiter program.

use crate::{account, errors};
use bytemuck::{Pod, Zeroable};
use pinocchio::Address;

errors! {
    /// The rate limiter's errors.
    Error {
        RateLimitExceeded = 6000: "Rate limit exceeded for this window",
        BurstLimitExceeded = 6001: "Burst limit exceeded",
        ClientBlocked = 6002: "This client is blocked",
        ProgramPaused = 6003: "The program is paused",
        Unauthorized = 6004: "The signer does not have the role that this needs",
        InvalidConfig = 6005: "Limits must be 1 to 1000000000, the window 1 second to 366 days, and the mode 0 or 1",
    }
}

/// The value that is stored for a role that no key holds.
pub const NOBODY: Address = Address::new_from_array([0; 32]);

/// A Borsh `bool`. Unlike Rust's, it is sound whatever byte an account holds.
#[derive(Clone, Copy, Eq, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Flag(u8);

impl Flag {
    pub fn is_set(self) -> bool {
        self.0 != 0
    }
}

impl From<bool> for Flag {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

/// How requests are counted.
#[derive(Clone, Copy, Eq, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Mode(u8);

impl Mode {
    pub const FIXED_WINDOW: Self = Self(0);
    pub const TOKEN_BUCKET: Self = Self(1);

    pub fn is_valid(self) -> bool {
        matches!(self, Self::FIXED_WINDOW | Self::TOKEN_BUCKET)
    }
}

/// The `config` argument of `initialize` and `update_config`.
#[derive(Clone, Copy, Eq, PartialEq, Pod, Zeroable)]
#[repr(C, packed)]
pub struct Limits {
    pub max_requests: u64,
    pub window_seconds: i64,
    pub burst_limit: u64,
}

impl Limits {
    pub const MAX_REQUESTS: u64 = 1_000_000_000;
    pub const MAX_WINDOW_SECONDS: i64 = 366 * 24 * 60 * 60;

    /// These bounds keep every product in the token bucket within 64 bits.
    pub fn is_valid(self) -> bool {
        matches!(self.max_requests, 1..=Self::MAX_REQUESTS)
            && matches!(self.burst_limit, 1..=Self::MAX_REQUESTS)
            && matches!(self.window_seconds, 1..=Self::MAX_WINDOW_SECONDS)
    }
}

/// The one account that holds the limits, the pause and the roles.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct GlobalConfig {
    pub admin: Address,
    pub limits: Limits,
    pub is_paused: Flag,
    pub bump: u8,
    pub mode: Mode,
    pub guardian: Address,
    pub pending_admin: Address,
}
account!(GlobalConfig);

impl GlobalConfig {
    pub const SEED: &[u8] = b"global-config";
}

/// One wallet's request counts, and whether it is blocked.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct ClientBucket {
    pub owner: Address,
    pub request_count: u64,
    pub window_start: i64,
    pub total_requests: u64,
    pub is_blocked: Flag,
    pub bump: u8,
}
account!(ClientBucket);

impl ClientBucket {
    /// The first PDA seed. The second is the wallet's address.
    pub const SEED: &[u8] = b"client-bucket";
}
