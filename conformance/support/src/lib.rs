//! Helpers that know nothing of PNG.

pub mod cleanup;
pub mod colorimetry;
pub mod destination;
pub mod edited_text;
mod error;
pub mod files;
pub mod groups;
pub mod netpbm;
pub mod parallel;
pub mod text;
pub mod time;
pub mod words;

pub use error::Error;
