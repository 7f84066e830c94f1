//! What the ratectl programs and their callers share: account layouts, errors and CPI helpers.
//!
//! A program that only wants to be rate limited needs [`cpi::consume_request`].

#![no_std]

pub mod anchor;
pub mod cpi;
pub mod owner_limiter;
pub mod rate_limiter;
