//! Writes deflate streams bit by bit (RFC 1951), and wraps them (RFC 1950).

mod codes;
mod forms;
mod packing;
mod stream;
mod tables;
mod token;
mod writer;

pub use {
    codes::completed,
    packing::{Block, Matching, Packing, compress},
    stream::{Stream, header, zlib},
    tables::{Runs, Shape, Tables},
    token::{DISTANCES, LENGTHS, Token},
    writer::Deflate,
};
