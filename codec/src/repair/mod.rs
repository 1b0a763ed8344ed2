//! Makes a valid file with the same image from an invalid one, by the smallest change that we know.
//!
//! Each step takes the file's chunks, mends one kind of error, and says what it changed. No step makes up a pixel, and
//! the result has to pass the same check as any other file. Each chunk carries what its CRC says of it to the end,
//! where all that no checksum has confirmed is listed.

mod ancillary;
mod animation;
mod appearance;
mod checksum;
mod crc;
mod critical;
mod edits;
mod found;
mod framing;
mod image_data;
mod line_ends;
mod options;
mod order;
mod partial;
mod stale;
mod start;
mod steps;
mod stream;
mod trailer;
mod values;

pub use edits::Unrepairable;
pub use options::{Choice, RepairOptions, Trust};
pub use partial::{Partial, decode_partial};
pub use steps::{Repaired, repair, repair_with};
