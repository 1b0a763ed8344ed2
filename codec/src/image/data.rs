//! #10CompressionFSL: the data of one image or frame, from compressed pieces to pixels.

use super::{
    indices::Indices,
    pixels::{Collector, Pixels},
    scanlines::Scanlines,
};
use crate::{
    Content, Limit, Rule,
    chunks::{FrameControl, Header, Known},
    compression::{Pool, Zlib},
    findings::{At, Findings},
    job::Job,
    limits::Budget,
};

/// An image past the pixel limit may inflate this far. A header that overstates its data is then called what it is.
const TRIAL_BYTES: u128 = 1 << 16;

/// The rules on how much data there is.
struct AmountRules {
    too_little: Rule,
    too_much: Rule,
    trailing: Rule,
}

const IDAT: AmountRules =
    AmountRules { too_little: Rule::IdatTooLittle, too_much: Rule::IdatTooMuch, trailing: Rule::IdatTrailingBytes };
const FDAT: AmountRules =
    AmountRules { too_little: Rule::FdatTooLittle, too_much: Rule::FdatTooMuch, trailing: Rule::FdatTrailingBytes };

/// How much of a stream is sure to have come.
#[derive(Clone, Copy)]
pub(crate) struct Arrival {
    /// The file was not cut short or damaged where the stream ends.
    pub has_end: bool,
    /// A damaged chunk may have held part of the stream.
    pub may_have_gap: bool,
}

pub(crate) struct ImageData {
    header: Header,
    rules: AmountRules,
    zlib: Zlib,
    scanlines: Scanlines,
    indices: Option<Indices>,
    collector: Option<Collector>,
    /// Findings wait here until every chunk of the stream has passed its CRC.
    stream_findings: Findings,
    row_findings: Findings,
    last_chunk: At,
}

impl ImageData {
    /// `None` if the header is unusable.
    pub fn of_image(known: &Known, at: At, job: &mut Job) -> Option<Self> {
        Some(Self::new(known.header?, IDAT, &known.histogram, job.keep.image(), known, at, job))
    }

    /// hIST speaks of the image, so frames are not held to it.
    pub fn of_frame(control: &FrameControl, known: &Known, at: At, job: &mut Job) -> Option<Self> {
        let header = Header { width: control.width, height: control.height, ..known.header? };
        Some(Self::new(header, FDAT, &[], job.keep.values_and_frames(), known, at, job))
    }

    fn new(
        header: Header,
        rules: AmountRules,
        histogram: &[u16],
        keep: bool,
        known: &Known,
        at: At,
        job: &mut Job,
    ) -> Self {
        let collector = if keep { Collector::new(header, known, job.keep) } else { None };
        let indices = Indices::to_check(header, known, histogram);
        let mut scanlines = Scanlines::new(header, collector.is_some() || indices.is_some());
        if job.keep.detail().is_some_and(|detail| detail.filters) {
            scanlines.filters = Some(Vec::new());
        }
        Self {
            header,
            rules,
            zlib: Zlib::new(at, job.pool),
            scanlines,
            indices,
            collector,
            stream_findings: Findings::new(job.edition),
            row_findings: Findings::new(job.edition),
            last_chunk: at,
        }
    }

    /// Takes a piece that starts at `offset`, in the chunk at `chunk`.
    pub fn push(&mut self, piece: &[u8], offset: u64, chunk: At, budget: &mut Budget) {
        self.last_chunk = chunk;
        let pixel_count = u64::from(self.header.width) * u64::from(self.header.height);
        let mut take_row = |row: &[u8], width: usize, budget: &mut Budget| {
            if let Some(indices) = &mut self.indices {
                indices.see(row, width);
            }
            self.collector.as_mut().is_none_or(|collector| collector.push(row, width, budget))
        };
        let mut take_bytes = |bytes: &[u8], budget: &mut Budget| {
            let received = self.scanlines.received + bytes.len() as u64;
            let is_on_trial = u128::from(received) < self.scanlines.expected.min(TRIAL_BYTES);
            if !is_on_trial && !budget.allows(Limit::Pixels, pixel_count) {
                return false;
            }
            self.scanlines.push(bytes, chunk, &mut take_row, budget, &mut self.row_findings)
        };
        self.zlib.push(piece, At { offset, ..chunk }, &mut take_bytes, budget, &mut self.stream_findings);
    }

    /// Hands over the filter types of the rows that have started since the last call.
    pub fn take_filters(&mut self, content: &mut Content) {
        content.filters = self.scanlines.filters.replace(Vec::new());
        content.is_too_large = content.filters.is_none();
    }

    /// Returns the pixels if they were asked for and all came.
    pub fn finish(mut self, arrival: Arrival, findings: &mut Findings, pool: &mut Pool) -> Option<Pixels> {
        let has_ended = self.zlib.finish(arrival.has_end, self.rules.trailing, &mut self.stream_findings, pool);
        let is_sound = has_ended && !self.stream_findings.has(Rule::ZlibAdler32);
        // A gap would explain a broken stream, and has its own finding.
        if is_sound || !arrival.may_have_gap {
            findings.absorb(self.stream_findings);
        }
        // Rows from a stream that broke or fails its checksum are noise.
        if !is_sound {
            return None;
        }
        let at = self.last_chunk;
        let Header { width, height, .. } = self.header;
        let received = u128::from(self.scanlines.received);
        let expected = self.scanlines.expected;
        let message = || format!("the data inflates to {received} bytes; {width}x{height} pixels need {expected}");
        findings.require(received <= expected, self.rules.too_much, at, message);
        // With too little data, rows may well have been cut at the wrong places.
        if !findings.require(received >= expected, self.rules.too_little, at, message) {
            return None;
        }
        if let Some(indices) = &self.indices {
            indices.check(at, findings);
        }
        findings.absorb(self.row_findings);
        if self.scanlines.unfilter { self.collector?.finish() } else { None }
    }
}
