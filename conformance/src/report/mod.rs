//! The one result of a run, from which every format is made. Its JSON is the stored form.

#[cfg(feature = "cli")]
pub mod check;
#[cfg(feature = "cli")]
pub mod html;
#[cfg(feature = "cli")]
pub mod junit;
pub mod markdown;
mod merge;
pub mod terminal;

use crate::{
    Claims, Run, Verdict,
    judge::{Evidence, Judgement},
    run::{Entry, Shard},
    suite::Case,
};
use pngcert_codec::Rule;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, fmt};

const FORMAT: u32 = 1;

/// The result of a [`Run`]. `Display` gives the terminal report, and `Serialize` the JSON one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    pub(crate) format: u32,
    pub(crate) pngcert: String,
    pub(crate) edition: String,
    /// What the decoder claimed.
    pub decoder: Claims,
    pub(crate) filters: Vec<String>,
    /// How many cases the filters select, in all shards together.
    pub(crate) selected: usize,
    pub(crate) shard: Option<Shard>,
    pub(crate) strict: bool,
    success: bool,
    /// Why the run ended early, if it did.
    pub stopped: Option<String>,
    /// How many cases got each verdict.
    pub summary: Summary,
    pub(crate) baseline: Vec<Entry>,
    /// The baseline's entries that no case needs any more.
    pub unexpected_passes: Vec<String>,
    /// Each case that ran, in the suite's order.
    pub cases: Vec<CaseResult>,
}

/// Counts of cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Summary {
    pub pass: usize,
    pub fail: usize,
    pub advisory: usize,
    pub skip: usize,
    /// The failures and advisories that the baseline lists.
    pub known: usize,
    /// The cases after an early end.
    pub not_run: usize,
}

/// The verdict on one case.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseResult {
    /// The case's stable id.
    pub id: String,
    /// The id of its rule.
    pub rule: String,
    /// The verdict, which a baseline doesn't change.
    pub verdict: Verdict,
    /// Whether the baseline lists it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub known: bool,
    /// For a failure or an advisory: what was expected.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub expected: String,
    /// What came instead, or why the case was skipped.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub actual: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) symptom: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) clause: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) rerun: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) evidence: Option<Evidence>,
    /// The file's size.
    pub(crate) bytes: usize,
    /// The case's place among those selected.
    pub(crate) index: usize,
}

impl CaseResult {
    pub(crate) fn new(index: usize, case: &Case, judgement: Judgement, rerun: impl FnOnce() -> String) -> Self {
        let Judgement { verdict, symptom, expected, actual, evidence, .. } = judgement;
        let clause = case.rule.clause(case.edition).filter(|_| verdict >= Verdict::Advisory);
        let (clause, rerun) = clause.map(|clause| (clause.to_string(), rerun())).unwrap_or_default();
        let (id, rule, bytes) = (case.id.clone(), case.rule.id().into(), case.bytes.len());
        Self {
            id,
            rule,
            verdict,
            known: false,
            expected,
            actual,
            symptom: symptom.into(),
            clause,
            rerun,
            evidence,
            bytes,
            index,
        }
    }

    /// Whether this case makes the run fail.
    pub(crate) fn is_breach(&self, strict: bool) -> bool {
        !self.known && self.verdict >= Verdict::failing(strict)
    }

    pub(crate) fn statement(&self) -> &'static str {
        Rule::from_id(&self.rule).map_or("", Rule::statement)
    }
}

impl Summary {
    pub(crate) fn of<'a>(cases: impl IntoIterator<Item = &'a CaseResult>) -> Self {
        cases.into_iter().fold(Self::default(), |mut summary, case| {
            *match case.verdict {
                Verdict::Pass => &mut summary.pass,
                Verdict::Skip => &mut summary.skip,
                Verdict::Advisory => &mut summary.advisory,
                Verdict::Fail => &mut summary.fail,
            } += 1;
            summary.known += usize::from(case.known);
            summary
        })
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} pass, {} fail, {} advisory, {} skip", self.pass, self.fail, self.advisory, self.skip)?;
        let extras = [(self.known, "known from the baseline"), (self.not_run, "not run")];
        extras.into_iter().filter(|(count, _)| *count > 0).try_for_each(|(count, what)| write!(f, "; {count} {what}"))
    }
}

impl Report {
    pub(crate) fn new(run: &Run, decoder: Claims, selected: usize) -> Self {
        Self {
            format: FORMAT,
            pngcert: env!("CARGO_PKG_VERSION").into(),
            edition: run.edition.name().into(),
            decoder,
            filters: run.filters.clone(),
            selected,
            shard: run.shard,
            strict: run.strict,
            success: false,
            stopped: None,
            summary: Summary::default(),
            baseline: Vec::new(),
            unexpected_passes: Vec::new(),
            cases: Vec::new(),
        }
    }

    /// Works out everything that follows from the cases and the baseline.
    pub(crate) fn tallied(mut self) -> Self {
        let mut known = std::collections::BTreeSet::new();
        for entry in &self.baseline {
            known.extend(entry.matching(&self.cases).filter(|case| entry.excuses(case.verdict)).map(|case| case.index));
        }
        self.cases.iter_mut().for_each(|case| case.known = known.contains(&case.index));
        self.summary = Summary { not_run: self.summary.not_run, ..Summary::of(&self.cases) };
        self.unexpected_passes = self
            .baseline
            .iter()
            .filter(|entry| entry.is_stale(&self.cases))
            .map(|entry| entry.pattern.clone())
            .collect();
        let has_breach = self.cases.iter().any(|case| case.is_breach(self.strict));
        self.success = !has_breach && self.stopped.is_none() && self.unexpected_passes.is_empty();
        self
    }

    /// Whether nothing failed that the baseline doesn't list, and the baseline lists nothing that passes.
    pub fn is_success(&self) -> bool {
        self.success
    }

    /// The cases that `wanted` picks, by rule in the suite's order, with the smallest file first.
    pub(crate) fn by_rule(&self, wanted: impl Fn(&CaseResult) -> bool) -> Vec<Vec<&CaseResult>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        self.cases.iter().filter(|case| wanted(case)).for_each(|case| groups.entry(&case.rule).or_default().push(case));
        let mut groups: Vec<_> = groups.into_values().collect();
        groups.sort_by_key(|group| group[0].index);
        groups.iter_mut().for_each(|group| group.sort_by_key(|case| case.bytes));
        groups
    }

    /// How many cases were skipped for each reason.
    pub(crate) fn skips(&self) -> BTreeMap<&str, usize> {
        let mut skips = BTreeMap::new();
        for case in self.cases.iter().filter(|case| case.verdict == Verdict::Skip) {
            let reason = if case.actual.contains("large file") {
                "large, and past a limit of the decoder's or the time-out"
            } else {
                &case.actual
            };
            *skips.entry(reason).or_default() += 1;
        }
        skips
    }

    /// What was tested and what was claimed, as the head of any format.
    pub(crate) fn scope(&self) -> (String, String) {
        let edition =
            self.edition.parse::<pngcert_codec::Edition>().map_or("an unknown edition", |edition| edition.title());
        let mut title = format!("{} against the {edition} suite", self.decoder.name);
        if !self.filters.is_empty() {
            title += &format!(", filtered to {}", crate::support::text::printable(&self.filters.join(" ")));
        }
        title.extend(self.shard.map(|shard| format!(", shard {}/{}", shard.index, shard.count)));
        let claims: Vec<_> = self.decoder.supports.iter().map(String::as_str).collect();
        (title, if claims.is_empty() { "none".into() } else { claims.join(" ") })
    }

    /// What fails the run besides its cases.
    pub(crate) fn complaints(&self) -> Vec<String> {
        let stale = self.baseline.iter().filter(|entry| self.unexpected_passes.contains(&entry.pattern));
        let describe = |entry: &Entry| {
            let what = if entry.matches == 0 { "matches no case" } else { "unexpectedly passes" };
            format!("baseline entry {} {what}; remove it, or run with --bless", entry.pattern)
        };
        stale.map(describe).chain(self.stopped.clone()).collect()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&terminal::render(self, false))
    }
}
