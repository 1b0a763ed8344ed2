//! IHDR, PLTE and IDAT: one header, at most one palette, and a whole stream.

use super::{
    edits::{Edits, Result, refuse},
    found::FoundChunk,
    image_data::{self, Declared},
};
use crate::{
    ChunkType,
    chunks::{ChunkData, ColourType, FrameControl, Header},
};

/// Where the height is in IHDR, and in fcTL.
const HEIGHT: usize = 4;
pub(super) const FRAME_HEIGHT: usize = 8;

/// #14Ordering: an editor stops at a critical chunk that it doesn't know.
pub(super) fn refuse_unknown(chunks: &[FoundChunk]) -> Result<()> {
    let mut typed = chunks.iter().filter(|chunk| chunk.is_confirmed() || chunk.kind.is_letters());
    match typed.find(|chunk| chunk.kind.is_critical() && !chunk.kind.is_known()) {
        Some(chunk) => refuse(format!("{} is an unknown critical chunk, on which the image may depend", chunk.kind)),
        None => Ok(()),
    }
}

/// Drops the repeats of a chunk. If they differ and the image depends on them, there is no telling which is right.
pub(super) fn keep_first(
    kind: ChunkType,
    decides_image: bool,
    chunks: &mut Vec<FoundChunk>,
    edits: &mut Edits,
) -> Result<()> {
    let mut of_kind = chunks.iter().filter(|chunk| chunk.kind == kind).map(|chunk| &chunk.data);
    let first = of_kind.next();
    if decides_image && of_kind.any(|data| Some(data) != first) {
        return refuse(format!("its {kind} chunks differ, and there is no telling which is right"));
    }
    let mut is_seen = false;
    edits.drop_chunks(chunks, |chunk| {
        (chunk.kind == kind && std::mem::replace(&mut is_seen, true)).then_some("only one is allowed")
    });
    Ok(())
}

pub(super) fn mend_palette(header: Header, chunks: &mut Vec<FoundChunk>, edits: &mut Edits) -> Result<()> {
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
        palette.data.truncate(3 * most);
        edits.note(format!("cut PLTE to the {most} entries that pixels can use"));
        for histogram in chunks.iter_mut().filter(|chunk| &chunk.kind.0 == b"hIST" && chunk.data.len() == 2 * entries) {
            histogram.data.truncate(2 * most);
            edits.note("cut hIST to match");
        }
    }
    Ok(())
}

/// IHDR has to be first and the IDAT chunks consecutive by now. Returns the header, whose height may have changed.
pub(super) fn mend_image_data(header: Header, chunks: &mut Vec<FoundChunk>, edits: &mut Edits) -> Result<Header> {
    let is_data = |chunk: &FoundChunk| chunk.kind == ChunkType::IDAT;
    let Some(start) = chunks.iter().position(is_data) else {
        return refuse("the image is lost: there is no IDAT chunk");
    };
    let end = start + chunks[start..].iter().take_while(|chunk| is_data(chunk)).count();
    let declared =
        Declared { name: "the image data", by: ChunkType::IHDR, header, is_confirmed: chunks[0].is_confirmed() };
    let mended = image_data::mend(chunks.drain(start..end).collect(), declared, edits)?;
    chunks.splice(start..start, mended.chunks);
    if mended.height != header.height {
        chunks[0].set_integer(HEIGHT, mended.height);
        // The static image's fcTL repeats its size.
        for control in chunks[..start].iter_mut().filter(|chunk| chunk.kind == FrameControl::TYPE) {
            if control.integer(FRAME_HEIGHT) == Some(header.height) {
                control.set_integer(FRAME_HEIGHT, mended.height);
                edits.note("set the height in the static image's fcTL to match");
            }
        }
    }
    Ok(Header { height: mended.height, ..header })
}
