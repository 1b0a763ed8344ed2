//! What the steps of a repair share: their settings and inflater, the lists of changes and doubts, and the ways to fail.

use super::{Choice, RepairOptions, appearance, found::FoundChunk};
use crate::{Limit, compression::Pool};
use std::fmt::Display;

/// How many entries a list shows. Later ones are counted.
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
    /// The repair would lose or change something that could be shown, so the caller has to choose.
    #[error("{reason}")]
    Undecided {
        /// What is at stake.
        reason: String,
        /// Each of these lets the repair go on.
        choices: Vec<Choice>,
    },
}

pub(super) type Result<T, E = Unrepairable> = std::result::Result<T, E>;

pub(super) fn refuse<T>(reason: impl Into<String>) -> Result<T> {
    Err(Unrepairable::Fault(reason.into()))
}

/// "1 byte", "2 bytes".
pub(super) fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[derive(Clone, Default)]
pub(super) struct List {
    entries: Vec<String>,
    unlisted: usize,
}

impl List {
    pub fn push(&mut self, entry: String) {
        if self.entries.len() < LISTED {
            self.entries.push(entry);
        } else {
            self.unlisted += 1;
        }
    }

    pub fn into_entries(mut self) -> Vec<String> {
        if self.unlisted > 0 {
            self.entries.push(format!("and {} more", self.unlisted));
        }
        self.entries
    }
}

#[derive(Default)]
pub(super) struct Edits {
    /// Of the limits, the total that may be inflated counts down.
    pub options: RepairOptions,
    pub changes: List,
    /// The parts of the result that no checksum of the input confirms.
    pub unverified: List,
    /// Whether the content of a mended stream is among them.
    pub has_unverified_rows: bool,
    pub pool: Pool,
}

impl Edits {
    pub fn note(&mut self, change: impl Into<String>) {
        self.changes.push(change.into());
    }

    /// Lists a change to a chunk, and what it may do to the picture on the screen.
    pub fn note_about(&mut self, chunk: &FoundChunk, change: impl Display) {
        match appearance::governed_by(chunk) {
            Some(aspect) => self.note(format!("{change}; this may change what viewers show: {aspect}")),
            None => self.note(change.to_string()),
        }
    }

    pub fn note_dropped(&mut self, chunk: &FoundChunk, reason: impl Display) {
        self.note_about(chunk, format_args!("dropped {}: {reason}", chunk.kind));
        if !chunk.is_confirmed() {
            self.unverified.push(format!("the picture without {}: that chunk was damaged, and is lost", chunk.kind));
        }
    }

    /// Drops the chunks for which `reason` gives one.
    pub fn drop_chunks(
        &mut self,
        chunks: &mut Vec<FoundChunk>,
        mut reason: impl FnMut(&FoundChunk) -> Option<&'static str>,
    ) {
        chunks.retain(|chunk| {
            let reason = reason(chunk);
            if let Some(reason) = reason {
                self.note_dropped(chunk, reason);
            }
            reason.is_none()
        });
    }
}
