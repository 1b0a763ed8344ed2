//! The one pass over a file of the sixth draft: type, length, data, and one CRC at the end.

use super::{Chunk, EOF, HEAD, SIGNATURE, chunks, image};
use crate::{
    ChunkRecord, ChunkType, Decoded, Edition, Limit, Rule, Severity,
    chunks::{ChunkData, ColourType, Context, Known, Palette},
    compression::Inflater,
    datastream::{
        Input,
        framing::{self, Head},
        ordering::Order,
        signature,
    },
    fields::{Fields, Listing},
    findings::{At, Findings},
    limits::Budget,
    reader::{Job, Keep},
};
use std::io;

/// A thumbnail gets this share of the buffer limit, which bounds both the depth and the memory of nested ones.
const THUMBNAIL_SHARE: u64 = 8;

struct Parser<'a> {
    job: Job<'a>,
    findings: Findings,
    order: Order,
    known: Known,
    crc: crc32fast::Hasher,
    inflater: Inflater,
    inflated: Vec<u8>,
    last_data: Option<At>,
    chunks: Vec<Chunk>,
}

pub(crate) fn parse(input: &mut Input, job: Job) -> io::Result<Decoded> {
    let mut parser = Parser {
        inflater: Inflater::new(job.pool),
        job,
        findings: Findings::new(Edition::Draft6),
        order: Order::default(),
        known: Known::default(),
        crc: crc32fast::Hasher::new(),
        inflated: Vec::new(),
        last_data: None,
        chunks: Vec::new(),
    };
    parser.crc.update(SIGNATURE);
    let end = if signature::read(input, &mut parser.findings)? { parser.chunks(input)? } else { None };
    Ok(parser.finish(end))
}

impl Parser<'_> {
    /// Reads chunks up to EOF, and returns where that is if the framing held.
    fn chunks(&mut self, input: &mut Input) -> io::Result<Option<At>> {
        while let Some(start @ [kind, length]) =
            framing::read_start(input, ("EOF", Rule::EofRequired), &mut self.findings)?
        {
            let head = Head::new(input.offset - 8, kind, length);
            self.crc.update(start.as_flattened());
            head.check_length(&mut self.findings);
            let crc = self.crc.clone().finalize();
            let Some(data) = self.read_data(input, head)? else { break };
            let mut listing = Listing::new();
            self.chunk(head, &data, crc, &mut listing)?;
            if let Some(visit) = &mut self.job.visit {
                visit(&ChunkRecord { offset: head.at.offset, chunk: head.kind, length: head.length, fields: listing });
            }
            if head.kind == EOF {
                framing::read_end(input, ("EOF", Rule::EofLast), &mut self.findings)?;
                return Ok(Some(head.at));
            }
            self.order.pass(head.kind);
        }
        Ok(None)
    }

    /// Inflates IDAT and returns the data of other known chunks. `None` if reading can't go on.
    fn read_data(&mut self, input: &mut Input, head: Head) -> io::Result<Option<Vec<u8>>> {
        let is_held = head.kind == EOF || chunks::placement(head.kind).is_some();
        let (mut data, budget) = (Vec::new(), &mut *self.job.budget);
        let fits = u64::from(head.length) <= budget.left.buffer;
        let read = input.stream(head.length.into(), |piece, offset| {
            self.crc.update(piece);
            if head.kind == ChunkType::IDAT {
                let mut keep = |bytes: &[u8], budget: &mut Budget| {
                    self.inflated.extend_from_slice(bytes);
                    budget.allows(Limit::Buffer, self.inflated.len() as u64)
                };
                self.inflater.push(piece, At { offset, ..head.at }, &mut keep, budget, &mut self.findings);
            } else if is_held && fits {
                data.extend_from_slice(piece);
            }
        })?;
        if read < head.length.into() {
            head.report_cut(read, &mut self.findings);
            return Ok(None);
        }
        Ok((!is_held || budget.allows(Limit::Buffer, read)).then_some(data))
    }

    /// `crc` covers the file up to this chunk's data.
    fn chunk(&mut self, head: Head, data: &[u8], crc: u32, listing: &mut Listing) -> io::Result<()> {
        let is_part_of_image = head.kind == HEAD || head.kind == ChunkType::IDAT;
        let is_late = !self.order.is_at_start() || head.kind != HEAD;
        if is_part_of_image && is_late && !self.order.has(HEAD) && !self.findings.has(Rule::HeadFirst) {
            self.findings.add(Rule::HeadFirst, head.at, || "the file has an image, but doesn't start with HEAD".into());
        }
        let errors = self.findings.errors;
        let mut fields = Fields::new(data, head.at, &mut self.findings, Some(listing));
        match (head.kind, chunks::placement(head.kind)) {
            (EOF, _) => {
                if let Some(stored) = fields.length(4, Rule::EofLength).map(|()| fields.u32("CRC")) {
                    fields.require(stored == crc, Rule::EofCrc, || {
                        format!("CRC is {stored:08x}; the file gives {crc:08x}")
                    });
                }
            }
            (ChunkType::IDAT, _) => {
                self.order.check_data(head, &mut self.findings);
                self.last_data = Some(head.at);
            }
            (_, None) => check_unknown(head, &mut self.findings),
            (_, Some((once, place))) => {
                self.order.check(head, once, place, fields.findings);
                let Job { budget, pool, .. } = &mut self.job;
                let mut context =
                    Context { known: &mut self.known, budget, pool, keep: true, describes_static_image: false };
                let value = Chunk::read(head.kind, &mut fields, &mut context);
                if let Some(Chunk::Thumbnail(file)) = &value {
                    self.check_thumbnail(file, head.at)?;
                }
                value.filter(|_| self.findings.errors == errors).into_iter().for_each(|value| self.learn(value, head));
            }
        }
        Ok(())
    }

    fn learn(&mut self, value: Chunk, head: Head) {
        match &value {
            Chunk::Header(header) => self.known.header = Some(*header),
            Chunk::Palette(palette) => self.known.palette = Some(palette.clone()),
            Chunk::Transparency(key) => self.known.draft_key = Some(key.clone()),
            _ => {}
        }
        let size = u64::from(head.length) + size_of::<Chunk>() as u64;
        if self.job.keep == Keep::Everything && self.job.budget.allows(Limit::Decoded, size) {
            self.chunks.push(value);
        }
    }

    fn check_thumbnail(&mut self, mut file: &[u8], at: At) -> io::Result<()> {
        let mut is_nested = false;
        let mut visit = |record: &ChunkRecord| is_nested |= Some(record.chunk) == at.chunk;
        let Job { edition, budget, pool, .. } = &mut self.job;
        let buffer = budget.left.buffer;
        budget.left.buffer = buffer / THUMBNAIL_SHARE;
        let job = Job { edition: *edition, keep: Keep::Image, budget, pool, visit: Some(&mut visit) };
        let Decoded { report, image, .. } = parse(&mut Input::new(&mut file, &mut [0; 1024]), job)?;
        self.job.budget.left.buffer = buffer;
        self.findings.require(!is_nested, Rule::AtmbNested, at, || "the thumbnail has an ATMB chunk of its own".into());
        let first = |severity, rule| report.first(severity).map(|finding| (rule, finding));
        if let Some((rule, inner)) =
            first(Severity::Error, Rule::AtmbStream).or(first(Severity::Warning, Rule::AtmbWarnings))
        {
            self.findings.add(rule, at.plus(8 + inner.offset), || format!("in the thumbnail: {inner}"));
        }
        if let Some((small, full)) = image.zip(self.known.header) {
            let area = |width: u32, height: u32| u64::from(width) * u64::from(height);
            let message = || {
                format!("thumbnail is {}x{}; the image is {}x{}", small.width, small.height, full.width, full.height)
            };
            self.findings.require(
                area(small.width, small.height) < area(full.width, full.height),
                Rule::AtmbSmaller,
                at,
                message,
            );
        }
        Ok(())
    }

    fn finish(mut self, end: Option<At>) -> Decoded {
        let findings = &mut self.findings;
        let after = self.inflater.finish(self.last_data.filter(|_| end.is_some()), findings, self.job.pool);
        let image = self.last_data.zip(after).and_then(|(at, (_, unused))| {
            findings.require(unused == 0, Rule::IdatTrailingBytes, at, || {
                format!("unused bytes after the deflate data: {unused}")
            });
            image::read(&self.inflated, &self.known, at, self.job.budget, findings)
        });
        if let Some(end) = end {
            match (self.order.has(HEAD), self.last_data) {
                (false, None) => findings.add(Rule::HeadNoImage, end, || "the file has neither HEAD nor IDAT".into()),
                (_, data) => {
                    _ = findings
                        .require(data.is_some(), Rule::IdatRequired, end, || "no IDAT chunk comes before EOF".into())
                }
            }
            let is_indexed = self.known.header.is_some_and(|header| header.colour_type == ColourType::Indexed);
            let message = || "colour type is 1, and the file has no PLTE".into();
            findings.require(!is_indexed || self.order.has(Palette::TYPE), Rule::PlteRequired, end, message);
        }
        Decoded {
            report: self.findings.into_report(self.job.budget.reached),
            image,
            draft_chunks: self.chunks,
            ..Decoded::default()
        }
    }
}

/// Capitals, padded with spaces; a lower-case letter marks a proprietary chunk, and a first `A` an ancillary one.
fn check_unknown(Head { at, kind, .. }: Head, findings: &mut Findings) {
    let letters = kind.0.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let is_well_named = letters > 0 && kind.0[letters..].iter().all(|&byte| byte == b' ');
    findings.require(is_well_named, Rule::ChunkTypeLetters, at, || {
        format!("type is \"{kind}\"; it should be letters, then spaces")
    });
    match (kind.is_critical_in(Edition::Draft6), kind.0.iter().any(u8::is_ascii_lowercase)) {
        (false, _) => findings.add(Rule::ChunkUnknown, at, || "unknown ancillary chunk".into()),
        (true, true) => findings.add(Rule::ChunkPrivateCritical, at, || "proprietary critical chunk".into()),
        (true, false) => findings.add(Rule::ChunkUnknownCritical, at, || "unknown critical chunk".into()),
    }
}
