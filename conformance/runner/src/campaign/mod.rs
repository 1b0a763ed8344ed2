//! Random cases against a program of any role, with each distinct find shrunk and saved.

mod find;
pub mod folder;
mod note;

mod search;
mod tally;
mod triage;

pub use {
    find::{Find, Shrinking},
    search::Campaign,
    tally::Tally,
};
