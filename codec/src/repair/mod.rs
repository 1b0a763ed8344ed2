//! Makes a valid file with the same image from an invalid one, by the smallest change that we know.
//!
//! Each step takes the file's chunks, mends one kind of fault, and says what it changed. No step makes up a pixel, and
//! the result has to pass the same check as any other file.

mod ancillary;
mod animation;
mod checksum;
mod critical;
mod edits;
mod framing;
mod order;
mod prospect;
mod stale;
mod steps;
mod stream;

pub use edits::Unrepairable;
pub use prospect::may_mend;
pub use steps::{Repaired, repair};
