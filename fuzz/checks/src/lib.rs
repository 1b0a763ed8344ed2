//! What each fuzz target checks, as plain functions that seeded tests run too.

mod bytes;
mod fault;
mod generated;
pub mod known;
mod mutator;
pub mod planted;
mod readers;
pub mod statistics;
mod streams;

pub use {
    bytes::{codec, deflate, differential, png_bytes},
    fault::{Fault, Outcome, insist},
    generated::{broken, case, roundtrip, valid},
    mutator::mutate,
};
