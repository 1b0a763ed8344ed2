//! Writes deflate streams bit by bit (RFC 1951), and wraps them (RFC 1950).

mod packing;
mod tables;
mod writer;

pub use {
    packing::{Block, Matching, Packing},
    tables::{Runs, Shape, Tables, completed},
    writer::{DISTANCES, Deflate, LENGTHS, Token},
};

/// The two header bytes with their check bits. `flags` holds FLEVEL and FDICT in their places.
pub fn header(method: u8, window: u8, flags: u8) -> [u8; 2] {
    let unchecked = u16::from_be_bytes([window << 4 | method, flags]);
    unchecked.next_multiple_of(31).to_be_bytes()
}

pub fn zlib(header: [u8; 2], deflate: &[u8], data: &[u8]) -> Vec<u8> {
    [&header, deflate, &simd_adler32::adler32(&data).to_be_bytes()].concat()
}

/// An ordinary zlib stream.
pub fn compress(data: &[u8]) -> Vec<u8> {
    let packing = Packing::default();
    zlib(packing.header(), &packing.deflate(data), data)
}
