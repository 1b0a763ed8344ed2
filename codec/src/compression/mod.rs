//! Chapter 10, RFC 1950 and RFC 1951.
//!
//! A fast inflater does the work. It can't say which rule a bad stream breaks, refuses a few streams that the text
//! doesn't forbid, and doesn't hold distances to a small window. In those cases [`deflate`] reads the stream again,
//! clause by clause.

mod bits;
mod code_lengths;
mod deflate;
mod doubt;
mod huffman;
mod inflater;
mod stop;
mod zlib;

pub use deflate::inflate_by_clause;
pub(crate) use {
    inflater::{Inflater, Pool, Tail},
    zlib::{Zlib, compress},
};
