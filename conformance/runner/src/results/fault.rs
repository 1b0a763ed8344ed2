//! The diagnosis, as a report keeps it.

use super::{CaseResult, Report};
use crate::diagnosis::{self, Cause, Facts, Group, Observation};
use pngcert_codec::{Edition, Level, Rule};
use pngcert_core::{
    case::Suite,
    verdict::{Harm, Symptom, Verdict},
};
use pngcert_forge::Features;
use pngcert_support::text::printable;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

/// The failing cases that one bug is likely to account for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fault {
    /// The worst that any of its cases shows.
    pub harm: Harm,
    /// What its cases have in common, for people.
    pub summary: String,
    /// The id of its smallest case.
    pub smallest: String,
    /// Whether that case's input is valid.
    pub valid: bool,
    /// The id of the rule that the fault is most about.
    pub rule: String,
    /// Whether the baseline lists all of its cases.
    pub known: bool,
    /// How many passing cases the summary is true of too.
    pub passing: usize,
    /// The ids of its cases, in the suite's order.
    pub cases: Vec<String>,
    /// Whether one of its cases was run again in a fresh process.
    #[serde(default)]
    pub probed: bool,
    /// Set if its failures go away in a fresh process: the ids of earlier cases that bring one back, if any were found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub depends_on: Option<Vec<String>>,
}

/// How each case of a suite was made. A report holds only ids, and these give them their meaning.
pub struct CaseFacts {
    edition: Edition,
    facts: HashMap<String, Facts>,
}

impl CaseFacts {
    /// Notes how each case was made, and keeps none of its bytes.
    pub fn of<E>(suite: &Suite<E>) -> Self {
        let facts = suite.cases.iter().map(|case| (case.id.clone(), Facts::of(case))).collect();
        Self { edition: suite.edition, facts }
    }

    pub(super) fn observe(&self, case: &CaseResult) -> Observation {
        // Reports of 0.1.0 hold the program's message only as a part of `actual`, which then stands in for it.
        let has_message = matches!(case.symptom, Symptom::Crash | Symptom::Refused | Symptom::FalseAlarm);
        Observation {
            facts: self.facts.get(&case.id).copied().unwrap_or_else(|| self.guess(case)),
            verdict: case.verdict,
            symptom: case.symptom,
            broken: case.broken.as_deref().and_then(Rule::from_id),
            distortions: case.distortions.clone(),
            message: case.message.clone().or_else(|| has_message.then(|| case.actual.clone())),
            source_line: case.sanitizer.as_ref().and_then(|report| report.source_line.clone()),
        }
    }

    /// Of another release's case we know only what its result says.
    fn guess(&self, case: &CaseResult) -> Facts {
        let rule = Rule::from_id(&case.rule).unwrap_or(Rule::ImageFormats);
        let may_be_broken = case.verdict == Verdict::Fail && rule.level(self.edition) == Some(Level::Shall);
        let is_valid = case.valid.unwrap_or(!may_be_broken);
        Facts { rule, features: Features::default(), has_finding: !is_valid, is_valid, is_random: false }
    }
}

impl Report {
    /// Works out the harm of each failure, the faults and the hints.
    pub(crate) fn diagnose(&mut self, case_facts: &CaseFacts) {
        let mut observations: Vec<_> = self.cases.iter().map(|case| case_facts.observe(case)).collect();
        for (case, it) in self.cases.iter_mut().zip(&observations) {
            (case.harm, case.valid) = it.fails().then(|| (it.harm(), it.facts.is_valid)).unzip();
        }

        let cases = &self.cases;
        let probed = self.fails_alone();
        let fails_alone: Vec<_> = cases.iter().map(|case| probed.get(case.id.as_str()).copied()).collect();
        let groups = diagnosis::groups_given_probes(&mut observations, &fails_alone);
        let fault = |Group { places, harm, cause, passing, typical }: Group| {
            let smallest = *places.iter().min_by_key(|&&place| cases[place].bytes)?;
            Some(Fault {
                harm,
                summary: printable(&cause.to_string()),
                smallest: cases[smallest].id.clone(),
                valid: observations[smallest].facts.is_valid,
                rule: cases[typical].blamed_rule().into(),
                known: places.iter().all(|&place| cases[place].known),
                passing,
                cases: places.iter().map(|&place| cases[place].id.clone()).collect(),
                probed: false,
                depends_on: (cause == Cause::EarlierCase).then(Vec::new),
            })
        };
        self.faults = groups.into_iter().filter_map(fault).collect();
        self.hints = diagnosis::hints(self.decoder.role, &observations);
        self.hints.extend(self.slips());
        self.hints.extend(self.at_exit.hints());
        self.apply_probes();
    }
}
