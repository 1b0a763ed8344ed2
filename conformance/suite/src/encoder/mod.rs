//! An encoder turns a picture into a file (#15ConformanceEncoder).

mod carriers;
mod cases;
mod expectation;
mod interface;
mod judge;
mod messages;
#[cfg(feature = "png")]
mod png_crate;
mod reference;
mod role;
mod source;
mod values;

use expectation::{Case, Expectation, Suite};
#[cfg(feature = "png")]
pub use png_crate::PngCrateEncoder;
pub use {
    interface::Encoder,
    reference::ReferenceEncoder,
    role::Encoding,
    source::{Source, Timing},
};
