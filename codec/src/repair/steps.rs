//! The steps of a repair in their order, and the checks on what they made.

use super::{
    ancillary::{self, Examiner},
    animation::{self, Setting},
    checksum, critical,
    edits::{Edits, Unrepairable, refuse},
    framing::{self, Framed},
    order,
    stale::Skeleton,
    stream::Streams,
};
use crate::{
    ChunkType, Edition, Finding, Limits, Reader, Report, Rule, Severity, StoredChunk, StoredFile,
    chunks::{Chunk, Header},
};

/// A valid file, and how it differs from the one that it was made from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repaired {
    /// The file.
    pub bytes: Vec<u8>,
    /// Each change, in words and in printable ASCII. There is none if the file was valid.
    pub changes: Vec<String>,
}

/// A valid file with the same image and frames. A valid file comes back as it is.
pub fn repair(bytes: &[u8], edition: Edition, limits: Limits) -> Result<Repaired, Unrepairable> {
    let mut reader = Reader::with_limits(edition, limits);
    let report = check(&mut reader, bytes)?;
    let Some(first_error) = report.first(Severity::Error) else {
        return Ok(Repaired { bytes: bytes.to_vec(), changes: Vec::new() });
    };
    if edition == Edition::Draft6 {
        return refuse("only files in the published format are repaired");
    }
    if first_error.rule == Rule::CgbiNotPng {
        return refuse(&first_error.message);
    }
    let mut attempt = |corrects_streams| {
        let mut edits = Edits::new(edition, limits);
        let Some(framed) = framing::read(bytes, &mut edits)? else { return refuse(&first_error.message) };
        let bytes = mend(framed, corrects_streams, &mut reader, &mut edits)?;
        Ok(Repaired { bytes, changes: edits.into_changes() })
    };
    // A stream that is sound as it stands is left alone. If it isn't, its chunk's CRC may point at the damage.
    let has_bad_crc = report.findings.iter().any(|finding| finding.rule == Rule::ChunkCrc);
    match attempt(false) {
        Err(fault @ Unrepairable::Fault(_)) if has_bad_crc => attempt(true).or(Err(fault)),
        outcome => outcome,
    }
}

fn check(reader: &mut Reader, bytes: &[u8]) -> Result<Report, Unrepairable> {
    let report = reader.check(bytes).expect("a slice can be read");
    match report.limit {
        Some(limit) => Err(Unrepairable::Limit(limit)),
        None => Ok(report),
    }
}

fn mend(
    framed: Framed,
    corrects_streams: bool,
    reader: &mut Reader,
    edits: &mut Edits,
) -> Result<Vec<u8>, Unrepairable> {
    let Framed { mut chunks, mut end } = framed;
    let doubts = checksum::mend(chunks.iter_mut().chain(&mut end), corrects_streams, edits);
    // The chunk that could not be made out may have been IEND.
    if end.is_none() && chunks.last().is_some_and(|chunk| chunk.kind == ChunkType::IEND) {
        end = chunks.pop();
    }
    critical::refuse_unknown(&chunks)?;
    // To correct a CRC is to put back what was written, which changes no chunk.
    let before = Skeleton::of(chunks.iter().chain(&end));

    critical::keep_first(ChunkType::IHDR, true, &mut chunks, edits)?;
    let header = read_header(&chunks, edits)?;
    critical::mend_palette(header, &mut chunks, edits)?;
    order::mend(&mut chunks, edits);
    let streams = &mut Streams::default();
    critical::mend_image_data(header, doubts, &mut chunks, streams, edits)?;
    ancillary::mend(&mut chunks, streams, edits)?;
    if edits.edition >= Edition::Third {
        animation::mend(Setting { header, is_cut: end.is_none(), doubts }, &mut chunks, streams, edits)?;
    }
    match end {
        None => edits.note("added IEND"),
        Some(end) if !end.data.is_empty() => edits.note("emptied IEND"),
        Some(_) => {}
    }
    chunks.push(StoredChunk::new(ChunkType::IEND, Vec::new()));

    before.drop_stale_chunks(&mut chunks, edits);
    checked_bytes(&mut StoredFile { chunks, trailing: Vec::new() }, reader, edits)
}

fn read_header(chunks: &[StoredChunk], edits: &mut Edits) -> Result<Header, Unrepairable> {
    let Some(chunk) = chunks.iter().find(|chunk| chunk.kind == ChunkType::IHDR) else {
        return refuse("the image's size and format are lost: it has no IHDR");
    };
    match Examiner::default().read(chunk, edits)? {
        Ok(Some(Chunk::Header(header))) => Ok(header),
        Ok(_) => refuse("IHDR can't be read"),
        Err(error) => refuse(format!("IHDR is faulty: {}", error.message)),
    }
}

/// Each stream has the Adler-32 of the rows that the old one gave, so a file that passes has the same pixels.
fn checked_bytes(file: &mut StoredFile, reader: &mut Reader, edits: &mut Edits) -> Result<Vec<u8>, Unrepairable> {
    let bytes = file.to_bytes();
    let report = check(reader, &bytes)?;
    match report.first(Severity::Error) {
        None => Ok(bytes),
        // Only the pixels show this fault of an ancillary chunk.
        Some(error) if error.rule == Rule::HistUsedEntry => {
            let reason = "it doesn't match the image";
            edits.drop_chunks(&mut file.chunks, |chunk| (&chunk.kind.0 == b"hIST").then_some(reason));
            checked_bytes(file, reader, edits)
        }
        // The offset would be that of a file which the user never sees.
        Some(Finding { chunk: Some(kind), message, rule, .. }) => refuse(format!("in {kind}, {message} [{rule}]")),
        Some(Finding { message, rule, .. }) => refuse(format!("{message} [{rule}]")),
    }
}
