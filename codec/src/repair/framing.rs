//! Finds a damaged file's chunks, and settles where the file ends.

use super::edits::{Edits, Unrepairable, amount, refuse};
use crate::{ChunkType, StoredChunk, StoredFile, datastream::signature::SIGNATURE, fields::MAX_INTEGER};

const START_OF_HEADER: &[u8] = b"\0\0\0\rIHDR";
/// The signature after each line feed has become a carriage return and a line feed.
const SIGNATURE_WITH_CRLF: &[u8] = b"\x89PNG\r\r\n\x1a\r\n";

pub(super) struct Framed {
    /// The chunks before IEND, with their CRCs as stored.
    pub chunks: Vec<StoredChunk>,
    /// IEND, if the file got that far.
    pub end: Option<StoredChunk>,
}

/// `None` if the file is no PNG.
pub(super) fn read(bytes: &[u8], edits: &mut Edits) -> Result<Option<Framed>, Unrepairable> {
    if bytes.starts_with(SIGNATURE_WITH_CRLF) {
        let restored = without_added_returns(bytes);
        edits.note("undid the conversion of LF to CR LF");
        return read(&restored, edits);
    }
    if !bytes.starts_with(SIGNATURE) {
        if bytes.get(8..16) != Some(START_OF_HEADER) {
            return Ok(None);
        }
        edits.note("restored the signature");
    }
    let mut rest = &bytes[SIGNATURE.len()..];
    let mut chunks = Vec::new();
    while let Some((chunk, after)) = next_chunk(rest, edits) {
        if chunk.kind == ChunkType::IEND {
            take_trailer(after, &mut chunks, edits);
            return Ok(Some(Framed { chunks, end: Some(chunk) }));
        }
        chunks.push(chunk);
        rest = after;
    }
    chunks.extend(cut_chunk(rest, edits)?);
    Ok(Some(Framed { chunks, end: None }))
}

fn without_added_returns(bytes: &[u8]) -> Vec<u8> {
    let is_added = |index: usize| bytes[index..].starts_with(b"\r\n");
    (0..bytes.len()).filter(|&index| !is_added(index)).map(|index| bytes[index]).collect()
}

/// The type in what may be the first eight bytes of a chunk.
fn kind_at(bytes: &[u8]) -> Option<ChunkType> {
    Some(ChunkType(*bytes.get(4..)?.first_chunk()?))
}

fn starts_a_chunk(bytes: &[u8]) -> bool {
    kind_at(bytes).is_some_and(ChunkType::is_letters) && bytes[0] < 0x80
}

/// The chunk that `bytes` starts with, and the bytes after it. `None` if it is cut short or can't be made out.
fn next_chunk<'a>(bytes: &'a [u8], edits: &mut Edits) -> Option<(StoredChunk, &'a [u8])> {
    if let Some((chunk, after)) = StoredChunk::split_first(bytes) {
        // Under a wrong CRC, only what follows shows that the length is right.
        if chunk.has_right_crc() || chunk.kind == ChunkType::IEND || after.len() < 8 || starts_a_chunk(after) {
            return Some((chunk, after));
        }
    }
    let kind = kind_at(bytes)?;
    let data = &bytes[8..];
    let length = length_by_crc(kind, data)?;
    edits.note(format!("corrected the length of {kind} to {length}, which its CRC confirms"));
    Some((StoredChunk::new(kind, data[..length].to_vec()), &data[length + 4..]))
}

/// The length at which a chunk's data is followed by its CRC, and then by another chunk or by nothing.
fn length_by_crc(kind: ChunkType, data: &[u8]) -> Option<usize> {
    let mut crc = crc32fast::Hasher::new();
    crc.update(&kind.0);
    let mut summed = 0;
    (0..=data.len().checked_sub(4)?.min(MAX_INTEGER as usize)).find(|&length| {
        let (stored, after) = data[length..].split_at(4);
        if !after.is_empty() && !starts_a_chunk(after) {
            return false;
        }
        crc.update(&data[summed..length]);
        summed = length;
        crc.clone().finalize().to_be_bytes() == stored
    })
}

/// What can be kept of the bytes after the last whole chunk, in a file without IEND.
fn cut_chunk(bytes: &[u8], edits: &mut Edits) -> Result<Option<StoredChunk>, Unrepairable> {
    let (Some(kind), true) = (kind_at(bytes), starts_a_chunk(bytes)) else {
        if !bytes.is_empty() {
            edits.note(format!("dropped {} at the end, where no chunk can be made out", amount(bytes.len() as u64)));
        }
        return Ok(None);
    };
    let length = u32::from_be_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]) as usize;
    let data = &bytes[8..bytes.len().min(length.saturating_add(8))];
    // What there is of the CRC has to be right.
    let chunk = StoredChunk::new(kind, data.to_vec());
    let stored_crc = &bytes[8 + data.len()..];
    let is_sound = chunk.crc.to_be_bytes().starts_with(stored_crc);
    match kind {
        ChunkType::IEND => Ok(None),
        // The stream is checked later, and shows whether every row is there.
        ChunkType::IDAT | ChunkType::FDAT if is_sound => {
            edits.note(format!("closed the {kind} chunk in which the file ends"));
            Ok(Some(chunk))
        }
        _ if kind.is_critical() || kind == ChunkType::FDAT => {
            refuse(format!("the file is cut short or damaged in {kind}, which the image needs"))
        }
        _ if is_sound && data.len() == length => {
            edits.note(format!("completed the CRC of {kind}"));
            Ok(Some(chunk))
        }
        _ => {
            edits.note(format!("dropped the last {} bytes, from {kind}, which is cut short or damaged", bytes.len()));
            Ok(None)
        }
    }
}

/// Drops what follows IEND, unless it is nothing but sound ancillary chunks.
fn take_trailer(trailer: &[u8], chunks: &mut Vec<StoredChunk>, edits: &mut Edits) {
    if trailer.is_empty() {
        return;
    }
    let StoredFile { chunks: late, trailing } = StoredFile::after_signature(trailer);
    let late: Vec<_> = late.into_iter().filter(|chunk| chunk.kind != ChunkType::IEND).collect();
    // Moving one that is not safe to copy past IEND would break the rules for editors, or change the image.
    let may_move = |chunk: &StoredChunk| {
        let kind = chunk.kind;
        chunk.has_right_crc()
            && kind.is_letters()
            && !kind.is_critical()
            && (kind.is_safe_to_copy() || &kind.0 == b"tIME")
    };
    if late.is_empty() || !trailing.is_empty() || !late.iter().all(may_move) {
        return edits.note(format!("dropped {} after IEND", amount(trailer.len() as u64)));
    }
    for chunk in late {
        edits.note(format!("moved {} to before IEND", chunk.kind));
        chunks.push(chunk);
    }
}
