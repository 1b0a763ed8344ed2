//! Splits the file into chunks, and hands each to the code that checks its type.

use super::damage::Damage;
use crate::{
    ChunkRecord, ChunkType, Content, Edition, ImageInfo, Limit, Report, Rule,
    animation::Animation,
    chunks::{Chunk, Context, FrameControl, Hold, Kind, Known, Segments, Signatures, relations},
    datastream::{
        Input,
        framing::{self, Body, Head, LastChunk},
        naming,
        ordering::Order,
        signature,
    },
    draft6,
    fields::{Fields, Listing},
    findings::{At, Findings},
    image::{ImageData, Pixels},
    job::{Job, Keep},
};
use std::io;

const IEND: LastChunk = LastChunk { name: "IEND", required: Rule::IendRequired, last: Rule::IendLast };

/// As much of a file as the job asked to keep.
#[derive(Default)]
pub(crate) struct Parsed {
    pub report: Report,
    pub image_info: ImageInfo,
    pub image: Option<Pixels>,
    pub frames: Vec<(FrameControl, Pixels)>,
    /// Each with the index of its chunk.
    pub values: Vec<(usize, Chunk)>,
    pub draft_chunks: Vec<draft6::Chunk>,
}

struct Parser<'a> {
    job: Job<'a>,
    findings: Findings,
    order: Order,
    known: Known,
    damage: Damage,
    image: Option<ImageData>,
    animation: Animation,
    signatures: Signatures,
    segments: Segments,
    values: Vec<(usize, Chunk)>,
    /// The index, data, fields and content of the chunk at hand.
    index: usize,
    data: Vec<u8>,
    listing: Listing,
    content: Content,
}

pub(crate) fn parse(input: &mut Input, job: Job) -> io::Result<Parsed> {
    let mut parser = Parser {
        findings: Findings::new(job.edition),
        job,
        order: Order::default(),
        known: Known::default(),
        damage: Damage::default(),
        image: None,
        animation: Animation::default(),
        signatures: Signatures::default(),
        segments: Segments::default(),
        values: Vec::new(),
        index: 0,
        data: Vec::new(),
        listing: Listing::new(),
        content: Content::default(),
    };
    let has_chunks = signature::read(input, signature::SIGNATURE, &mut parser.findings)?;
    let end = if has_chunks { parser.chunks(input)? } else { None };
    Ok(parser.finish(end))
}

impl Parser<'_> {
    /// Reads chunks up to IEND, and returns where that is if the file could be followed that far.
    fn chunks(&mut self, input: &mut Input) -> io::Result<Option<At>> {
        while let Some(head) = self.next_head(input)? {
            let body = self.chunk(input, head)?;
            self.damage.see(head, body);
            if let Some(visit) = &mut self.job.visit {
                let fields = std::mem::take(&mut self.listing);
                let content = std::mem::take(&mut self.content);
                visit(&ChunkRecord { offset: head.at.offset, chunk: head.kind, length: head.length, fields, content });
            }
            body.check(head, &mut self.findings);
            if matches!(body, Body::Cut { .. }) {
                break;
            }
            self.signatures.see(head, &mut self.findings);
            self.segments.see(head, &mut self.findings);
            if head.kind == ChunkType::IEND {
                let message = || format!("length is {}; it must be 0", head.length);
                self.findings.require(head.length == 0, Rule::IendLength, head.at, message);
                IEND.check_end(input, &mut self.findings)?;
                return Ok(Some(head.at));
            }
            self.order.pass(head.kind);
            self.index += 1;
        }
        Ok(None)
    }

    /// The length and type of the next chunk, if there is one that can be read.
    fn next_head(&mut self, input: &mut Input) -> io::Result<Option<Head>> {
        let offset = input.offset;
        let Some([length, kind]) = IEND.read_start(input, &mut self.findings)? else { return Ok(None) };
        let head = Head::new(offset, kind, length);
        if self.damage.has_lost_framing(head) {
            return Ok(None);
        }
        if self.order.is_at_start() && &kind == b"CgBI" {
            let message = || "this is Apple's CgBI variant, with swapped channels and no zlib header; not a PNG".into();
            self.findings.add(Rule::CgbiNotPng, head.at, message);
            return Ok(None);
        }
        Ok(head.check_length(&mut self.findings).then_some(head))
    }

    fn chunk(&mut self, input: &mut Input, head: Head) -> io::Result<Body> {
        let body = match (head.kind, Kind::of(head.kind)) {
            (ChunkType::IDAT, _) => self.image_data(input, head)?,
            (ChunkType::IEND, _) => framing::read_body(input, head, |_, _| {})?,
            (ChunkType::FDAT, _) if self.job.edition >= Edition::Third => self.frame_data(input, head)?,
            (_, Some(kind)) if kind.since <= self.job.edition => self.known_chunk(input, head, kind)?,
            _ => self.unknown_chunk(input, head)?,
        };
        if self.order.is_at_start() && body.is_intact() {
            // Reported with no chunk, so that it is fatal whichever chunk is in the way.
            let message = || format!("the first chunk is {}; it must be IHDR", head.kind);
            self.findings.require(head.kind == ChunkType::IHDR, Rule::IhdrFirst, At::file(head.at.offset), message);
        }
        Ok(body)
    }

    fn unknown_chunk(&mut self, input: &mut Input, head: Head) -> io::Result<Body> {
        let is_index = head.kind == Segments::TYPE;
        let is_listed = self.job.keep.detail().is_some_and(|detail| detail.unknown_data);
        let body = self.read_data(input, head, is_index || is_listed)?;
        if !body.is_intact() {
            self.damage.lose(head, &self.order);
            return Ok(body);
        }
        naming::check_unknown(head, Chunk::first_edition(head.kind), &mut self.findings);
        if is_index && self.data.len() == head.length as usize {
            self.segments.read(head, &self.data, &mut self.findings);
        }
        Ok(body)
    }

    /// Reads a chunk's data, and holds it if that is wanted and it fits the limit.
    fn read_data(&mut self, input: &mut Input, head: Head, is_wanted: bool) -> io::Result<Body> {
        let fits = u64::from(head.length) <= self.job.budget.left.buffer;
        self.data.clear();
        let body = framing::read_body(input, head, |piece, _| {
            if is_wanted && fits {
                self.data.extend_from_slice(piece);
            }
        })?;
        if is_wanted && self.job.keep.detail().is_some() {
            self.content.data = fits.then(|| self.data.clone());
            self.content.is_too_large = !fits && !matches!(body, Body::Cut { .. });
        }
        Ok(body)
    }

    fn known_chunk(&mut self, input: &mut Input, head: Head, kind: Kind) -> io::Result<Body> {
        let body = self.read_data(input, head, true)?;
        let is_in_place = self.order.check(head, kind.once, kind.place, &mut self.findings);
        let mut value = None;
        if !body.is_intact() {
            // Fields under a bad CRC may be noise, so they draw no findings of their own.
            self.data.clear();
        } else if self.job.budget.allows(Limit::Buffer, head.length.into()) {
            value = self.read_value(head, kind);
        }
        if !is_in_place {
            value = None;
        }
        self.animation.control_chunk(head, value.as_ref(), &self.data, &self.order, &mut self.findings, &mut self.job);
        if let Some(value) = value {
            self.known.learn(&value);
            let size = u64::from(head.length) + size_of::<Chunk>() as u64;
            if self.job.keep.values_and_frames() && self.job.budget.allows(Limit::Decoded, size) {
                self.values.push((self.index, value));
            }
        }
        Ok(body)
    }

    /// The chunk's value, if it has no error.
    fn read_value(&mut self, head: Head, kind: Kind) -> Option<Chunk> {
        let errors_before = self.findings.errors;
        let listing = self.job.visit.is_some().then_some(&mut self.listing);
        let mut fields = Fields::new(&self.data, head.at, &mut self.findings, listing);
        let mut context = Context {
            header: self.known.header,
            palette_entries: self.known.palette_entries(),
            palette_names: &mut self.known.palette_names,
            budget: self.job.budget,
            pool: self.job.pool,
            hold: match self.job.keep {
                Keep::Findings | Keep::Image => Hold::Start,
                Keep::Contents(_) => Hold::Stored,
                Keep::Everything | Keep::Samples => Hold::All,
            },
            describes_static_image: !self.order.has(ChunkType::IDAT) && !self.animation.has_begun(),
        };
        let value = (kind.read)(&mut fields, &mut context)?;
        if context.hold == Hold::Stored {
            self.content.value = Some(value.clone());
        }
        (self.findings.errors == errors_before).then_some(value)
    }

    fn wants_filters(&self) -> bool {
        self.job.keep.detail().is_some_and(|detail| detail.filters)
    }

    fn image_data(&mut self, input: &mut Input, head: Head) -> io::Result<Body> {
        if !self.order.has(ChunkType::IDAT) {
            self.image = ImageData::of_image(&self.known, head.at, &mut self.job);
        }
        // The lost chunk may have been an IDAT, so it doesn't count as standing between two.
        if self.damage.has_lost_chunk_before(head) {
            self.order.pass(head.kind);
        }
        self.order.check_data(head, &mut self.findings);
        let body = framing::read_body(input, head, |piece, offset| {
            if let Some(image) = &mut self.image {
                image.push(piece, offset, head.at, self.job.budget);
            }
        })?;
        if let (true, Some(image)) = (self.wants_filters(), &mut self.image) {
            image.take_filters(&mut self.content);
        }
        if !body.is_intact() {
            self.image = None;
        }
        Ok(body)
    }

    fn frame_data(&mut self, input: &mut Input, head: Head) -> io::Result<Body> {
        let start = input.peek(head.length.min(4) as usize)?;
        let number = start.try_into().ok().map(u32::from_be_bytes);
        if let (Some(number), Some(_)) = (number, &self.job.visit) {
            self.listing.push(("sequence number", number.to_string()));
            self.content.sequence = Some(number);
        }
        // The findings count only if the chunk passes its CRC.
        let mut held = Findings::new(self.job.edition);
        self.animation.data_chunk(head, number, &self.order, &self.known, &mut held, &mut self.job);
        // The length, the type and the sequence number come first, with four bytes each.
        let stream_start = head.at.offset + 12;
        let body = framing::read_body(input, head, |piece, offset| {
            let number_bytes = stream_start.saturating_sub(offset).min(piece.len() as u64);
            if let Some(data) = self.animation.open_data() {
                data.push(&piece[number_bytes as usize..], offset + number_bytes, head.at, self.job.budget);
            }
        })?;
        if let (true, Some(data)) = (self.wants_filters(), self.animation.open_data()) {
            data.take_filters(&mut self.content);
        }
        if body.is_intact() {
            self.findings.absorb(held);
        } else {
            self.animation.lose_track();
        }
        Ok(body)
    }

    /// `end` is where IEND is, if the file got that far.
    fn finish(mut self, end: Option<At>) -> Parsed {
        let image_info = ImageInfo {
            header: self.known.header,
            frames: self.animation.declared_frames(),
            palette_entries: self.known.palette_entries(),
            has_transparency: self.known.transparency.is_some(),
        };
        let findings = &mut self.findings;
        let image = self.image.and_then(|image| image.finish(self.damage.arrival(end), findings, self.job.pool));
        let end = self.damage.complete_up_to(end);
        let frames = self.animation.finish(end.is_some(), image.as_ref(), &self.order, findings, &mut self.job);
        relations::check(&self.known, &self.order, end, findings);
        let report = self.findings.into_report(self.job.budget.reached);
        Parsed { report, image_info, image, frames, values: self.values, draft_chunks: Vec::new() }
    }
}
