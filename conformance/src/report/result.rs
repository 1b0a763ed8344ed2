//! The one result of a run, from which every format is made. Its JSON is the stored form.

use super::{
    CaseResult, Entry, Fault, Makings, Summary,
    topic::{self, TopicSummary},
};
use crate::{
    case::Shard,
    exchange::{Claims, Slip},
    support::text::printable,
    verdict::{Symptom, Verdict},
};
use pngcert_codec::Edition;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

pub(super) const FORMAT: u32 = 1;
/// How many different refusals are listed among the skips.
const MOST_REASONS: usize = 8;

/// What a run was asked to do.
pub struct Scope {
    pub edition: Edition,
    pub filters: Vec<String>,
    /// How many cases the filters select, in all shards together.
    pub selected: usize,
    pub shard: Option<Shard>,
    pub strict: bool,
}

/// The result of a [`Run`](crate::Run). `Display` gives the terminal report, and `Serialize` the JSON one.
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
    pub(super) success: bool,
    /// Why the run ended early, if it did.
    pub stopped: Option<String>,
    /// How many cases got each verdict.
    pub summary: Summary,
    /// The failures by their likely causes, worst first. Each failure is in exactly one.
    #[serde(default)]
    pub faults: Vec<Fault>,
    /// Likely slips of the adapter.
    #[serde(default)]
    pub(crate) hints: Vec<Slip>,
    #[serde(default)]
    pub(crate) topics: Vec<TopicSummary>,
    pub(crate) baseline: Vec<Entry>,
    /// The baseline's entries that no case needs any more.
    pub unexpected_passes: Vec<String>,
    /// Each case that ran, in the suite's order.
    pub cases: Vec<CaseResult>,
}

impl Report {
    pub(crate) fn new(scope: Scope, decoder: Claims) -> Self {
        let Scope { edition, filters, selected, shard, strict } = scope;
        Self {
            format: FORMAT,
            pngcert: env!("CARGO_PKG_VERSION").into(),
            edition: edition.name().into(),
            decoder,
            filters,
            selected,
            shard,
            strict,
            success: false,
            stopped: None,
            summary: Summary::default(),
            faults: Vec::new(),
            hints: Vec::new(),
            topics: Vec::new(),
            baseline: Vec::new(),
            unexpected_passes: Vec::new(),
            cases: Vec::new(),
        }
    }

    /// Works out everything that follows from the cases and the baseline.
    #[doc(hidden)]
    pub fn tallied(mut self, makings: &Makings) -> Self {
        let mut known = BTreeSet::new();
        for entry in &self.baseline {
            known.extend(entry.matching(&self.cases).filter(|case| entry.excuses(case)).map(|case| case.index));
        }
        for case in &mut self.cases {
            case.known = known.contains(&case.index);
        }
        self.summary = Summary { not_run: self.summary.not_run, ..Summary::of(&self.cases) };
        self.topics = topic::table(&self.cases);
        self.diagnose(makings);
        self.unexpected_passes = self
            .baseline
            .iter()
            .filter(|entry| entry.is_stale(&self.cases))
            .map(|entry| entry.pattern.clone())
            .collect();
        let has_breach = self.cases.iter().any(|case| case.is_breach(self.strict));
        self.success = !has_breach && !self.is_void() && self.stopped.is_none() && self.unexpected_passes.is_empty();
        self
    }

    /// Whether the whole suite ran and nothing was judged, as with an encoder that refuses everything.
    fn is_void(&self) -> bool {
        self.filters.is_empty() && self.selected > 0 && self.summary.skip == self.selected
    }

    /// Whether nothing failed that the baseline doesn't list, and the baseline lists nothing that passes.
    pub fn is_success(&self) -> bool {
        self.success
    }

    /// The cases that `wanted` picks, by rule in the suite's order, with the smallest file first.
    pub(crate) fn by_rule(&self, wanted: impl Fn(&CaseResult) -> bool) -> Vec<Vec<&CaseResult>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for case in self.cases.iter().filter(|case| wanted(case)) {
            groups.entry(case.blamed_rule()).or_default().push(case);
        }
        let mut groups: Vec<_> = groups.into_values().collect();
        groups.sort_by_key(|group| group[0].index);
        groups.iter_mut().for_each(|group| group.sort_by_key(|case| case.bytes));
        groups
    }

    /// How many cases were skipped for each reason.
    pub(crate) fn skips(&self) -> BTreeMap<&str, usize> {
        let skipped = || self.cases.iter().filter(|case| case.verdict == Verdict::Skip);
        let refusals = skipped().filter(|case| case.symptom == Symptom::Refused);
        let has_many_reasons = refusals.map(|case| &case.actual).collect::<BTreeSet<_>>().len() > MOST_REASONS;
        let mut skips = BTreeMap::new();
        for case in skipped() {
            let reason = match case.symptom {
                Symptom::PastLimit => "large, and past a limit of the program's or the time-out",
                Symptom::Refused if has_many_reasons => "refused, for the reasons that --format json lists",
                _ => &case.actual,
            };
            *skips.entry(reason).or_default() += 1;
        }
        skips
    }

    /// What was tested and what was claimed, as the head of any format.
    pub(crate) fn scope(&self) -> (String, String) {
        let edition = self.edition.parse::<Edition>().map_or("an unknown edition", |edition| edition.title());
        let mut title = format!("{} against the {edition} suite", self.decoder.name);
        if !self.filters.is_empty() {
            title += &format!(", filtered to {}", printable(&self.filters.join(" ")));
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
        let mut complaints: Vec<_> = stale.map(describe).collect();
        for entry in &self.baseline {
            if let Some(case) = entry.matching(&self.cases).find(|case| !case.known && entry.is_outdone_by(case)) {
                let (pattern, id, symptom) = (&entry.pattern, &case.id, case.symptom);
                complaints.push(format!("baseline entry {pattern} is for a wrong answer, and {id} is now a {symptom}"));
            }
        }
        if self.is_void() {
            complaints.push("every case was skipped, so nothing is certified".into());
        }
        complaints.extend(self.stopped.clone());
        complaints
    }

    /// The adapter's slips that its claims and its answers show.
    pub(super) fn slips(&self) -> BTreeSet<Slip> {
        let in_answers = self.cases.iter().flat_map(|case| case.slips.iter().cloned());
        let mut slips: BTreeSet<_> = in_answers.chain(Slip::in_claims(&self.decoder)).collect();
        if !self.may_have_met_a_limit() {
            slips.remove(&Slip::error_for_limit());
        }
        slips
    }

    /// Whether a large input was refused, and not for a fault that small inputs show too.
    fn may_have_met_a_limit(&self) -> bool {
        let slip = Slip::error_for_limit();
        let large: BTreeSet<_> = self.cases.iter().filter(|it| it.slips.contains(&slip)).map(|it| &it.id).collect();
        let others = self.faults.iter().filter(|fault| fault.cases.iter().any(|id| !large.contains(id)));
        let explained: BTreeSet<_> = others.flat_map(|fault| &fault.cases).collect();
        !large.is_subset(&explained)
    }
}
