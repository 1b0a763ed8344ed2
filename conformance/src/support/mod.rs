//! Helpers that know nothing of PNG.

pub mod cleanup;
#[allow(missing_docs)]
pub mod colorimetry;
pub mod destination;
pub mod edited_text;
pub mod files;
pub mod netpbm;
pub mod parallel;
pub mod text;
pub mod time;
pub mod words;
