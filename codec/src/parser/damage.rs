//! What can still be said of a file once a chunk has failed its CRC. One error should draw one finding, so the parser
//! asks here before it blames anything that the damage could explain.

use crate::{
    ChunkType,
    datastream::{
        framing::{Body, Head},
        ordering::Order,
    },
    findings::At,
    image::Arrival,
};

/// A lost chunk is one of unknown type that failed its CRC. Its type may be the damaged part, so it may be any chunk.
#[derive(Default)]
pub(super) struct Damage {
    last_chunk_is_damaged: bool,
    /// Where the latest lost chunk ends.
    lost_chunk_end: Option<u64>,
    /// A lost chunk came right before an IDAT, and so may have held part of the image data.
    is_lost_before_data: bool,
    /// A lost chunk came right after an IDAT, and so may have held the end of the image data.
    is_lost_after_data: bool,
}

impl Damage {
    /// Sees each chunk once it has been read.
    pub fn see(&mut self, head: Head, body: Body) {
        self.last_chunk_is_damaged = !body.is_intact();
        if head.kind == ChunkType::IDAT && self.has_lost_chunk_before(head) {
            self.is_lost_before_data = true;
        }
    }

    /// Sees a lost chunk.
    pub fn lose(&mut self, head: Head, order: &Order) {
        self.lost_chunk_end = Some(head.end());
        self.is_lost_after_data |= order.follows(ChunkType::IDAT);
    }

    /// After a bad CRC, a type that is no letters says that the last length was wrong and these bytes are no chunk.
    pub fn has_lost_framing(&self, head: Head) -> bool {
        self.last_chunk_is_damaged && !head.kind.is_letters()
    }

    pub fn has_lost_chunk_before(&self, head: Head) -> bool {
        self.lost_chunk_end == Some(head.at.offset)
    }

    /// How much of the image data is sure to have come. `end` is where IEND is.
    pub fn arrival(&self, end: Option<At>) -> Arrival {
        Arrival { has_end: end.is_some() && !self.is_lost_after_data, may_have_gap: self.is_lost_before_data }
    }

    /// Where IEND is, if every chunk before it was seen. Only then can a chunk be called missing.
    pub fn complete_up_to(&self, end: Option<At>) -> Option<At> {
        if self.lost_chunk_end.is_some() { None } else { end }
    }
}
