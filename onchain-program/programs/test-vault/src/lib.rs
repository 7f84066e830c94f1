//! For tests only: a multisig of one, so that an admin can be a PDA that acts through CPI.

#![no_std]

mod execute;

ratectl_interface::program!(execute);
