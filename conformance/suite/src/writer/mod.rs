//! What encoders and editors share: both answer with a file that has to conform, and both are given images that
//! can be stored in a smaller format. It is no role of its own.

pub mod conformity;
pub mod reducibles;
mod written;

pub use written::Written;
