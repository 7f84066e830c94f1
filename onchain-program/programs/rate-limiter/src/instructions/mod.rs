//! One module for each instruction.

pub mod accept_admin;
pub mod block_client;
pub mod consume_request;
pub mod initialize;
pub mod propose_admin;
pub mod reclaim_admin;
pub mod register_client;
pub mod reset_client;
pub mod set_blocked;
pub mod set_guardian;
pub mod set_limits;
pub mod set_paused;
pub mod toggle_pause;
pub mod update_config;
