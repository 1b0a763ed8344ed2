//! The trait behind which a Rust encoder is certified.

use super::Source;
use crate::writer::Written;
use pngcert_protocol::Claims;

/// An encoder under test.
pub trait Encoder {
    /// The encoder's name, and what it may be given besides one picture.
    fn claims(&self) -> Claims;

    /// Encodes one picture. A refusal is a skip, and a panic counts as a crash.
    fn encode(&mut self, source: &Source) -> Written;
}
