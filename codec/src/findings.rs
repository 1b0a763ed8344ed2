//! What the parser has to say about a file.

use crate::{
    ChunkType, Edition, Level, Limit, Rule, Severity,
    recovery::{is_fatal, spoils_value},
};
use std::{collections::BTreeMap, fmt};

/// How many findings of one rule are listed. Later ones are counted.
const LISTED: u8 = 10;

/// One place where a file meets a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule.
    pub rule: Rule,
    /// Its severity in the edition that was asked for.
    pub severity: Severity,
    /// The file offset of the field at fault, or else of its chunk.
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
        let has_error = self.first(Severity::Error).is_some();
        (has_error || self.limit.is_none()).then_some(!has_error)
    }

    pub(crate) fn first(&self, severity: Severity) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.severity == severity)
    }
}

/// A place in the file.
#[derive(Clone, Copy)]
pub(crate) struct At {
    pub offset: u64,
    pub chunk: Option<ChunkType>,
}

impl At {
    pub fn file(offset: u64) -> Self {
        Self { offset, chunk: None }
    }

    pub fn plus(self, bytes: u64) -> Self {
        Self { offset: self.offset + bytes, ..self }
    }
}

pub(crate) struct Findings {
    pub edition: Edition,
    /// How many errors so far, listed or not, have made their chunk's value unusable.
    pub errors: u64,
    report: Report,
    /// For each rule, how many are listed and where the last one is.
    listed: BTreeMap<Rule, (u8, usize)>,
}

impl Findings {
    pub fn new(edition: Edition) -> Self {
        Self { edition, errors: 0, report: Report::default(), listed: BTreeMap::new() }
    }

    /// Records a finding unless `holds`, and returns `holds`.
    pub fn require(&mut self, holds: bool, rule: Rule, at: At, message: impl FnOnce() -> String) -> bool {
        if !holds {
            self.add(rule, at, message);
        }
        holds
    }

    /// Records a finding, if the edition has the rule.
    pub fn add(&mut self, rule: Rule, at: At, message: impl FnOnce() -> String) {
        let Some(severity) = rule.level(self.edition).and_then(Level::severity) else { return };
        self.errors += u64::from(spoils_value(rule, severity));
        let refuses = self.report.refusal.is_none() && is_fatal(rule, severity, at, self.edition);
        let (listed, last) = self.listed.entry(rule).or_default();
        if *listed >= LISTED && !refuses {
            self.report.findings[*last].repeats += 1;
            return;
        }
        let finding = Finding { rule, severity, offset: at.offset, chunk: at.chunk, message: message(), repeats: 0 };
        if refuses {
            self.report.refusal = Some(finding.clone());
        }
        (*listed, *last) = (*listed + 1, self.report.findings.len());
        self.report.findings.push(finding);
    }

    pub fn has(&self, rule: Rule) -> bool {
        self.listed.contains_key(&rule)
    }

    /// Takes over findings that were held back until their chunks' CRCs were known.
    pub fn absorb(&mut self, other: Findings) {
        for Finding { rule, offset, chunk, message, repeats, .. } in other.report.findings {
            self.add(rule, At { offset, chunk }, || message);
            self.report.findings[self.listed[&rule].1].repeats += repeats;
        }
    }

    pub fn into_report(mut self, limit: Option<Limit>) -> Report {
        self.report.findings.sort_by_key(|finding| finding.offset);
        Report { limit, ..self.report }
    }
}

/// A file's bytes as a short ASCII string that is safe to print.
pub(crate) fn quote(bytes: &[u8]) -> String {
    let shown = &bytes[..bytes.len().min(80)];
    format!("\"{}\"{}", shown.escape_ascii(), if shown.len() < bytes.len() { "..." } else { "" })
}
