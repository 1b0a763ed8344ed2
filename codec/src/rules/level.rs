//! Whom a rule binds, and how strongly each edition states it.

use super::Edition;
use std::fmt;

/// Whom a rule binds: one of the specification's four conformance classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Party {
    /// A file.
    Datastream,
    /// A program that reads files, and may display them.
    Decoder,
    /// A program that makes a file from an image.
    Encoder,
    /// A program that makes a file from another.
    Editor,
}

impl Party {
    /// The party as one lower-case word.
    pub fn name(self) -> &'static str {
        match self {
            Self::Datastream => "datastream",
            Self::Decoder => "decoder",
            Self::Encoder => "encoder",
            Self::Editor => "editor",
        }
    }
}

/// How strongly an edition states a rule, whomever it binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strength {
    /// Whatever breaks the rule does not conform.
    Shall,
    /// A recommendation.
    Should,
    /// The text is silent or at odds with itself, so the rule is ours.
    Ruling,
    /// A legal thing that is worth naming.
    Note,
}

impl Strength {
    /// The strength as one lower-case word.
    pub fn name(self) -> &'static str {
        match self {
            Self::Shall => "shall",
            Self::Should => "should",
            Self::Ruling => "ruling",
            Self::Note => "note",
        }
    }
}

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Something legal that is worth naming.
    Note,
    /// The file conforms, but goes against a recommendation or a ruling.
    Warning,
    /// The file does not conform.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// How strongly a rule binds files, or else the kind of program that it binds.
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
    /// The rule binds encoders only.
    Encoder,
    /// The rule binds editors only.
    Editor,
}

impl Level {
    pub(super) fn of(party: Party, strength: Strength) -> Self {
        match (party, strength) {
            (Party::Datastream, Strength::Shall) => Self::Shall,
            (Party::Datastream, Strength::Should) => Self::Should,
            (Party::Datastream, Strength::Ruling) => Self::Ruling,
            (Party::Datastream, Strength::Note) => Self::Note,
            (Party::Decoder, _) => Self::Decoder,
            (Party::Encoder, _) => Self::Encoder,
            (Party::Editor, _) => Self::Editor,
        }
    }

    /// The severity of a finding at this level, if a file can draw one.
    pub fn severity(self) -> Option<Severity> {
        match self {
            Self::Shall => Some(Severity::Error),
            Self::Should | Self::Ruling => Some(Severity::Warning),
            Self::Note => Some(Severity::Note),
            Self::Decoder | Self::Encoder | Self::Editor => None,
        }
    }

    /// The level as one lower-case word.
    pub fn name(self) -> &'static str {
        match self {
            Self::Shall => Strength::Shall.name(),
            Self::Should => Strength::Should.name(),
            Self::Ruling => Strength::Ruling.name(),
            Self::Note => Strength::Note.name(),
            Self::Decoder => Party::Decoder.name(),
            Self::Encoder => Party::Encoder.name(),
            Self::Editor => Party::Editor.name(),
        }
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

/// A strength and the editions that give it. In a list, later entries override earlier ones.
pub(super) type Strengths = &'static [(Strength, Span)];

pub(super) fn strength_in(strengths: Strengths, edition: Edition) -> Option<Strength> {
    let (strength, _) = strengths.iter().rfind(|(_, (first, last))| (*first..=*last).contains(&edition))?;
    Some(*strength)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_later_span_overrides_an_earlier_one() {
        let strengths: Strengths = &[(Strength::Shall, PNG), (Strength::Should, THIRD)];
        assert_eq!(strength_in(strengths, Edition::Second), Some(Strength::Shall));
        assert_eq!(strength_in(strengths, Edition::Third), Some(Strength::Should));
        assert_eq!(strength_in(strengths, Edition::Draft6), None);
    }

    #[test]
    fn no_file_draws_a_finding_from_a_rule_on_programs() {
        for party in [Party::Decoder, Party::Encoder, Party::Editor] {
            let level = Level::of(party, Strength::Shall);
            assert_eq!((level.severity(), level.name()), (None, party.name()));
        }
    }
}
