//! What the steps of a repair share: their settings, the list of changes, and the ways to fail.

use crate::{ChunkType, Edition, Limit, Limits, StoredChunk, chunks::Chunk};

/// How many changes are listed. Later ones are counted.
const LISTED: usize = 1000;

/// Why a file was not repaired.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unrepairable {
    /// No valid file with the same image can be made from it, for this reason.
    #[error("{0}")]
    Fault(String),
    /// The file is past a limit.
    #[error("{0}")]
    Limit(Limit),
}

pub(super) fn refuse<T>(reason: impl Into<String>) -> Result<T, Unrepairable> {
    Err(Unrepairable::Fault(reason.into()))
}

/// "1 byte", "2 bytes".
pub(super) fn amount(bytes: u64) -> String {
    format!("{bytes} byte{}", if bytes == 1 { "" } else { "s" })
}

pub(super) struct Edits {
    pub edition: Edition,
    /// What is left of the limits. The total that may be inflated counts down.
    pub limits: Limits,
    changes: Vec<String>,
    unlisted: usize,
}

impl Edits {
    pub fn new(edition: Edition, limits: Limits) -> Self {
        Self { edition, limits, changes: Vec::new(), unlisted: 0 }
    }

    pub fn note(&mut self, change: impl Into<String>) {
        if self.changes.len() < LISTED {
            self.changes.push(change.into());
        } else {
            self.unlisted += 1;
        }
    }

    /// Drops the chunks for which `reason` gives one.
    pub fn drop_chunks(
        &mut self,
        chunks: &mut Vec<StoredChunk>,
        mut reason: impl FnMut(&StoredChunk) -> Option<&'static str>,
    ) {
        chunks.retain(|chunk| {
            let reason = reason(chunk);
            if let Some(reason) = reason {
                self.note(format!("dropped {}: {reason}", chunk.kind));
            }
            reason.is_none()
        });
    }

    pub fn into_changes(mut self) -> Vec<String> {
        if self.unlisted > 0 {
            self.changes.push(format!("made {} more changes", self.unlisted));
        }
        self.changes
    }
}

/// #14Ordering: whether the chunk may depend on the critical chunks in a way that we can't follow.
pub(super) fn is_unknown_and_unsafe(kind: ChunkType) -> bool {
    !kind.is_critical() && !kind.is_safe_to_copy() && Chunk::first_edition(kind).is_none()
}

/// Gives a chunk other data, and the CRC that goes with it.
pub(super) fn rewrite(chunk: &mut StoredChunk, data: Vec<u8>) {
    *chunk = StoredChunk::new(chunk.kind, data);
}
