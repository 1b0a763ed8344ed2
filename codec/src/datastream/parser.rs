//! The one pass over a PNG file: frames each chunk and hands it to its clause.

use super::{
    ChunkType, Input,
    framing::{self, Body, Head},
    naming,
    ordering::Order,
    signature,
};
use crate::{
    ChunkRecord, Decoded, Edition, Limit, Rule,
    animation::Animation,
    chunks::{Chunk, ChunkData, Context, Header, Kind, Known, Signatures, relations},
    fields::{Fields, Listing},
    findings::{At, Findings},
    image::ImageData,
    reader::{Job, Keep},
};
use std::io;

struct Parser<'a> {
    job: Job<'a>,
    findings: Findings,
    order: Order,
    known: Known,
    image: Option<ImageData>,
    animation: Animation,
    chunks: Vec<Chunk>,
    data: Vec<u8>,
    listing: Listing,
    /// Where the last chunk ends that was of unknown type and failed its CRC. It may be any that seems to be missing.
    lost_chunk_end: Option<u64>,
    /// Such a chunk came right before an IDAT, and so may have held part of the image data.
    data_in_doubt: bool,
    /// Such a chunk came right after an IDAT, and so may have held the end of the image data.
    end_in_doubt: bool,
    signatures: Signatures,
}

pub(crate) fn parse(input: &mut Input, job: Job) -> io::Result<Decoded> {
    let mut parser = Parser {
        findings: Findings::new(job.edition),
        job,
        order: Order::default(),
        known: Known::default(),
        image: None,
        animation: Animation::default(),
        chunks: Vec::new(),
        data: Vec::new(),
        listing: Listing::new(),
        lost_chunk_end: None,
        data_in_doubt: false,
        end_in_doubt: false,
        signatures: Signatures::default(),
    };
    let end = if signature::read(input, &mut parser.findings)? { parser.chunks(input)? } else { None };
    Ok(parser.finish(end))
}

impl Parser<'_> {
    /// Reads chunks up to IEND, and returns where that is if the framing held.
    fn chunks(&mut self, input: &mut Input) -> io::Result<Option<At>> {
        let mut after_damage = false;
        while let Some([length, kind]) = framing::read_start(input, ("IEND", Rule::IendRequired), &mut self.findings)? {
            let head = Head::new(input.offset - 8, kind, length);
            // A bad CRC and then no letters: the last length was wrong, and these bytes are no chunk.
            if after_damage && !head.kind.is_letters() {
                break;
            }
            if self.order.is_at_start() && &kind == b"CgBI" {
                let message =
                    || "this is Apple's CgBI variant, with swapped channels and no zlib header; not a PNG".into();
                self.findings.add(Rule::CgbiNotPng, head.at, message);
                break;
            }
            if !head.check_length(&mut self.findings) {
                break;
            }
            let body = self.chunk(input, head)?;
            if let Some(visit) = &mut self.job.visit {
                let fields = std::mem::take(&mut self.listing);
                visit(&ChunkRecord { offset: head.at.offset, chunk: head.kind, length: head.length, fields });
            }
            after_damage = false;
            match body {
                Body::Intact => {}
                Body::Cut { read } => {
                    head.report_cut(read, &mut self.findings);
                    break;
                }
                Body::Damaged { stored, computed } => {
                    let message = || format!("CRC is {stored:08x}; the type and data give {computed:08x}");
                    self.findings.add(Rule::ChunkCrc, head.at.plus(8 + u64::from(head.length)), message);
                    after_damage = true;
                }
            }
            self.signatures.see(head, &mut self.findings);
            if head.kind == ChunkType::IEND {
                let message = || format!("length is {}; it must be 0", head.length);
                self.findings.require(head.length == 0, Rule::IendLength, head.at, message);
                framing::read_end(input, ("IEND", Rule::IendLast), &mut self.findings)?;
                return Ok(Some(head.at));
            }
            self.order.pass(head.kind);
        }
        Ok(None)
    }

    fn chunk(&mut self, input: &mut Input, head: Head) -> io::Result<Body> {
        let body = match (head.kind, Kind::of(head.kind)) {
            (ChunkType::IDAT, _) => self.image_data(input, head)?,
            (ChunkType::IEND, _) => framing::read_body(input, head, |_, _| {})?,
            (ChunkType::FDAT, _) if self.job.edition >= Edition::Third => self.frame_data(input, head)?,
            (_, Some(kind)) if kind.since <= self.job.edition => self.known_chunk(input, head, kind)?,
            _ => self.unknown_chunk(input, head)?,
        };
        if self.order.is_at_start() && matches!(body, Body::Intact) {
            // Reported with no chunk, so that it is fatal whichever chunk is in the way.
            let message = || format!("the first chunk is {}; it must be IHDR", head.kind);
            self.findings.require(head.kind == Header::TYPE, Rule::IhdrFirst, At::file(head.at.offset), message);
        }
        Ok(body)
    }

    fn unknown_chunk(&mut self, input: &mut Input, head: Head) -> io::Result<Body> {
        let body = framing::read_body(input, head, |_, _| {})?;
        match body {
            Body::Intact => naming::check_unknown(head, &mut self.findings),
            _ => {
                self.lost_chunk_end = Some(input.offset);
                self.end_in_doubt |= self.order.follows(ChunkType::IDAT);
            }
        }
        Ok(body)
    }

    fn known_chunk(&mut self, input: &mut Input, head: Head, kind: Kind) -> io::Result<Body> {
        let (data, budget) = (&mut self.data, &mut *self.job.budget);
        data.clear();
        let body = framing::read_body(input, head, |piece, _| {
            if u64::from(head.length) <= budget.left.buffer {
                data.extend_from_slice(piece);
            }
        })?;
        if !matches!(body, Body::Intact) {
            data.clear();
        }
        let in_place = self.order.check(head, kind.once, kind.place, &mut self.findings);
        // Fields under a bad CRC may be noise, so they draw no findings of their own.
        let value = (matches!(body, Body::Intact) && budget.allows(Limit::Buffer, head.length.into()))
            .then(|| self.read_value(head, kind))
            .flatten()
            .filter(|_| in_place);
        self.animation.control_chunk(head, value.as_ref(), &self.data, &self.order, &mut self.findings, &mut self.job);
        if let Some(value) = value {
            self.known.learn(&value);
            let size = u64::from(head.length) + size_of::<Chunk>() as u64;
            if self.job.keep == Keep::Everything && self.job.budget.allows(Limit::Decoded, size) {
                self.chunks.push(value);
            }
        }
        Ok(body)
    }

    /// The chunk's value, if it has no error.
    fn read_value(&mut self, head: Head, kind: Kind) -> Option<Chunk> {
        let errors = self.findings.errors;
        let listing = self.job.visit.is_some().then_some(&mut self.listing);
        let mut fields = Fields::new(&self.data, head.at, &mut self.findings, listing);
        let Job { budget, pool, keep, .. } = &mut self.job;
        let describes_static_image = !self.order.has(ChunkType::IDAT) && !self.animation.has_begun();
        let keep = *keep == Keep::Everything;
        let mut context = Context { known: &mut self.known, budget, pool, keep, describes_static_image };
        (kind.read)(&mut fields, &mut context).filter(|_| self.findings.errors == errors)
    }

    fn image_data(&mut self, input: &mut Input, head: Head) -> io::Result<Body> {
        if !self.order.has(ChunkType::IDAT) {
            self.image = ImageData::of_image(&self.known, head.at, &mut self.job);
        }
        if self.lost_chunk_end == Some(head.at.offset) {
            self.data_in_doubt = true;
            self.order.pass(head.kind);
        }
        self.order.check_data(head, &mut self.findings);
        let (image, budget) = (&mut self.image, &mut *self.job.budget);
        let body = framing::read_body(input, head, |piece, offset| {
            if let Some(image) = image {
                image.push(piece, offset, head.at, budget);
            }
        })?;
        if !matches!(body, Body::Intact) {
            self.image = None;
        }
        Ok(body)
    }

    fn frame_data(&mut self, input: &mut Input, head: Head) -> io::Result<Body> {
        let sequence = input.peek(4)?.try_into().ok().filter(|_| head.length >= 4).map(u32::from_be_bytes);
        if self.job.visit.is_some() {
            self.listing.extend(sequence.map(|number| ("sequence number", number.to_string())));
        }
        let mut held = Findings::new(self.job.edition);
        self.animation.data_chunk(head, sequence, &self.order, &self.known, &mut held, &mut self.job);
        let body = framing::read_body(input, head, |piece, offset| {
            let number_bytes = (head.at.offset + 12).saturating_sub(offset).min(piece.len() as u64);
            self.animation.push(&piece[number_bytes as usize..], offset + number_bytes, head.at, self.job.budget);
        })?;
        match body {
            Body::Intact => self.findings.absorb(held),
            _ => self.animation.lose_track(),
        }
        Ok(body)
    }

    /// `end` is where IEND is. Without it, whatever seems to be missing may be in the lost part of the file.
    fn finish(mut self, end: Option<At>) -> Decoded {
        let is_whole = end.is_some() && !self.end_in_doubt;
        let end = end.filter(|_| self.lost_chunk_end.is_none());
        let findings = &mut self.findings;
        let image = self.image.and_then(|image| image.finish(is_whole, self.data_in_doubt, findings, self.job.pool));
        let frames = self.animation.finish(end.is_some(), image.as_ref(), &self.order, findings, &mut self.job);
        relations::check(&self.known, &self.order, end, findings);
        let report = self.findings.into_report(self.job.budget.reached);
        Decoded { report, image, frames, chunks: self.chunks, draft_chunks: Vec::new() }
    }
}
