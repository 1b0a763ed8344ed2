//! The list that topics add their cases to, and the files that they start from.

use crate::{
    decoder::suite::valid_case,
    editor::{Case, expectation::preserving},
};
use pngcert_codec::{ChunkType, Edition, Rule, chunks::Chunk};
use pngcert_forge::{
    File, Format, Picture, Plan,
    deflate::{Block, Matching, Packing},
};

/// An optimiser keeps a file that it can't shrink. In small stored blocks even noise has bytes to spare.
pub fn loose(picture: Picture) -> Plan {
    Plan::from(picture).packing(Packing { matching: Matching::None, ..Packing::of([(Block::Stored, 60)]) })
}

/// A picture that invites no other format, so that an editor has no cause to touch its chunks.
pub fn base(format: Format) -> File {
    loose(Picture::noise(format, 32, 24, 0)).file()
}

/// Whether a chunk type is one that only a later edition defines.
pub fn is_too_new(kind: [u8; 4], edition: Edition) -> bool {
    Chunk::first_edition(ChunkType(kind)).is_some_and(|first| first > edition)
}

pub struct List {
    pub edition: Edition,
    pub cases: Vec<Case>,
}

impl List {
    /// Adds a case on which everything is to be preserved, if the edition has its rule and its chunks.
    pub fn add(&mut self, id: &str, rule: Rule, reason: &str, file: &File) -> Option<&mut Case> {
        if rule.level(self.edition).is_none() || file.chunks.iter().any(|chunk| is_too_new(chunk.kind, self.edition)) {
            return None;
        }
        self.cases.push(preserving(valid_case(format!("edit/{id}"), rule, self.edition, reason, file.clone())));
        self.cases.last_mut()
    }
}
