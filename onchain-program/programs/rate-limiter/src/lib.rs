//! One limit for every wallet, with pausing, blocking and roles. See docs/programs.md for layouts.

#![no_std]

mod bucket;
mod change;
mod counting;
mod instructions;
mod roles;

use instructions::*;

ratectl_interface::program!(
    consume_request,
    register_client,
    initialize,
    reset_client,
    update_config,
    toggle_pause,
    block_client,
    set_paused,
    set_blocked,
    set_limits,
    set_guardian,
    propose_admin,
    accept_admin,
    reclaim_admin,
);
