//! Prints the Anchor IDL of the program that is named. Discriminators, seeds and errors come from
//! the interface crate, and onchain-program/tests proves the rest against the images.

mod owner_limiter;
mod rate_limiter;
mod spec;

use std::process::ExitCode;

fn main() -> ExitCode {
    let idl = match std::env::args().nth(1).as_deref() {
        Some("rate_limiter") => rate_limiter::idl(),
        Some("owner_limiter") => owner_limiter::idl(),
        _ => {
            eprintln!("usage: ratectl-idl rate_limiter|owner_limiter");
            return ExitCode::from(64);
        }
    };
    println!("{idl:#}");
    ExitCode::SUCCESS
}
