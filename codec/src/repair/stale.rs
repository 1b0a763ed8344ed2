//! #14Ordering: the unknown chunks that a repair leaves out of date.

use super::{edits::Edits, found::FoundChunk};
use crate::{ChunkType, datastream::framing::crc};

/// Apple's index, which holds the distances from itself to IDAT chunks.
const INDEX: ChunkType = ChunkType(*b"iDOT");

/// What the chunks that are not safe to copy may depend on.
pub(super) struct Skeleton {
    /// The type, length and CRC of each critical chunk.
    critical: Vec<(ChunkType, usize, u32)>,
    /// From the index to each IDAT.
    distances: Vec<usize>,
}

impl Skeleton {
    pub fn of(chunks: &[FoundChunk]) -> Self {
        let mut skeleton = Self { critical: Vec::new(), distances: Vec::new() };
        let mut distance = None;
        for chunk in chunks {
            if chunk.kind.is_critical() {
                skeleton.critical.push((chunk.kind, chunk.data.len(), crc(chunk.kind, &chunk.data)));
            }
            match chunk.kind {
                INDEX => distance = distance.or(Some(0)),
                ChunkType::IDAT => skeleton.distances.extend(distance),
                _ => {}
            }
            distance = distance.map(|distance| distance + chunk.size());
        }
        skeleton
    }

    pub fn drop_stale_chunks(&self, mended: &mut Vec<FoundChunk>, edits: &mut Edits) {
        let now = Self::of(mended);
        if now.critical != self.critical {
            let reason = "it is unknown and not safe to copy, and a critical chunk has changed";
            edits.drop_chunks(mended, |chunk| chunk.kind.is_unknown_and_unsafe().then_some(reason));
        } else if now.distances != self.distances {
            edits.drop_chunks(mended, |chunk| (chunk.kind == INDEX).then_some("the image data has moved"));
        }
    }
}
