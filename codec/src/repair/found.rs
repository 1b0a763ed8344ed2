//! A chunk of a damaged file, with what its CRC says of it.

use crate::{
    ChunkType,
    chunks::{Chunk, ChunkData, FrameControl},
};

/// The bytes of a chunk's length, type and CRC.
pub(super) const FRAMING_BYTES: usize = 12;

#[derive(Clone)]
pub(super) struct FoundChunk {
    pub kind: ChunkType,
    pub data: Vec<u8>,
    pub integrity: Integrity,
}

/// Whether a chunk is what the file's writer wrote.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Integrity {
    /// A checksum of the input says so.
    Confirmed,
    /// A byte was changed to fit the CRC, but the fit may be chance.
    Corrected,
    /// It fails this CRC.
    WrongCrc(u32),
    /// The file ends before the CRC does.
    NoCrc,
    /// These bytes, held as the data, make no chunk. The type is that of a chunk that they seem to start with.
    Unreadable,
}

impl FoundChunk {
    pub fn confirmed(kind: ChunkType, data: Vec<u8>) -> Self {
        Self { kind, data, integrity: Integrity::Confirmed }
    }

    pub fn is_confirmed(&self) -> bool {
        self.integrity == Integrity::Confirmed
    }

    /// Whether not even the type can be relied on, so that any chunk may be lost here.
    pub fn is_unreadable(&self) -> bool {
        self.integrity == Integrity::Unreadable || !(self.is_confirmed() || self.kind.is_letters())
    }

    /// Whether it may have been any chunk. A damaged chunk of an unknown type may have the damage in its type.
    pub fn is_gap(&self) -> bool {
        self.is_unreadable() || !(self.is_confirmed() || self.kind.is_known())
    }

    /// Whether it is an fcTL or an fdAT.
    pub fn is_numbered(&self) -> bool {
        matches!(self.kind, FrameControl::TYPE | ChunkType::FDAT)
    }

    /// The four-byte integer at an offset in the data.
    pub fn integer(&self, offset: usize) -> Option<u32> {
        Some(u32::from_be_bytes(*self.data.get(offset..)?.first_chunk()?))
    }

    /// The data has to reach that far.
    pub fn set_integer(&mut self, offset: usize, value: u32) {
        self.data[offset..offset + 4].copy_from_slice(&value.to_be_bytes());
    }

    /// Its part of the zlib stream, if it is an IDAT or an fdAT.
    pub fn stream(&self) -> &[u8] {
        let start = if self.kind == ChunkType::FDAT { 4 } else { 0 };
        self.data.get(start..).unwrap_or_default()
    }

    pub fn size(&self) -> usize {
        FRAMING_BYTES + self.data.len()
    }
}

impl ChunkType {
    pub(super) fn is_known(self) -> bool {
        Chunk::first_edition(self).is_some()
    }

    /// #14Ordering: whether the chunk may depend on the critical chunks in a way that we can't follow.
    pub(super) fn is_unknown_and_unsafe(self) -> bool {
        !self.is_critical() && !self.is_safe_to_copy() && !self.is_known()
    }

    pub(super) fn holds_pixels(self) -> bool {
        matches!(self, Self::IDAT | Self::FDAT)
    }
}

/// The zlib stream that these IDAT or fdAT chunks hold between them.
pub(super) fn joined_stream<'a>(chunks: impl IntoIterator<Item = &'a FoundChunk>) -> Vec<u8> {
    chunks.into_iter().map(FoundChunk::stream).collect::<Vec<_>>().concat()
}
