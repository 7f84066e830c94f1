//! A separate limit for each wallet, with no admin. docs/programs.md has the byte layouts.

#![no_std]

mod check_request;
mod decline_limiter;
mod initialize_limiter;

ratectl_interface::program!(check_request, initialize_limiter, decline_limiter);
