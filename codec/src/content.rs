//! All that a chunk holds, for listings. It is held one chunk at a time, and compressed content stays compressed.

use crate::{
    Limits,
    chunks::{Chunk, Header, compressed},
    compression::{Pool, Zlib},
    draft6,
    findings::{At, Findings},
    limits::Budget,
};
use std::io;

/// What a listing wants besides the values of known chunks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Detail {
    /// The data of unknown chunks.
    pub unknown_data: bool,
    /// Each row's filter type.
    pub filters: bool,
}

/// All that a chunk holds.
#[derive(Clone, Debug, Default)]
pub struct Content {
    /// The value of a known chunk, legal or not, but for what [`Inflating`] gives.
    pub value: Option<Chunk>,
    /// The same under the sixth draft.
    pub draft_value: Option<draft6::Chunk>,
    /// The data as it is stored. Image and frame data is not held.
    pub data: Option<Vec<u8>>,
    /// The sequence number of an fdAT.
    pub sequence: Option<u32>,
    /// The filter type of each row that starts in this IDAT or fdAT, pass by pass.
    pub filters: Option<Vec<Vec<u8>>>,
    /// Something is left out, since it would pass [`Limits::buffer`].
    pub is_too_large: bool,
}

impl Content {
    /// The zlib stream of a compressed text or a profile. It is sound, and within the limits.
    pub fn stream(&self) -> Option<&[u8]> {
        compressed::stream(self.value.as_ref()?.chunk_type(), self.data.as_ref()?)
    }
}

/// Inflates one [`Content::stream`] after another.
#[derive(Default)]
pub struct Inflating(Pool);

impl Inflating {
    /// Passes the content to `sink` in pieces, until that fails.
    pub fn pieces(&mut self, stream: &[u8], mut sink: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
        let mut outcome = Ok(());
        let mut take = |piece: &[u8], _: &mut Budget| {
            outcome = sink(piece);
            outcome.is_ok()
        };
        let mut findings = Findings::new(Default::default());
        let mut zlib = Zlib::new(At::file(0), &mut self.0);
        zlib.push(stream, At::file(0), &mut take, &mut Budget::new(Limits::NONE), &mut findings);
        zlib.finish(false, crate::Rule::ZlibTrailingBytes, &mut findings, &mut self.0);
        outcome
    }
}

/// What kind of image a file holds.
#[derive(Clone, Copy, Debug, Default)]
pub struct ImageInfo {
    /// The header, if it has no error.
    pub header: Option<Header>,
    /// How many frames an animation declares.
    pub frames: Option<u32>,
    /// How many entries the palette has.
    pub palette_entries: Option<usize>,
    /// Whether there is a transparency chunk.
    pub has_transparency: bool,
}
