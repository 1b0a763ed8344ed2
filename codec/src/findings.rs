//! Collects findings while a file is read.

use crate::{ChunkType, Edition, Finding, Level, Limit, Report, Rule, Severity, meaning, recovery};
use std::collections::BTreeMap;

/// How many findings of one rule are listed. Later ones are counted.
const LISTED: u8 = 10;
/// How many bytes of a file's text a message shows.
const QUOTED: usize = 80;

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

    pub fn minus(self, bytes: u64) -> Self {
        Self { offset: self.offset.saturating_sub(bytes), ..self }
    }
}

/// Whether a finding, in this chunk if in any, makes the reference refuse the image.
type IsFatal = fn(Rule, Severity, Option<ChunkType>) -> bool;

/// The findings of one rule that are in the report.
#[derive(Default)]
struct Listed {
    count: u8,
    /// The index of the latest, which counts those that are not listed.
    latest: usize,
}

pub(crate) struct Findings {
    pub edition: Edition,
    /// How many errors so far, listed or not, have made their chunk's value unusable.
    pub errors: u64,
    is_fatal: IsFatal,
    report: Report,
    listed: BTreeMap<Rule, Listed>,
}

impl Findings {
    pub fn new(edition: Edition) -> Self {
        Self::refusing_by(recovery::is_fatal, edition)
    }

    pub fn refusing_by(is_fatal: IsFatal, edition: Edition) -> Self {
        Self { edition, errors: 0, is_fatal, report: Report::default(), listed: BTreeMap::new() }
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
        if recovery::spoils_value(rule, severity) {
            self.errors += 1;
        }
        let is_refusal = self.report.refusal.is_none() && (self.is_fatal)(rule, severity, at.chunk);
        let listed = self.listed.entry(rule).or_default();
        // The reason for a refusal is always listed.
        if listed.count >= LISTED && !is_refusal {
            self.report.findings[listed.latest].repeats += 1;
            return;
        }
        let finding = Finding { rule, severity, offset: at.offset, chunk: at.chunk, message: message(), repeats: 0 };
        if is_refusal {
            self.report.refusal = Some(finding.clone());
        }
        listed.count += 1;
        listed.latest = self.report.findings.len();
        self.report.findings.push(finding);
    }

    pub fn has(&self, rule: Rule) -> bool {
        self.listed.contains_key(&rule)
    }

    /// Takes over findings that were held back until their chunks' CRCs were known.
    pub fn absorb(&mut self, other: Findings) {
        for Finding { rule, offset, chunk, message, repeats, .. } in other.report.findings {
            self.add(rule, At { offset, chunk }, || message);
            let latest = self.listed[&rule].latest;
            self.report.findings[latest].repeats += repeats;
        }
    }

    pub fn into_report(mut self, limit: Option<Limit>) -> Report {
        self.report.findings.sort_by_key(|finding| finding.offset);
        self.report.findings.iter_mut().chain(&mut self.report.refusal).for_each(meaning::explain);
        Report { limit, ..self.report }
    }
}

/// A file's bytes as a short ASCII string that is safe to print.
pub(crate) fn quote(bytes: &[u8]) -> String {
    let shown = &bytes[..bytes.len().min(QUOTED)];
    let more = if shown.len() < bytes.len() { "..." } else { "" };
    format!("\"{}\"{more}", shown.escape_ascii())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_chunk(kind: &[u8; 4], offset: u64) -> At {
        At { offset, chunk: Some(ChunkType(*kind)) }
    }

    #[test]
    fn findings_past_the_tenth_are_counted_but_a_refusal_is_listed() {
        let mut findings = Findings::new(Edition::Third);
        for offset in 0..25 {
            findings.add(Rule::ChunkCrc, in_chunk(b"tEXt", offset), String::new);
        }
        findings.add(Rule::ChunkCrc, in_chunk(b"IDAT", 99), String::new);
        let report = findings.into_report(None);
        assert_eq!(report.findings.len(), 11);
        assert_eq!(report.findings[9].repeats, 15);
        assert_eq!(report.refusal.unwrap().offset, 99);
    }

    #[test]
    fn an_edition_drops_the_rules_that_it_lacks() {
        let mut findings = Findings::new(Edition::Second);
        findings.add(Rule::CicpMatrix, in_chunk(b"cICP", 33), String::new);
        assert_eq!(findings.into_report(None).findings, []);
    }

    #[test]
    fn a_quotation_is_escaped_and_cut() {
        assert_eq!(quote(b"a\x1b\""), r#""a\x1b\"""#);
        assert_eq!(quote(&[b'a'; 81]), format!("\"{}\"...", "a".repeat(80)));
    }
}
