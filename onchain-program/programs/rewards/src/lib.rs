//! An example of calling the rate limiter: a pool that pays a reward as often as the limiter allows.
//!
//! `claim` spends a wallet's own quota. `claim_as_guest` spends the quota of the pool's treasury,
//! which shows a PDA as the client. This is no faucet to fund with real money: wallets are free,
//! and nothing takes a deposit back out.

#![no_std]

mod claim;
mod claim_as_guest;
mod create_pool;
mod pool;

ratectl_interface::program!(claim, claim_as_guest, create_pool);
