//! One trait for every decoder, whether it is in this process, behind an adapter, or a command.

mod answer;
#[cfg(feature = "cli")]
pub mod external;
mod in_process;
mod meta;
#[cfg(feature = "png")]
#[allow(missing_docs)]
mod png_crate;
#[allow(missing_docs)]
mod reference;

#[cfg(feature = "png")]
pub use png_crate::PngCrate;
pub use {
    answer::{Answer, Frame, Outcome, Placement},
    in_process::{in_process, quieten_decoder_panics},
    meta::Meta,
    reference::Reference,
};

pub(crate) use answer::Form;

use crate::{Error, support::text::brief};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeSet, sync::Arc, time::Duration};

/// A decoder under test.
pub trait Decoder {
    /// The decoder's name, and what it may be asked about.
    fn claims(&self) -> Claims;

    /// Decodes one file. A panic counts as a crash.
    fn decode(&mut self, file: &[u8], request: &Request) -> Answer;
}

/// Starts one instance of a decoder, given the time that a case may take.
pub type Connect = Arc<dyn Fn(Duration) -> Result<Box<dyn Decoder + Send>, Error> + Send + Sync>;

/// What a decoder says of itself. It is asked only about what it claims.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Claims {
    /// Its name and version.
    pub name: String,
    /// The ancillary chunks that it interprets, with `acTL` for animation, and any of the extras `meta`, `timing`,
    /// `subframes` and `feed`.
    pub supports: BTreeSet<String>,
    /// Whether it only says if a file is valid.
    #[serde(default)]
    pub(crate) validator: bool,
}

impl Claims {
    /// Claims with the words of the adapter protocol's `supports` line.
    pub fn new(name: &str, supports: &[&str]) -> Self {
        Self { name: brief(name), supports: supports.iter().map(|word| brief(word)).collect(), validator: false }
    }

    pub(crate) fn has(&self, word: &str) -> bool {
        // A decoder of the sixth draft may name its transparency either way.
        self.supports.contains(word) || (word == "ATNS" && self.has("tRNS"))
    }

    pub(crate) fn applies_transparency(&self) -> bool {
        self.has("ATNS")
    }
}

/// The extras that the runner wants for one file. It asks only for those that the decoder claims.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// Fill in [`Answer::meta`].
    pub meta: bool,
    /// Fill in [`Frame::delay`] and [`Answer::plays`].
    pub timing: bool,
    /// Give frames as they are stored, with [`Frame::placement`].
    pub subframes: bool,
    /// Hand the file to the decoder at most this many bytes at a time.
    pub feed: Option<usize>,
}

impl Request {
    pub(crate) fn of(claims: &Claims) -> Self {
        Self { meta: claims.has("meta"), timing: claims.has("timing"), subframes: claims.has("subframes"), feed: None }
    }
}

/// Gives out a file in small reads.
pub struct Trickle<'a> {
    pub rest: &'a [u8],
    pub most: usize,
}

impl std::io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let most = buffer.len().min(self.most);
        self.rest.read(&mut buffer[..most])
    }
}
