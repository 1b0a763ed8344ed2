//! What each fuzz target checks, as plain functions that seeded tests run too.

mod bytes;
mod fault;
mod generated;
pub mod known;
mod readers;
mod repairs;
pub mod statistics;

pub use {
    bytes::{codec, deflate, differential, png_bytes},
    fault::{Fault, Outcome, insist},
    generated::{broken, case, roundtrip, valid},
    pngcert::fuzz::mutate,
    repairs::repair,
};
