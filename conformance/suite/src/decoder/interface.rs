//! The trait behind which a Rust decoder is certified.

use super::Answer;
use pngcert_protocol::{Claim, Claims};

/// A decoder under test.
pub trait Decoder {
    /// The decoder's name, and what it may be asked about.
    fn claims(&self) -> Claims;

    /// Decodes one file. A panic counts as a crash.
    fn decode(&mut self, file: &[u8], request: &Request) -> Answer;
}

/// The extras that the runner wants for one file. It asks only for those that the decoder claims.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// Fill in [`Answer::meta`].
    pub meta: bool,
    /// Fill in [`Frame::delay`](super::Frame::delay) and [`Answer::plays`].
    pub timing: bool,
    /// Give frames as they are stored, with [`Frame::placement`](super::Frame::placement).
    pub subframes: bool,
    /// Hand the file to the decoder at most this many bytes at a time.
    pub feed: Option<usize>,
    /// Apply the colour chunks, and answer with what an sRGB display would be sent. Alpha stays straight.
    pub display: bool,
}

impl Request {
    pub(crate) fn of(claims: &Claims) -> Self {
        Self {
            meta: claims.has(Claim::Meta),
            timing: claims.has(Claim::Timing),
            subframes: claims.has(Claim::Subframes),
            feed: None,
            display: false,
        }
    }
}
