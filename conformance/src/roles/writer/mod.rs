//! What encoders and editors share: both answer with a file that has to conform, and both are tempted by the same
//! pictures. It is no role of its own.

pub mod conformity;
pub mod temptations;
mod written;

pub use written::Written;
