//! Checks that the codec reads a case as it was made.

use super::Case;
use pngcert_codec::{Reader, Report, Rule};
use std::collections::BTreeSet;

/// What a check made of a file. A codec in another process can supply this too.
pub struct CheckResult {
    pub valid: Option<bool>,
    /// Each finding's rule and message.
    pub findings: Vec<(Rule, String)>,
    /// The limit that cut the check short.
    pub limit: Option<String>,
}

impl CheckResult {
    fn lines(&self) -> Vec<String> {
        self.findings.iter().map(|(rule, message)| format!("{message} [{rule}]")).collect()
    }
}

impl From<Report> for CheckResult {
    fn from(report: Report) -> Self {
        Self {
            valid: report.valid(),
            limit: report.limit.map(|limit| limit.to_string()),
            findings: report.findings.into_iter().map(|finding| (finding.rule, finding.message)).collect(),
        }
    }
}

/// How the codec's findings differ from those that the case names, if they do. Its twin has to be valid, too.
pub fn misreading(case: &Case, reader: &mut Reader) -> Option<String> {
    let mut read = |file: &[u8]| CheckResult::from(reader.check(file).expect("a slice can be read"));
    let twin = case.expectation.twin.as_deref().map(&mut read);
    misreading_by(case, &read(&case.bytes), twin.as_ref())
}

/// The same, from the readings of the case's file and of its twin.
pub fn misreading_by(case: &Case, file: &CheckResult, twin: Option<&CheckResult>) -> Option<String> {
    // Which chunks are unknown depends on the edition, so that note counts only where it is the point.
    let counts = |rule: &Rule| *rule != Rule::ChunkUnknown || case.rule == *rule;
    let found: BTreeSet<Rule> = file.findings.iter().map(|(rule, _)| *rule).filter(counts).collect();
    if found != case.findings.iter().copied().collect() {
        return Some(format!("{} names {:?}, but the codec finds {:?}", case.id, case.findings, file.lines()));
    }
    if let Some(limit) = &file.limit {
        return Some(format!("the codec stops short of the end of {}: {limit}", case.id));
    }
    let twin = twin?;
    let is_sound = twin.valid == Some(true) && twin.findings.iter().all(|(rule, _)| *rule != case.rule);
    (!is_sound).then(|| format!("the twin of {} is not valid: {:?}", case.id, twin.lines()))
}
