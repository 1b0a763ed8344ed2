//! What the parser has to say about a file.

use crate::{ChunkType, Limit, Rule, Severity};
use std::fmt;

/// One place where a file meets a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule.
    pub rule: Rule,
    /// Its severity in the edition that was asked for.
    pub severity: Severity,
    /// The file offset of the field that is wrong, or else that of its chunk.
    pub offset: u64,
    /// The chunk, if the finding is in one.
    pub chunk: Option<ChunkType>,
    /// What was found and what is allowed, in printable ASCII.
    pub message: String,
    /// How many more findings of this rule were counted and not listed.
    pub repeats: u64,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(chunk) = self.chunk {
            write!(f, "{chunk} ")?;
        }
        write!(f, "at byte {}: {}", self.offset, self.message)?;
        if self.repeats > 0 {
            write!(f, " (and {} more)", self.repeats)?;
        }
        write!(f, " [{}]", self.rule)
    }
}

/// The outcome of reading a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The findings, by offset.
    pub findings: Vec<Finding>,
    /// The limit that kept part of the file from being checked, if any did.
    pub limit: Option<Limit>,
    /// The first finding that leaves the image impossible or unsafe to decode.
    pub refusal: Option<Finding>,
}

impl Report {
    /// Whether the file conforms: `None` if it showed no error but a limit cut the check short.
    pub fn valid(&self) -> Option<bool> {
        match (self.first(Severity::Error), self.limit) {
            (Some(_), _) => Some(false),
            (None, Some(_)) => None,
            (None, None) => Some(true),
        }
    }

    pub(crate) fn first(&self, severity: Severity) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.severity == severity)
    }
}
