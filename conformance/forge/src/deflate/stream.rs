//! Compressed bytes, and the zlib wrapper around them.

use crate::features::{Feature, Features};
use std::ops::{Deref, DerefMut};

/// Compressed bytes that know which forms they were written in. They can be read and edited as a `Vec<u8>`.
#[derive(Clone, Default)]
pub struct Stream {
    pub bytes: Vec<u8>,
    pub features: Features,
}

impl Stream {
    /// The first `length` bytes.
    pub fn cut(mut self, length: usize) -> Self {
        self.bytes.truncate(length);
        self
    }

    pub fn followed_by(mut self, bytes: &[u8]) -> Self {
        self.bytes.extend(bytes);
        self
    }
}

impl Deref for Stream {
    type Target = Vec<u8>;

    fn deref(&self) -> &Vec<u8> {
        &self.bytes
    }
}

impl DerefMut for Stream {
    fn deref_mut(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }
}

/// Bytes of which nothing is known.
impl From<Vec<u8>> for Stream {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, features: Features::default() }
    }
}

impl From<Stream> for Vec<u8> {
    fn from(stream: Stream) -> Self {
        stream.bytes
    }
}

/// The two header bytes with their check bits. `flags` holds FLEVEL and FDICT in their places.
pub fn header(method: u8, window: u8, flags: u8) -> [u8; 2] {
    // RFC 1950 2.2: the two are a multiple of 31.
    let unchecked = u16::from_be_bytes([window << 4 | method, flags]);
    unchecked.next_multiple_of(31).to_be_bytes()
}

/// Wraps `deflate`, which spells `data`.
pub fn zlib(header: [u8; 2], deflate: &Stream, data: &[u8]) -> Stream {
    let window = header[0] >> 4;
    let level = header[1] >> 6;
    let mut features = deflate.features;
    features.add_if(window < 7, Feature::SmallWindow);
    features.add_if(level != 2, Feature::OtherLevel);
    let adler = simd_adler32::adler32(&data).to_be_bytes();
    Stream { bytes: [&header[..], deflate, &adler].concat(), features }
}
