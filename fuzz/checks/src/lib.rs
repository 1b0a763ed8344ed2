//! What each fuzz target checks, as plain functions that seeded tests run too.

mod bytes;
mod chunks;
mod generated;
pub mod known;
mod mutator;
pub mod planted;
mod statistics;

pub use {
    bytes::{codec, deflate, differential, png_bytes},
    generated::{broken, case, roundtrip, valid},
    mutator::mutate,
};

/// Something that must not happen.
#[derive(Debug)]
pub struct Fault {
    /// The same for every input that shows this fault, so that finds can be grouped.
    pub cause: String,
    pub details: String,
    /// The PNG file at fault, which for a generating target is not its input.
    pub file: Vec<u8>,
}

pub type Outcome = Result<(), Fault>;

fn require(holds: bool, cause: &str, file: &[u8], details: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(Fault { cause: cause.into(), details: details(), file: file.to_vec() }) }
}

/// Panics on a fault, as libFuzzer needs, after writing its file to wherever `PNGCERT_FAULT_FILE` says.
pub fn insist(outcome: Outcome) {
    if let Err(Fault { cause, details, file }) = outcome {
        let _ = std::env::var_os("PNGCERT_FAULT_FILE").map(|path| std::fs::write(path, file));
        panic!("{cause}\n{details}");
    }
}
