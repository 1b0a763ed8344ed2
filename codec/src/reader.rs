//! The way in: one reading of a file, keeping more or less of it.

use crate::{
    ChunkType, Edition, Frame, Image, Limits, Report, Severity,
    chunks::Chunk,
    compression::Pool,
    datastream::{self, Input},
    draft6,
    limits::Budget,
};
use std::io::{self, Read};

/// Checks and decodes files under one edition. Keep one for many files: it reuses its buffers.
///
/// A fault in a file is a [`Finding`](crate::Finding). Only a failure of the input itself is an `Err`.
pub struct Reader {
    edition: Edition,
    limits: Limits,
    buffer: Vec<u8>,
    pool: Pool,
}

/// What a file holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Decoded {
    /// The findings.
    pub report: Report,
    /// The static image, unless [`Report::refusal`] or [`Report::limit`] stands in the way.
    pub image: Option<Image>,
    /// From [`Reader::read`]: the animation's frames before any fault, not yet composed.
    pub frames: Vec<Frame>,
    /// From [`Reader::read`]: each known chunk that has no error, in file order, without image data or IEND.
    pub chunks: Vec<Chunk>,
    /// From [`Reader::read`] under the sixth draft: the same for that format.
    pub draft_chunks: Vec<draft6::Chunk>,
}

/// One chunk, as [`Reader::inspect`] meets it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChunkRecord {
    /// Where the chunk starts in the file.
    pub offset: u64,
    /// Its type.
    pub chunk: ChunkType,
    /// The length of its data.
    pub length: u32,
    /// The fields that could be read, legal or not. Values are printable ASCII, and long ones are cut.
    pub fields: Vec<(&'static str, String)>,
}

/// How much of a file to keep.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Keep {
    Findings,
    Image,
    Everything,
}

/// What a parser needs besides the file.
pub(crate) struct Job<'a> {
    pub edition: Edition,
    pub keep: Keep,
    pub budget: &'a mut Budget,
    pub pool: &'a mut Pool,
    pub visit: Option<&'a mut dyn FnMut(&ChunkRecord)>,
}

impl Reader {
    /// A reader with the default limits.
    pub fn new(edition: Edition) -> Self {
        Self::with_limits(edition, Limits::default())
    }

    /// A reader with other limits.
    pub fn with_limits(edition: Edition, limits: Limits) -> Self {
        Self { edition, limits, buffer: vec![0; 1 << 16], pool: Pool::default() }
    }

    /// Applies every rule, and keeps nothing but the findings.
    pub fn check(&mut self, mut file: impl Read) -> io::Result<Report> {
        Ok(self.parse(&mut file, Keep::Findings, None)?.report)
    }

    /// Like [`check`](Self::check), and shows each chunk to `visit` as it passes.
    pub fn inspect(&mut self, mut file: impl Read, mut visit: impl FnMut(&ChunkRecord)) -> io::Result<Report> {
        Ok(self.parse(&mut file, Keep::Findings, Some(&mut visit))?.report)
    }

    /// Applies every rule, and keeps the static image.
    pub fn decode(&mut self, mut file: impl Read) -> io::Result<Decoded> {
        self.parse(&mut file, Keep::Image, None)
    }

    /// Applies every rule, and keeps the static image, the frames and the chunks' values.
    pub fn read(&mut self, mut file: impl Read) -> io::Result<Decoded> {
        self.parse(&mut file, Keep::Everything, None)
    }

    fn parse(
        &mut self,
        file: &mut dyn Read,
        keep: Keep,
        visit: Option<&mut dyn FnMut(&ChunkRecord)>,
    ) -> io::Result<Decoded> {
        let mut input = Input::new(file, &mut self.buffer);
        let budget = &mut Budget::new(self.limits);
        let visit = visit.map(|visit| visit as &mut dyn FnMut(&ChunkRecord));
        let job = Job { edition: self.edition, keep, budget, pool: &mut self.pool, visit };
        let mut decoded = match self.edition {
            Edition::Draft6 => draft6::parse(&mut input, job)?,
            _ => datastream::parse(&mut input, job)?,
        };
        // A damaged chunk that seems ancillary may have been the very one that the image needs.
        if keep >= Keep::Image && decoded.image.is_none() && decoded.report.limit.is_none() {
            let first_error = decoded.report.first(Severity::Error).cloned();
            decoded.report.refusal = decoded.report.refusal.or(first_error);
        }
        if decoded.report.refusal.is_some() || decoded.report.limit.is_some() {
            (decoded.image, decoded.frames) = (None, Vec::new());
        }
        Ok(decoded)
    }
}
