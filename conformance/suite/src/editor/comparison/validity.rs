//! The copy conforms, but for the faults that the original had.

use super::{Agreement, Pair, ParsedFile};
use crate::{equivalence::is_text, writer::conformity};
use pngcert_codec::{Aspect, ChunkType, Finding, Rule, Severity, Subject};
use pngcert_core::verdict::Judgement;
use std::collections::HashSet;

/// What makes a finding on the copy the same as one on the original.
#[derive(PartialEq, Eq, Hash)]
enum Fault {
    OfRule(Rule, Option<ChunkType>),
    /// A bad keyword or character stays the original's in another of the three text chunks, where it may break another rule.
    InText(Aspect, Severity),
}

impl Fault {
    fn of(finding: &Finding) -> Self {
        let Finding { rule, chunk, severity, .. } = *finding;
        let is_content =
            matches!(rule.subject(), Subject::Ancillary(_)) && matches!(rule.aspect(), Aspect::Name | Aspect::Value);
        if is_content && chunk.is_some_and(is_text) {
            Self::InText(rule.aspect(), severity)
        } else {
            Self::OfRule(rule, chunk)
        }
    }
}

pub fn compare(pair: &Pair) -> Agreement {
    // Two files that are no PNG files may break other rules, and neither is the worse for it.
    if let Some(reason) = pair.obstacle(|_| pair.before.is_png() || pair.after.is_png()) {
        return Agreement::not_compared(reason);
    }
    let found = Agreement::of(new_faults(pair));
    match pair.obstacle(ParsedFile::is_within_limits) {
        Some(reason) => found.and(Agreement::not_compared(reason)),
        None => found,
    }
}

/// One for each fault that only the copy has.
pub fn new_faults(pair: &Pair) -> Vec<Judgement> {
    let mut seen: HashSet<_> = pair.before.report.findings.iter().map(Fault::of).collect();
    let new = pair.after.report.findings.iter().filter(|finding| seen.insert(Fault::of(finding)));
    let new = new.filter(|finding| !finding.chunk.is_some_and(|kind| was_unread(pair, kind)));
    new.filter_map(|finding| conformity::of_finding(finding, pair.policy.edition)).collect()
}

/// One error in a chunk hides the next, so an editor that mends a CRC or a chunk's place may bring an old fault to light.
fn was_unread(pair: &Pair, kind: ChunkType) -> bool {
    if kind.is_critical() || !pair.before.has_error_in(|other| other == kind) {
        return false;
    }
    let [old, new] = [pair.before, pair.after].map(|side| {
        let chunks = side.stored.chunks.iter().filter(|chunk| chunk.kind == kind);
        chunks.map(|chunk| &chunk.data).collect::<HashSet<_>>()
    });
    new.is_subset(&old)
}
