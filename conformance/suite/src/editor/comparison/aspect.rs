//! The aspects in which two files are compared, and the three results that each can have.

use pngcert_core::verdict::{Judgement, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    /// The copy has no error that the original lacks.
    Validity,
    UnknownChunks,
    /// The size and the samples of the static image.
    Pixels,
    Animation,
    ColourSpace,
    Orientation,
    /// All other known chunks.
    Metadata,
}

impl Aspect {
    pub const ALL: [Self; 7] = [
        Self::Validity,
        Self::UnknownChunks,
        Self::Pixels,
        Self::Animation,
        Self::ColourSpace,
        Self::Orientation,
        Self::Metadata,
    ];

    /// The word in reports.
    pub fn word(self) -> &'static str {
        match self {
            Self::Validity => "validity",
            Self::UnknownChunks => "unknown-chunks",
            Self::Pixels => "pixels",
            Self::Animation => "animation",
            Self::ColourSpace => "colour-space",
            Self::Orientation => "orientation",
            Self::Metadata => "metadata",
        }
    }
}

/// The result for one aspect. It has no default, so each way out of a comparison has to say which it is.
#[must_use]
pub enum Agreement {
    Same,
    /// The whole aspect was compared, and these are its differences.
    Different(Vec<Judgement>),
    /// Some or all of it wasn't compared. The user may excuse what was `found` in the rest, and it is still no pass.
    NotCompared {
        reason: String,
        found: Vec<Judgement>,
    },
}

impl Agreement {
    /// For an aspect that was compared in full. A pass among the judgements is no difference.
    pub fn of(judgements: impl IntoIterator<Item = Judgement>) -> Self {
        let found: Vec<_> = judgements.into_iter().filter(|judgement| judgement.verdict != Verdict::Pass).collect();
        if found.is_empty() { Self::Same } else { Self::Different(found) }
    }

    pub fn not_compared(reason: impl Into<String>) -> Self {
        Self::NotCompared { reason: reason.into(), found: Vec::new() }
    }

    /// The result for an aspect that has two parts.
    pub fn and(self, other: Self) -> Self {
        let found = [self.differences(), other.differences()].concat();
        match self.reason().or(other.reason()) {
            Some(reason) => Self::NotCompared { reason: reason.into(), found },
            None => Self::of(found),
        }
    }

    /// Changes each difference, or drops it.
    pub fn filter_map(self, change: impl FnMut(Judgement) -> Option<Judgement>) -> Self {
        match self {
            Self::Same => Self::Same,
            Self::Different(found) => Self::of(found.into_iter().filter_map(change)),
            Self::NotCompared { reason, found } => {
                Self::NotCompared { reason, found: found.into_iter().filter_map(change).collect() }
            }
        }
    }

    pub fn differences(&self) -> &[Judgement] {
        match self {
            Self::Same => &[],
            Self::Different(found) | Self::NotCompared { found, .. } => found,
        }
    }

    pub fn fails(&self) -> bool {
        self.differences().iter().any(|difference| difference.verdict == Verdict::Fail)
    }

    /// Why it wasn't compared in full.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::NotCompared { reason, .. } => Some(reason),
            Self::Same | Self::Different(_) => None,
        }
    }

    /// The word in reports.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Same => "same",
            Self::Different(_) => "different",
            Self::NotCompared { .. } => "not-compared",
        }
    }
}
