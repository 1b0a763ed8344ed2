//! IHDR, PLTE and IDAT: one header, at most one palette, and a whole stream.

use super::{
    checksum::Doubts,
    edits::{Edits, Unrepairable, refuse, rewrite},
    stream::{Expected, Streams},
};
use crate::{
    ChunkType, Rule, StoredChunk,
    chunks::{Chunk, ColourType, Header},
    image::filtered_length,
};

/// #14Ordering: an editor stops at a critical chunk that it doesn't know.
pub(super) fn refuse_unknown(chunks: &[StoredChunk]) -> Result<(), Unrepairable> {
    match chunks.iter().find(|chunk| chunk.kind.is_critical() && Chunk::first_edition(chunk.kind).is_none()) {
        Some(chunk) => refuse(format!("{} is an unknown critical chunk, on which the image may depend", chunk.kind)),
        None => Ok(()),
    }
}

/// Drops the repeats of a chunk. If they differ and the image depends on them, there is no telling which is right.
pub(super) fn keep_first(
    kind: ChunkType,
    decides_image: bool,
    chunks: &mut Vec<StoredChunk>,
    edits: &mut Edits,
) -> Result<(), Unrepairable> {
    let mut of_kind = chunks.iter().filter(|chunk| chunk.kind == kind);
    let first = of_kind.next();
    if decides_image && of_kind.any(|chunk| Some(chunk) != first) {
        return refuse(format!("its {kind} chunks differ, and there is no telling which is right"));
    }
    let mut is_seen = false;
    edits.drop_chunks(chunks, |chunk| {
        (chunk.kind == kind && std::mem::replace(&mut is_seen, true)).then_some("only one is allowed")
    });
    Ok(())
}

pub(super) fn mend_palette(
    header: Header,
    chunks: &mut Vec<StoredChunk>,
    edits: &mut Edits,
) -> Result<(), Unrepairable> {
    if header.colour_type != ColourType::Indexed {
        edits.drop_chunks(chunks, |chunk| match (chunk.kind, chunk.data.len()) {
            (ChunkType::PLTE, _) if header.colour_type.is_grey() => Some("a greyscale image has no palette"),
            (ChunkType::PLTE, length) if length % 3 != 0 || !(3..=768).contains(&length) => {
                Some("its length is wrong, and it is only a suggestion")
            }
            _ => None,
        });
        return keep_first(ChunkType::PLTE, false, chunks, edits);
    }
    keep_first(ChunkType::PLTE, true, chunks, edits)?;
    let Some(palette) = chunks.iter_mut().find(|chunk| chunk.kind == ChunkType::PLTE) else {
        return refuse("the image's colours are lost: it has no PLTE");
    };
    let entries = palette.data.len() / 3;
    let most = 1 << header.bit_depth;
    if palette.data.len() % 3 == 0 && entries > most {
        rewrite(palette, palette.data[..3 * most].to_vec());
        edits.note(format!("cut PLTE to the {most} entries that pixels can use"));
        for histogram in chunks.iter_mut().filter(|chunk| &chunk.kind.0 == b"hIST" && chunk.data.len() == 2 * entries) {
            rewrite(histogram, histogram.data[..2 * most].to_vec());
            edits.note("cut hIST to match");
        }
    }
    Ok(())
}

/// The IDAT chunks have to be consecutive by now.
pub(super) fn mend_image_data(
    header: Header,
    doubts: Doubts,
    chunks: &mut Vec<StoredChunk>,
    streams: &mut Streams,
    edits: &mut Edits,
) -> Result<(), Unrepairable> {
    let is_data = |chunk: &StoredChunk| chunk.kind == ChunkType::IDAT;
    let Some(start) = chunks.iter().position(is_data) else {
        return refuse("the image is lost: there is no IDAT chunk");
    };
    let pieces: Vec<_> =
        chunks[start..].iter().take_while(|chunk| is_data(chunk)).map(|chunk| &chunk.data[..]).collect();
    let length = Some(filtered_length(header).try_into().unwrap_or(u64::MAX));
    let expected = Expected { name: "the image data", length, trailing: Rule::IdatTrailingBytes, doubts };
    if let Some(stream) = streams.mend(&pieces.concat(), expected, edits)? {
        let end = start + pieces.len();
        let mended =
            cut_like(&pieces, &stream).into_iter().map(|piece| StoredChunk::new(ChunkType::IDAT, piece.to_vec()));
        chunks.splice(start..end, mended.collect::<Vec<_>>());
    }
    Ok(())
}

/// Cuts a mended stream where the old one was cut, so that most chunks stay as they were. The last takes the rest.
pub(super) fn cut_like<'a>(old: &[&[u8]], mut stream: &'a [u8]) -> Vec<&'a [u8]> {
    let mut pieces = Vec::new();
    for piece in old.iter().take(old.len().saturating_sub(1)) {
        if piece.len() >= stream.len() {
            break;
        }
        let (first, rest) = stream.split_at(piece.len());
        pieces.push(first);
        stream = rest;
    }
    // Compressing anew can make a stream longer than one chunk may be.
    pieces.extend(stream.chunks(1 << 30));
    pieces
}
