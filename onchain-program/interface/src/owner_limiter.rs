//! The account and errors of the owner-limiter program.

use crate::{account, errors};
use bytemuck::{Pod, Zeroable};
use pinocchio::Address;

errors! {
    /// The owner limiter's errors.
    Error {
        RateLimitExceeded = 6000: "Rate limit exceeded for this window",
        Unauthorized = 6001: "The signer does not own this limiter",
        InvalidLimiter = 6002: "A window must last at least 1 second, and a used limiter cannot be declined",
    }
}

/// One wallet's limit, and how much of it is used.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct RateLimitAccount {
    pub owner: Address,
    pub request_count: u64,
    pub window_start: i64,
    pub limit: u64,
    pub window_duration: i64,
}
account!(RateLimitAccount);

impl RateLimitAccount {
    /// The first PDA seed. The second is the owner's address.
    pub const SEED: &[u8] = b"rate_limit";
}
