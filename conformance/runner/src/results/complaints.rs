//! What fails a run besides its cases and a sanitizer's report at exit, in sentences.

use super::{AT_EXIT, CaseResult, Entry, Report, ranked_fault::some_of};
use pngcert_core::verdict::Symptom;
use pngcert_support::text::count;
use std::collections::BTreeMap;

/// What a run, a campaign and a replay say of a program that refuses everything.
pub const REFUSES_EVERYTHING: &str =
    "the program took no input and refuses the basic cases too, so nothing is certified";

impl Report {
    #[doc(hidden)]
    pub fn complaints(&self) -> Vec<String> {
        let mut complaints = self.of_stale_entries();
        complaints.extend(self.of_changed_failures());
        complaints.extend(self.of_new_cases());
        if !self.dropped_claims.is_empty() {
            complaints.push(format!(
                "the baseline was blessed with claims that the program has dropped: {}; restore them, or run with --bless",
                self.dropped_claims.join(" ")
            ));
        }
        if self.has_skipped_whole_suite() {
            complaints.push("every case was skipped, so nothing is certified".into());
        } else if self.refuses_everything() {
            complaints.push(REFUSES_EVERYTHING.into());
        }
        complaints.extend(self.stopped.clone());
        complaints
    }

    fn of_stale_entries(&self) -> Vec<String> {
        let describe = |patterns: &[String], of_one: &str, of_many: &str| match patterns {
            [only] => format!("baseline entry {only} {of_one}; remove it, or run with --bless"),
            _ => {
                let (number, examples) = (patterns.len(), some_of(patterns));
                format!("{number} baseline entries {of_many}: {examples}; remove them, or run with --bless")
            }
        };
        let mut complaints = Vec::new();
        for fault in &self.mended {
            let of_many = format!("of one fault unexpectedly pass ({})", fault.cause);
            complaints.push(describe(&fault.entries, "unexpectedly passes", &of_many));
        }
        let is_unmatched = |entry: &&Entry| entry.matches == 0 && !entry.is_at_exit();
        let unmatched: Vec<_> = self.baseline.iter().filter(is_unmatched).map(|entry| entry.pattern.clone()).collect();
        if !unmatched.is_empty() {
            complaints.push(describe(&unmatched, "matches no case", "match no case"));
        }
        if self.unexpected_passes.iter().any(|pattern| pattern == AT_EXIT) {
            complaints.push(describe(&[AT_EXIT.into()], "unexpectedly passes", ""));
        }
        complaints
    }

    /// One sentence for each way in which known failures have changed.
    fn of_changed_failures(&self) -> Vec<String> {
        let mut changes = BTreeMap::<(Option<Symptom>, Symptom), Vec<(&Entry, &CaseResult)>>::new();
        for entry in &self.baseline {
            if let Some(case) = entry.matching(&self.cases).find(|case| !case.known && entry.has_changed_in(case)) {
                changes.entry((entry.symptom, case.symptom)).or_default().push((entry, case));
            }
        }
        let mut complaints = Vec::new();
        for ((was, now), changed) in changes {
            let (entry, case) = changed[0];
            let was = was.map_or("a wrong answer".into(), |was| format!("\"{was}\""));
            let now = if now.is_death() { format!("a {now}") } else { format!("\"{now}\"") };
            let mut complaint = format!("baseline entry {} is for {was}, and {} is now {now}", entry.pattern, case.id);
            if changed.len() > 1 {
                complaint += &format!("; {} entries have changed in this way", changed.len());
            }
            complaints.push(complaint);
        }
        complaints
    }

    fn of_new_cases(&self) -> Vec<String> {
        let new = self.cases.iter().filter(|case| case.new).count();
        let maybe_new = self.cases.iter().filter(|case| case.maybe_new).count();
        let mut complaints = Vec::new();
        if new > 0 {
            complaints.push(format!(
                "new since the baseline was blessed, and so no regression: {}; mend the program, or run with --bless",
                count(new, "failing case")
            ));
        }
        if maybe_new > 0 {
            complaints.push(format!(
                "the baseline doesn't say which suite it was blessed with, so {} may be new: an earlier suite lacked them",
                count(maybe_new, "failing case")
            ));
        }
        complaints
    }
}
