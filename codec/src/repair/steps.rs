//! The steps of a repair in their order, and the checks on what they made.

use super::{
    RepairOptions, ancillary,
    animation::{self, Setting},
    checksum, critical,
    edits::{Edits, Result, Unrepairable, refuse},
    found::{FoundChunk, Integrity},
    framing::{self, Framed},
    order,
    stale::Skeleton,
    start,
    trailer::{self, Dropped},
    values,
};
use crate::{
    ChunkType, Edition, Finding, Limits, Reader, Report, Rule, Severity, StoredChunk, StoredFile, chunks::Known,
};

/// A valid file, and how it differs from the one that it was made from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Repaired {
    /// The file.
    pub bytes: Vec<u8>,
    /// Each change, in words and in printable ASCII. There is none if the file was valid.
    pub changes: Vec<String>,
    /// Each part of the file that no checksum of the input confirms, in the same form. If there is none, every pixel,
    /// frame and value is one that the input's writer wrote, but for the changes.
    pub unverified: Vec<String>,
    /// Whether another file or picture followed IEND. Only the input has it, so think before replacing that.
    pub drops_appended_file: bool,
    pub(super) has_unverified_rows: bool,
}

/// A valid file with the same image and frames. A valid file comes back as it is.
///
/// Look at [`Repaired::unverified`] before replacing the input. To settle an [`Unrepairable::Undecided`], call
/// [`repair_with`].
pub fn repair(bytes: &[u8], edition: Edition, limits: Limits) -> Result<Repaired, Unrepairable> {
    repair_with(bytes, RepairOptions::new(edition, limits))
}

/// Like [`repair`], with the caller's choices.
pub fn repair_with(bytes: &[u8], options: RepairOptions) -> Result<Repaired, Unrepairable> {
    let mut reader = Reader::with_limits(options.edition, options.limits);
    let report = check(&mut reader, bytes)?;
    let Some(first_error) = report.first(Severity::Error) else {
        return Ok(Repaired { bytes: bytes.to_vec(), ..Repaired::default() });
    };
    if options.edition == Edition::Draft6 {
        return refuse("only files in the published format are repaired");
    }
    if first_error.rule == Rule::CgbiNotPng {
        return refuse(&first_error.message);
    }
    let mut edits = Edits { options, ..Edits::default() };
    let Some(body) = start::body(bytes, &mut edits) else { return refuse(&first_error.message) };
    if let Some(ambiguity) = body.ambiguity {
        return refuse(format!("its line ends were converted in transfer: {ambiguity}"));
    }

    // A stream that is sound as it stands is left alone. If it isn't, its chunk's CRC may point at the damage.
    let mut second_edits =
        Edits { options, changes: edits.changes.clone(), unverified: edits.unverified.clone(), ..Edits::default() };
    let mut framed = framing::read(&body.bytes, &mut edits)?;
    checksum::correct(&mut framed.chunks, false, &mut edits);
    let is_damaged_stream =
        |chunk: &FoundChunk| chunk.kind.holds_pixels() && matches!(chunk.integrity, Integrity::WrongCrc(_));
    let has_damaged_stream = framed.chunks.iter().any(is_damaged_stream);
    match mend(framed, &mut reader, edits) {
        Err(first_reason @ Unrepairable::Fault(_)) if has_damaged_stream => {
            let mut framed = framing::read(&body.bytes, &mut second_edits)?;
            checksum::correct(&mut framed.chunks, true, &mut second_edits);
            match mend(framed, &mut reader, second_edits) {
                Err(Unrepairable::Fault(_)) => Err(first_reason),
                outcome => outcome,
            }
        }
        outcome => outcome,
    }
}

fn check(reader: &mut Reader, bytes: &[u8]) -> Result<Report> {
    let report = reader.check(bytes).expect("a slice can be read");
    match report.limit {
        Some(limit) => Err(Unrepairable::Limit(limit)),
        None => Ok(report),
    }
}

fn mend(Framed { mut chunks, trailer }: Framed, reader: &mut Reader, mut edits: Edits) -> Result<Repaired> {
    critical::refuse_unknown(&chunks)?;
    let has_gap = chunks.iter().any(FoundChunk::is_gap);
    // Where bytes were lost from one CRC to another, a wrong CRC is all that shows of the chunks between them.
    let has_damage = !chunks.iter().all(FoundChunk::is_confirmed);
    checksum::drop_unreadable(&mut chunks, &mut edits);
    let dropped = match trailer {
        Some(trailer) => trailer::take(trailer, &mut chunks, &mut edits)?,
        None => Dropped::default(),
    };
    checksum::prefer_sound_copies(&mut chunks, &mut edits);
    // So far we have put back what was written, which changes no chunk.
    let before = Skeleton::of(&chunks);

    critical::keep_first(ChunkType::IHDR, true, &mut chunks, &mut edits)?;
    let header = values::header(&chunks, &mut Known::default(), &mut edits)?;
    critical::mend_palette(header, &mut chunks, &mut edits)?;
    order::mend(&mut chunks, &mut edits);
    let header = critical::mend_image_data(header, &mut chunks, &mut edits)?;
    ancillary::mend(&mut chunks, &mut edits)?;
    if edits.options.edition >= Edition::Third {
        let may_have_lost_frames = trailer.is_none() || has_damage || dropped.has_frames;
        let setting = Setting { header, is_header_confirmed: chunks[0].is_confirmed(), may_have_lost_frames, has_gap };
        animation::mend(setting, &mut chunks, &mut edits)?;
    }
    if trailer.is_none() {
        edits.note("added IEND");
    }
    before.drop_stale_chunks(&mut chunks, &mut edits);
    checksum::list_unconfirmed(&chunks, &mut edits);
    chunks.push(FoundChunk::confirmed(ChunkType::IEND, Vec::new()));

    let chunks = chunks.into_iter().map(|chunk| StoredChunk::new(chunk.kind, chunk.data)).collect();
    let mut file = StoredFile { chunks, trailing: Vec::new() };
    Ok(Repaired {
        bytes: checked_bytes(&mut file, reader, &mut edits)?,
        changes: edits.changes.into_entries(),
        unverified: edits.unverified.into_entries(),
        drops_appended_file: dropped.has_file || dropped.has_frames,
        has_unverified_rows: edits.has_unverified_rows,
    })
}

/// Each stream has the Adler-32 of the rows that the old one gave, so a file that passes has the same pixels.
fn checked_bytes(file: &mut StoredFile, reader: &mut Reader, edits: &mut Edits) -> Result<Vec<u8>> {
    let bytes = file.to_bytes();
    let report = check(reader, &bytes)?;
    match report.first(Severity::Error) {
        None => Ok(bytes),
        // Only the pixels show this error of an ancillary chunk.
        Some(error) if error.rule == Rule::HistUsedEntry => {
            file.chunks.retain(|chunk| &chunk.kind.0 != b"hIST");
            edits.note("dropped hIST: it doesn't match the image");
            checked_bytes(file, reader, edits)
        }
        // The offset would be that of a file which the user never sees.
        Some(Finding { chunk: Some(kind), message, rule, .. }) => refuse(format!("in {kind}, {message} [{rule}]")),
        Some(Finding { message, rule, .. }) => refuse(format!("{message} [{rule}]")),
    }
}
