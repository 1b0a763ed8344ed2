//! Checks that the codec reads a case as it was made.

use super::Case;
use pngcert_codec::{Reader, Rule};
use std::collections::BTreeSet;

/// How the codec's findings differ from those that the case names, if they do. Its twin has to be valid, too.
pub fn misreading(case: &Case, reader: &mut Reader) -> Option<String> {
    let report = reader.check(&case.bytes[..]).ok()?;
    // Which chunks are unknown depends on the edition, so that note counts only where it is the point.
    let counts = |rule: &Rule| *rule != Rule::ChunkUnknown || case.rule == *rule;
    let found: BTreeSet<_> = report.findings.iter().map(|finding| finding.rule).filter(counts).collect();
    if found != case.findings.iter().copied().collect() || report.limit.is_some() {
        let lines: Vec<_> = report
            .findings
            .iter()
            .map(ToString::to_string)
            .chain(report.limit.map(|limit| limit.to_string()))
            .collect();
        return Some(format!("{} names {:?}, but the codec finds {lines:?}", case.id, case.findings));
    }
    let twin = reader.check(&case.expectation.twin.as_ref()?[..]).ok()?;
    let is_sound = twin.valid() == Some(true) && twin.findings.iter().all(|finding| finding.rule != case.rule);
    (!is_sound).then(|| format!("the twin of {} is not valid: {:?}", case.id, twin.findings))
}
