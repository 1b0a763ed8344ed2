//! The lossless model of a file: its chunks as they are stored, and on request what they mean.

mod contents;
mod file;

pub use contents::Contents;
pub use file::{StoredChunk, StoredFile};
