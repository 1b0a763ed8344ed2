//! A known failure, as a baseline lists it and a report keeps it.

use super::{AT_EXIT, CaseResult};
use pngcert_core::{
    case::Pattern,
    verdict::{Symptom, Verdict},
};
use serde::{Deserialize, Serialize};

/// Starts the reason of an entry that no one has looked at yet.
pub const UNEXPLAINED: &str = "unexplained: ";

/// One line: `[advisory] PATTERN [no-crash | SYMPTOM] [# reason]`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    pub pattern: String,
    /// Whether the entry covers advisories only, and so wouldn't hide a failure.
    pub advisory: bool,
    /// Whether it covers wrong answers only, and so wouldn't hide a crash or a hang.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub no_crash: bool,
    /// How the case failed when it was blessed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub symptom: Option<Symptom>,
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

    /// The places of those results.
    pub fn places(&self, results: &[CaseResult]) -> Vec<usize> {
        let pattern = Pattern::whole(&self.pattern);
        (0..results.len()).filter(|&place| pattern.matches(&results[place].id, &results[place].rule)).collect()
    }

    /// Whether the entry is for a sanitizer's report at exit, and not for any case.
    pub fn is_at_exit(&self) -> bool {
        self.pattern == AT_EXIT
    }

    pub fn speaks_of(&self, result: &CaseResult) -> bool {
        Pattern::whole(&self.pattern).matches(&result.id, &result.rule)
    }

    pub fn excuses(&self, result: &CaseResult) -> bool {
        match result.verdict {
            Verdict::Advisory => true,
            Verdict::Fail => !self.advisory && !self.has_changed_in(result),
            _ => false,
        }
    }

    /// Whether the result fails in a way that the entry doesn't cover. An entry for a crash or a hang covers any failure:
    /// none is worse, and a bug in memory may crash on one run and give wrong pixels on the next.
    pub fn has_changed_in(&self, result: &CaseResult) -> bool {
        let is_another_way = match self.symptom {
            Some(symptom) => !symptom.is_death() && symptom != result.symptom,
            None => self.no_crash && result.symptom.is_death(),
        };
        result.verdict == Verdict::Fail && is_another_way
    }

    /// Whether all of its cases ran, and now fail in another way.
    pub fn is_superseded(&self, results: &[CaseResult]) -> bool {
        self.matches > 0 && self.matching(results).filter(|result| self.has_changed_in(result)).count() == self.matches
    }

    /// Whether all of the entry's cases ran and none is as bad as it says. One that was skipped shows nothing either way.
    pub fn is_stale(&self, results: &[CaseResult]) -> bool {
        if self.is_at_exit() || self.matching(results).any(|result| result.symptom.was_once_a_failure()) {
            return false;
        }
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
