//! Chapter 10, RFC 1950 and RFC 1951.
//!
//! A fast inflater does the work. It can't say which rule a bad stream breaks, refuses a few streams that the text
//! doesn't forbid, and doesn't hold distances to a small window. In those cases [`deflate`] reads the stream again,
//! clause by clause.

mod bits;
mod code_lengths;
mod deflate;
mod huffman;
mod inflater;
mod zlib;

pub use deflate::inflate_by_clause;
pub(crate) use {
    inflater::{Inflater, Pool},
    zlib::{Zlib, compress},
};

use crate::Rule;

/// Takes inflated bytes, and returns whether it wants more.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(&[u8], &mut crate::limits::Budget) -> bool;

/// Why reading by clause can't go on.
enum Stop {
    NeedsInput,
    Broken(Rule, String),
}

fn require(holds: bool, rule: Rule, message: impl FnOnce() -> String) -> Result<(), Stop> {
    if holds { Ok(()) } else { Err(Stop::Broken(rule, message())) }
}
