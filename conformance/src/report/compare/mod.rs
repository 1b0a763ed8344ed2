//! What `compare` has to say of a pair of files, and each format's way of saying it.

pub mod formats;
mod outcome;
mod totals;

pub use {
    outcome::{Outcome, Paths},
    totals::Totals,
};
