//! A known failure, as a baseline lists it and a report keeps it.

use super::CaseResult;
use crate::{case::Pattern, verdict::Verdict};
use serde::{Deserialize, Serialize};

/// Starts the reason of an entry that no one has looked at yet.
pub const UNEXPLAINED: &str = "unexplained: ";

/// One line: `[advisory] PATTERN [# reason]`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    pub pattern: String,
    /// Whether the entry covers advisories only, and so wouldn't hide a failure.
    pub advisory: bool,
    pub reason: String,
    /// How many cases of the whole suite the pattern matches.
    pub matches: usize,
}

impl Entry {
    /// The results that the entry speaks of.
    pub fn matching<'a>(&self, results: &'a [CaseResult]) -> impl Iterator<Item = &'a CaseResult> {
        let pattern = Pattern::whole(&self.pattern);
        results.iter().filter(move |result| pattern.matches(&result.id, &result.rule))
    }

    pub fn excuses(&self, verdict: Verdict) -> bool {
        verdict == Verdict::Advisory || (verdict == Verdict::Fail && !self.advisory)
    }

    /// Whether all of the entry's cases ran and none is as bad as it says. One that was skipped shows nothing either way.
    pub fn is_stale(&self, results: &[CaseResult]) -> bool {
        let verdicts: Vec<_> = self.matching(results).map(|result| result.verdict).collect();
        let has_shown = verdicts.is_empty() || verdicts.iter().any(|&verdict| verdict != Verdict::Skip);
        verdicts.len() == self.matches
            && has_shown
            && verdicts.iter().all(|&verdict| verdict < Verdict::failing(self.advisory))
    }

    pub fn is_explained(&self) -> bool {
        !self.reason.is_empty() && !self.reason.starts_with(UNEXPLAINED)
    }
}
