//! Groups the baseline entries that no longer hold by the fault that they were for.

use super::{CaseFacts, Entry, Report};
use crate::diagnosis;
use pngcert_core::verdict::Verdict;
use serde::{Deserialize, Serialize};

/// A fault that the baseline lists and the program no longer has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mended {
    /// The reason that its entries give or, if they give none, what their cases have in common.
    pub cause: String,
    pub entries: Vec<String>,
}

impl Report {
    /// Entries with the same written reason are one fault. The others are diagnosed as if their cases still failed.
    pub(super) fn mended_faults(&self, case_facts: &CaseFacts) -> Vec<Mended> {
        let stale = self.baseline.iter().filter(|entry| entry.matches > 0 && entry.is_stale(&self.cases));
        let (explained, unexplained): (Vec<_>, Vec<_>) = stale.partition(|entry| entry.is_explained());
        let mut faults = Vec::<Mended>::new();
        for Entry { pattern, reason, .. } in explained {
            match faults.iter_mut().find(|fault| fault.cause == *reason) {
                Some(fault) => fault.entries.push(pattern.clone()),
                None => faults.push(Mended { cause: reason.clone(), entries: vec![pattern.clone()] }),
            }
        }
        faults.extend(self.diagnose_entries(&unexplained, case_facts));
        faults
    }

    fn diagnose_entries(&self, entries: &[&Entry], case_facts: &CaseFacts) -> Vec<Mended> {
        let mut observations: Vec<_> = self.cases.iter().map(|case| case_facts.observe(case)).collect();
        observations.iter_mut().filter(|it| it.fails()).for_each(|it| it.set_aside());
        let mut first_places = Vec::new();
        for entry in entries {
            let places = entry.places(&self.cases);
            for &place in &places {
                observations[place].verdict = Verdict::Fail;
                observations[place].symptom = entry.symptom.unwrap_or_default();
            }
            first_places.extend(places.first().map(|&place| (place, &entry.pattern)));
        }
        let mut faults = Vec::new();
        for group in diagnosis::groups(&observations) {
            let own = first_places.iter().filter(|(place, _)| group.places.contains(place));
            let entries: Vec<_> = own.map(|&(_, pattern)| pattern.clone()).collect();
            if !entries.is_empty() {
                faults.push(Mended { cause: group.cause.to_string(), entries });
            }
        }
        faults
    }
}
