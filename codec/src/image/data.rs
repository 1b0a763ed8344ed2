//! #10CompressionFSL: the data of one image or frame, from compressed pieces to pixels.

use super::{
    Image, interlace,
    samples::{Expander, packed},
    scanlines::Scanlines,
};
use crate::{
    Limit, Rule,
    chunks::{ColourType, FrameControl, Header, Known},
    compression::{Pool, Zlib},
    findings::{At, Findings},
    limits::Budget,
    reader::{Job, Keep},
};

/// An image past the pixel limit may inflate this far. A header that overstates its data is then called what it is.
const TRIAL_BYTES: u128 = 1 << 16;

pub(crate) struct ImageData {
    header: Header,
    /// The rules against too little data, too much, and bytes after the stream.
    rules: [Rule; 3],
    zlib: Zlib,
    scanlines: Scanlines,
    indices: Option<Indices>,
    expander: Option<Expander>,
    pixels: Vec<u8>,
    /// Findings wait here until every chunk of the stream has passed its CRC.
    stream_findings: Findings,
    row_findings: Findings,
    last_chunk: At,
}

/// The palette indices that pixels use, where a rule forbids some.
struct Indices {
    used: [bool; 256],
    entries: usize,
    histogram: Vec<u16>,
}

impl ImageData {
    /// `None` if the header is unusable.
    pub fn of_image(known: &Known, at: At, job: &mut Job) -> Option<Self> {
        let rules = [Rule::IdatTooLittle, Rule::IdatTooMuch, Rule::IdatTrailingBytes];
        Some(Self::new(known.header?, rules, &known.histogram, job.keep >= Keep::Image, known, at, job))
    }

    /// hIST speaks of the image, so frames are not held to it.
    pub fn of_frame(control: &FrameControl, known: &Known, at: At, job: &mut Job) -> Option<Self> {
        let header = Header { width: control.width, height: control.height, ..known.header? };
        let rules = [Rule::FdatTooLittle, Rule::FdatTooMuch, Rule::FdatTrailingBytes];
        Some(Self::new(header, rules, &[], job.keep == Keep::Everything, known, at, job))
    }

    fn new(
        header: Header,
        rules: [Rule; 3],
        histogram: &[u16],
        keep: bool,
        known: &Known,
        at: At,
        job: &mut Job,
    ) -> Self {
        let keep = keep && (header.colour_type != ColourType::Indexed || known.palette.is_some());
        let indices = (known.palette.as_ref().map(|palette| palette.entries.len()))
            .filter(|_| header.colour_type == ColourType::Indexed)
            .filter(|&entries| entries <= header.max_sample().into() || histogram.contains(&0))
            .map(|entries| Indices { used: [false; 256], entries, histogram: histogram.to_vec() });
        Self {
            header,
            rules,
            zlib: Zlib::new(at, job.pool),
            scanlines: Scanlines::new(header, keep || indices.is_some()),
            indices,
            expander: keep.then(|| Expander::new(header, known.palette.as_ref(), known.transparency.as_ref())),
            pixels: Vec::new(),
            stream_findings: Findings::new(job.edition),
            row_findings: Findings::new(job.edition),
            last_chunk: at,
        }
    }

    /// Takes a piece that starts at `offset`, in the chunk at `chunk`.
    pub fn push(&mut self, piece: &[u8], offset: u64, chunk: At, budget: &mut Budget) {
        self.last_chunk = chunk;
        let header = self.header;
        let mut take_row = |row: &[u8], width: usize, budget: &mut Budget| {
            match (&mut self.indices, header.bit_depth) {
                (None, _) => {}
                (Some(indices), 8) => row.iter().for_each(|&index| indices.used[usize::from(index)] = true),
                (Some(indices), depth) => {
                    (0..width).for_each(|x| indices.used[usize::from(packed(row, x, depth))] = true)
                }
            }
            let Some(expander) = &self.expander else { return true };
            // An interlaced image is held twice while its passes are assembled.
            let bytes = width as u64 * u64::from(header.rgba_depth() / 2) * (1 + u64::from(header.interlaced));
            budget.allows(Limit::Decoded, bytes) && {
                expander.expand(row, width, &mut self.pixels);
                true
            }
        };
        let mut take_bytes = |bytes: &[u8], budget: &mut Budget| {
            let received = self.scanlines.received + bytes.len() as u64;
            let on_trial = u128::from(received) < self.scanlines.expected().min(TRIAL_BYTES);
            (on_trial || budget.allows(Limit::Pixels, u64::from(header.width) * u64::from(header.height)))
                && self.scanlines.push(bytes, chunk, &mut take_row, budget, &mut self.row_findings)
        };
        self.zlib.push(piece, At { offset, ..chunk }, &mut take_bytes, budget, &mut self.stream_findings);
    }

    /// Returns the pixels if they were asked for and all came. `is_whole` says that the file was not cut short, and
    /// `is_in_doubt` that a damaged chunk may have held part of the stream.
    pub fn finish(
        mut self,
        is_whole: bool,
        is_in_doubt: bool,
        findings: &mut Findings,
        pool: &mut Pool,
    ) -> Option<Image> {
        let [too_little, too_much, trailing] = self.rules;
        let (at, header) = (self.last_chunk, self.header);
        let (received, expected) = (u128::from(self.scanlines.received), self.scanlines.expected());
        let ended = self.zlib.finish(is_whole, trailing, &mut self.stream_findings, pool);
        let is_sound = ended && !self.stream_findings.has(Rule::ZlibAdler32);
        if is_sound || !is_in_doubt {
            findings.absorb(self.stream_findings);
        }
        // Rows from a stream that broke or fails its checksum are noise.
        if !is_sound {
            return None;
        }
        let message = || {
            format!("the data inflates to {received} bytes; {}x{} pixels need {expected}", header.width, header.height)
        };
        let has_all = findings.require(received >= expected, too_little, at, message);
        findings.require(received <= expected, too_much, at, message);
        // With too little data, rows may well have been cut at the wrong places.
        if has_all {
            self.indices.iter().for_each(|indices| indices.check(at, findings));
            findings.absorb(self.row_findings);
        }
        let pixels = Some(self.pixels).filter(|_| has_all && self.expander.is_some() && self.scanlines.unfilter)?;
        let bytes = match (header.interlaced, header.rgba_depth()) {
            (false, _) => pixels,
            (true, 8) => interlace::assemble::<4>(&pixels, &self.scanlines.passes, header.width as usize),
            (true, _) => interlace::assemble::<8>(&pixels, &self.scanlines.passes, header.width as usize),
        };
        Image::new(header.width, header.height, header.rgba_depth(), bytes)
    }
}

impl Indices {
    fn check(&self, at: At, findings: &mut Findings) {
        let used = || (0..256).filter(|&index| self.used[index]);
        if let Some(index) = used().find(|&index| index >= self.entries) {
            let message = || format!("a pixel has index {index}; the palette allows 0 to {}", self.entries - 1);
            findings.add(Rule::PlteIndexRange, at, message);
        }
        if let Some(index) = used().find(|&index| self.histogram.get(index) == Some(&0)) {
            findings
                .add(Rule::HistUsedEntry, at, || format!("a pixel has index {index}, whose frequency in hIST is 0"));
        }
    }
}
