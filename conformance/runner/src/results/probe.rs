//! A further trial of a failing case, as a report keeps it. Probes change no verdict and no count.

use super::Report;
use pngcert_core::verdict::Verdict;
use pngcert_protocol::Slip;
use pngcert_support::text::count;
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};

/// One case, run again in a fresh process.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Probe {
    pub case: String,
    /// The cases that the process was given first, in order.
    pub after: Vec<String>,
    pub verdict: Verdict,
    /// The command that repeats the trial.
    pub rerun: String,
}

impl Probe {
    pub fn fails(&self) -> bool {
        self.verdict == Verdict::Fail
    }

    /// Whether this shows which earlier cases a failure depends on.
    pub fn names_earlier_cases(&self) -> bool {
        self.fails() && !self.after.is_empty()
    }
}

/// "a/b", "a/b and c/d", or "7 cases from a/b on".
pub fn earlier_cases(ids: &[String]) -> String {
    match ids {
        [first, _, _, _, ..] => format!("{} from {first} on", count(ids.len(), "case")),
        _ => ids.join(" and "),
    }
}

impl Report {
    /// For each case that was run alone in a fresh process, whether it failed there too.
    pub(crate) fn fails_alone(&self) -> HashMap<&str, bool> {
        let alone = self.probes.iter().filter(|probe| probe.after.is_empty());
        alone.map(|probe| (probe.case.as_str(), probe.fails())).collect()
    }

    /// Notes on each fault what the probes showed of it.
    pub(crate) fn apply_probes(&mut self) {
        let mut findings = Vec::new();
        for ranked in self.ranked_faults() {
            let probes_of = |id: &str| self.probes.iter().filter(|probe| probe.case == id).collect::<Vec<_>>();
            // The last probe of a case is the most telling: the search for earlier cases follows the trial alone.
            let probe = ranked.cases.iter().find_map(|case| probes_of(&case.id).pop());
            findings.push((ranked.number - 1, probe.cloned()));
        }
        // Shards each probe their own faults. Where all of those held, one probe for each fault says as much.
        if self.probes.iter().all(Probe::fails) {
            self.probes = findings.iter().filter_map(|(_, probe)| probe.clone()).collect();
        }
        for (place, probe) in findings {
            self.faults[place].probed = probe.is_some();
            if let Some(probe) = probe.filter(|_| self.faults[place].depends_on.is_some()) {
                self.blame_earlier_cases(place, probe);
            }
        }
    }

    fn blame_earlier_cases(&mut self, place: usize, probe: Probe) {
        let fault = &mut self.faults[place];
        // No rule is nearer to this cause than another, so the fault goes by the case that is shown.
        if let Some(lead) = self.cases.iter().find(|case| case.id == probe.case) {
            fault.rule = lead.blamed_rule().into();
        }
        let goes_away = format!("{} fails in the run, but not in a fresh process", probe.case);
        let (text, rerun) = if probe.names_earlier_cases() {
            let earlier = earlier_cases(&probe.after);
            fault.summary = format!("state left over from an earlier case, such as {earlier}");
            fault.depends_on = Some(probe.after);
            let advice = "Look for state that the program or its adapter keeps from one input to the next";
            (format!("{goes_away}. It fails again after {earlier}. {advice}."), probe.rerun)
        } else {
            let advice = "Look for state that is kept between inputs, uninitialised memory or a tight time-out";
            (format!("{goes_away}, and no earlier case was found that brings it back. {advice}."), self.rerun.clone())
        };
        // A command that runs one of these cases alone would pass.
        let ids: HashSet<_> = fault.cases.iter().collect();
        for case in self.cases.iter_mut().filter(|case| ids.contains(&case.id)) {
            case.rerun.clone_from(&rerun);
        }
        self.hints.push(Slip { id: "depends-on-earlier-case".into(), text });
    }
}
