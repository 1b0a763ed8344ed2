//! The one pass over a PNG file.

mod damage;
mod pass;

pub(crate) use pass::{Parsed, parse};
