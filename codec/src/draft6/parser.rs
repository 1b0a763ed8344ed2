//! The one pass over a file of the sixth draft: type, length, data, and one CRC at the end.

use super::{
    chunks::{self, Chunk},
    framing::{self, EOF, HEAD, SIGNATURE},
    image::{self, Known},
    thumbnail::{self, Thumbnail},
};
use crate::{
    ChunkRecord, ChunkType, Content, ImageInfo, Limit, Rule,
    chunks::{ColourType, Context, Hold},
    compression::Inflater,
    datastream::{
        Input,
        framing::{Head, LastChunk},
        ordering::Order,
        signature,
    },
    fields::{Fields, Listing},
    findings::{At, Findings},
    image::Pixels,
    job::{Job, Keep},
    limits::Budget,
    parser::Parsed,
};
use std::{collections::HashSet, io};

const LAST: LastChunk = LastChunk { name: "EOF", required: Rule::EofRequired, last: Rule::EofLast };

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

pub(crate) fn parse(input: &mut Input, job: Job) -> io::Result<Parsed> {
    let mut parser = Parser {
        inflater: Inflater::new(job.pool),
        findings: Findings::refusing_by(framing::is_fatal, job.edition),
        job,
        order: Order::default(),
        known: Known::default(),
        crc: crc32fast::Hasher::new(),
        inflated: Vec::new(),
        last_data: None,
        chunks: Vec::new(),
    };
    parser.crc.update(SIGNATURE);
    let end = if signature::read(input, SIGNATURE, &mut parser.findings)? { parser.chunks(input)? } else { None };
    Ok(parser.finish(end))
}

fn is_known(kind: ChunkType) -> bool {
    kind == EOF || chunks::placement(kind).is_some()
}

impl Parser<'_> {
    /// Reads chunks up to EOF, and returns where that is if the framing held.
    fn chunks(&mut self, input: &mut Input) -> io::Result<Option<At>> {
        while let Some(start @ [kind, length]) = LAST.read_start(input, &mut self.findings)? {
            let head = Head::new(input.offset - 8, kind, length);
            self.crc.update(start.as_flattened());
            head.check_length(&mut self.findings);
            let crc = self.crc.clone().finalize();
            let Some(data) = self.read_data(input, head)? else { break };
            let mut listing = Listing::new();
            let mut content = Content::default();
            self.chunk(head, &data, crc, &mut listing, &mut content)?;
            if self.job.keep.detail().is_some() && self.holds(head.kind) {
                content.is_too_large = data.len() as u64 != u64::from(head.length);
                content.data = (!content.is_too_large).then_some(data);
            }
            if let Some(visit) = &mut self.job.visit {
                let Head { at, kind, length } = head;
                visit(&ChunkRecord { offset: at.offset, chunk: kind, length, fields: listing, content });
            }
            if head.kind == EOF {
                LAST.check_end(input, &mut self.findings)?;
                return Ok(Some(head.at));
            }
            self.order.pass(head.kind);
        }
        Ok(None)
    }

    fn holds(&self, kind: ChunkType) -> bool {
        let wants_unknown = self.job.keep.detail().is_some_and(|detail| detail.unknown_data);
        kind != ChunkType::IDAT && (wants_unknown || is_known(kind))
    }

    /// Inflates IDAT and returns the data of other chunks, if it is held. `None` if reading can't go on.
    fn read_data(&mut self, input: &mut Input, head: Head) -> io::Result<Option<Vec<u8>>> {
        let is_held = self.holds(head.kind);
        let mut data = Vec::new();
        let budget = &mut *self.job.budget;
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
        Ok((!is_held || !is_known(head.kind) || budget.allows(Limit::Buffer, read)).then_some(data))
    }

    /// `crc` covers the file up to this chunk's data.
    fn chunk(
        &mut self,
        head: Head,
        data: &[u8],
        crc: u32,
        listing: &mut Listing,
        content: &mut Content,
    ) -> io::Result<()> {
        let is_part_of_image = head.kind == HEAD || head.kind == ChunkType::IDAT;
        let is_late = !self.order.is_at_start() || head.kind != HEAD;
        if is_part_of_image && is_late && !self.order.has(HEAD) && !self.findings.has(Rule::HeadFirst) {
            self.findings.add(Rule::HeadFirst, head.at, || "the file has an image, but doesn't start with HEAD".into());
        }
        let errors_before = self.findings.errors;
        let mut fields = Fields::new(data, head.at, &mut self.findings, Some(listing));
        match (head.kind, chunks::placement(head.kind)) {
            (EOF, _) => {
                if fields.length(4, Rule::EofLength).is_some() {
                    let stored = fields.u32("CRC");
                    fields.require(stored == crc, Rule::EofCrc, || {
                        format!("CRC is {stored:08x}; the file gives {crc:08x}")
                    });
                }
            }
            (ChunkType::IDAT, _) => {
                self.order.check_data(head, &mut self.findings);
                self.last_data = Some(head.at);
            }
            (_, None) => framing::check_unknown(head, &mut self.findings),
            (_, Some((once, place))) => {
                self.order.check(head, once, place, fields.findings);
                let mut context = Context {
                    header: self.known.header,
                    palette_entries: self.known.palette.as_ref().map(|palette| palette.entries.len()),
                    palette_names: &mut HashSet::new(),
                    budget: self.job.budget,
                    pool: self.job.pool,
                    hold: Hold::All,
                    describes_static_image: false,
                };
                let Some(value) = Chunk::read(head.kind, &mut fields, &mut context) else { return Ok(()) };
                if self.job.keep.detail().is_some() {
                    content.draft_value = Some(value.clone());
                }
                if let Chunk::Thumbnail(file) = &value {
                    self.read_thumbnail(file, head.kind)?.check(head.at, self.known.header, &mut self.findings);
                }
                if self.findings.errors == errors_before {
                    self.learn(value, head);
                }
            }
        }
        Ok(())
    }

    fn learn(&mut self, value: Chunk, head: Head) {
        match &value {
            Chunk::Header(header) => self.known.header = Some(*header),
            Chunk::Palette(palette) => self.known.palette = Some(palette.clone()),
            Chunk::Transparency(key) => self.known.key = Some(key.clone()),
            _ => {}
        }
        let size = u64::from(head.length) + size_of::<Chunk>() as u64;
        if self.job.keep.values_and_frames() && self.job.budget.allows(Limit::Decoded, size) {
            self.chunks.push(value);
        }
    }

    fn read_thumbnail(&mut self, mut file: &[u8], kind: ChunkType) -> io::Result<Thumbnail> {
        let mut has_thumbnail = false;
        let mut visit = |record: &ChunkRecord| has_thumbnail |= record.chunk == kind;
        let Job { edition, budget, pool, .. } = &mut self.job;
        let buffer = budget.left.buffer;
        budget.left.buffer = buffer / thumbnail::BUFFER_SHARE;
        let job = Job { edition: *edition, keep: Keep::Image, budget, pool, visit: Some(&mut visit) };
        let Parsed { report, image, .. } = parse(&mut Input::new(&mut file, &mut [0; 1024]), job)?;
        self.job.budget.left.buffer = buffer;
        Ok(Thumbnail { report, image: image.and_then(Pixels::into_rgba), has_thumbnail })
    }

    /// `end` is where EOF is, if the file got that far.
    fn finish(mut self, end: Option<At>) -> Parsed {
        let findings = &mut self.findings;
        let data_end = if end.is_some() { self.last_data } else { None };
        let tail = self.inflater.finish(data_end, findings, self.job.pool);
        let mut image = None;
        if let (Some(at), Some(tail)) = (self.last_data, tail) {
            let message = || format!("unused bytes after the deflate data: {}", tail.length);
            findings.require(tail.length == 0, Rule::IdatTrailingBytes, at, message);
            image = image::read(&self.inflated, &self.known, at, self.job.budget, findings);
        }
        if let Some(end) = end {
            match (self.order.has(HEAD), self.last_data) {
                (false, None) => findings.add(Rule::HeadNoImage, end, || "the file has neither HEAD nor IDAT".into()),
                (true, None) => findings.add(Rule::IdatRequired, end, || "no IDAT chunk comes before EOF".into()),
                (_, Some(_)) => {}
            }
            let is_indexed = self.known.header.is_some_and(|header| header.colour_type == ColourType::Indexed);
            let message = || "colour type is 1, and the file has no PLTE".into();
            findings.require(!is_indexed || self.order.has(ChunkType::PLTE), Rule::PlteRequired, end, message);
        }
        let image_info = ImageInfo {
            header: self.known.header,
            palette_entries: self.known.palette.as_ref().map(|palette| palette.entries.len()),
            has_transparency: self.known.key.is_some(),
            ..ImageInfo::default()
        };
        let report = self.findings.into_report(self.job.budget.reached);
        Parsed { report, image_info, image: image.map(Pixels::Rgba), draft_chunks: self.chunks, ..Parsed::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Detail, Edition, Limits, Reader};

    #[test]
    fn only_a_known_chunk_can_be_too_large_for_the_buffer() {
        let limit_met = |kind: &[u8; 4]| {
            let file = [SIGNATURE, kind, &100u32.to_be_bytes(), &[b'a'; 100]].concat();
            let mut reader = Reader::with_limits(Edition::Draft6, Limits { buffer: 99, ..Limits::default() });
            let detail = Detail { unknown_data: true, ..Detail::default() };
            reader.inspect_whole(&file[..], detail, |_| {}).unwrap().0.limit
        };
        assert_eq!(limit_met(b"ACMT"), Some(Limit::Buffer));
        assert_eq!(limit_met(b"AXYZ"), None);
    }
}
