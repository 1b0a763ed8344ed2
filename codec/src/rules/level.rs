//! How strongly each edition states a rule.

use super::Edition;
use crate::Severity;

/// Whom a rule binds, and how strongly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// A file that breaks the rule does not conform.
    Shall,
    /// A recommendation about files.
    Should,
    /// The text is silent or at odds with itself, so the rule is ours. It never makes a file invalid.
    Ruling,
    /// A legal thing that is worth naming.
    Note,
    /// The rule binds decoders only: no file can break it.
    Decoder,
}

impl Level {
    /// The severity of a finding at this level, if a file can draw one.
    pub fn severity(self) -> Option<Severity> {
        match self {
            Self::Shall => Some(Severity::Error),
            Self::Should | Self::Ruling => Some(Severity::Warning),
            Self::Note => Some(Severity::Note),
            Self::Decoder => None,
        }
    }

    /// The level as one lower-case word.
    pub fn name(self) -> &'static str {
        ["shall", "should", "ruling", "note", "decoder"][self as usize]
    }
}

/// The first and the last of a run of editions.
pub(super) type Span = (Edition, Edition);

pub(super) const ANY: Span = (Edition::Draft6, Edition::Third);
pub(super) const DRAFT: Span = (Edition::Draft6, Edition::Draft6);
pub(super) const PNG: Span = (Edition::V1_0, Edition::Third);
pub(super) const FROM_1_1: Span = (Edition::V1_1, Edition::Third);
pub(super) const FROM_1_2: Span = (Edition::V1_2, Edition::Third);
pub(super) const ONLY_1_2: Span = (Edition::V1_2, Edition::V1_2);
pub(super) const FROM_2: Span = (Edition::Second, Edition::Third);
pub(super) const THIRD: Span = (Edition::Third, Edition::Third);

/// A level and the editions that give it. In a list, later entries override earlier ones.
pub(super) type Levels = &'static [(Level, Span)];

pub(super) fn level_in(levels: Levels, edition: Edition) -> Option<Level> {
    levels.iter().rev().find(|(_, (first, last))| (*first..=*last).contains(&edition)).map(|&(level, _)| level)
}
