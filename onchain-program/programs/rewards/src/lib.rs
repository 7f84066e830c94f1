//! An example of calling the rate limiter: a pool that pays a reward as often as the limiter allows.
//!
//! `claim` spends a wallet's own quota. `claim_as_guest` spends the quota of the pool's treasury,
//! which shows a PDA as the client. Do not fund this with real money: anyone can create wallets,
//! and no instruction withdraws a deposit.

#![no_std]

mod claim;
mod claim_as_guest;
mod create_pool;
mod pool;

ratectl_interface::program!(claim, claim_as_guest, create_pool);
