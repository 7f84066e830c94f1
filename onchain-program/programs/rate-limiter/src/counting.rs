//! The two counting algorithms. Either may change the bucket and then deny the request: the runtime
//! discards the writes of a failed transaction.

use ratectl_interface::anchor::prelude::*;
use ratectl_interface::rate_limiter::{ClientBucket, Error, Limits};

#[inline(always)]
pub fn fixed_window(bucket: &mut ClientBucket, limits: Limits, now: i64) -> ProgramResult {
    if now >= bucket.window_start + limits.window_seconds {
        restart(bucket, now);
    }
    require!(
        bucket.request_count < limits.max_requests,
        Error::RateLimitExceeded
    );
    require!(
        bucket.request_count < limits.burst_limit,
        Error::BurstLimitExceeded
    );
    bucket.request_count += 1;
    Ok(())
}

/// Tokens in use are `request_count` minus those refilled since `window_start`. The two fields
/// advance only by whole windows, so no fraction of a token is lost to rounding.
pub fn token_bucket(bucket: &mut ClientBucket, limits: Limits, now: i64) -> ProgramResult {
    let window = limits.window_seconds as u64;
    // The cap ignores any excess that was consumed under earlier, higher limits.
    let count = bucket
        .request_count
        .min(limits.burst_limit + limits.max_requests);
    // The cluster's clock is an estimate, so it may move backwards.
    let elapsed = (now - bucket.window_start).max(0) as u64;
    // `count` windows refill everything, and stopping there keeps the product within 64 bits.
    let windows = (elapsed / window).min(count);
    let by_whole_windows = windows * limits.max_requests;
    let refilled = by_whole_windows + elapsed % window * limits.max_requests / window;

    if refilled >= count {
        restart(bucket, now);
    } else {
        require!(
            count - refilled < limits.burst_limit,
            Error::BurstLimitExceeded
        );
        bucket.request_count = count - by_whole_windows;
        bucket.window_start += (windows * window) as i64;
    }
    bucket.request_count += 1;
    Ok(())
}

#[inline(always)]
pub fn restart(bucket: &mut ClientBucket, now: i64) {
    bucket.request_count = 0;
    bucket.window_start = now;
}
