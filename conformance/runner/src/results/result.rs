//! The one result of a run, from which every format is made. Its JSON is the stored form.

use super::{
    AT_EXIT, AtExit, CaseFacts, CaseResult, Entry, Fault, Probe, Summary,
    mended::Mended,
    mostly_skipped,
    topic::{self, TopicSummary},
};
use pngcert_codec::Edition;
use pngcert_core::{
    case::Shard,
    verdict::{Symptom, Verdict},
};
use pngcert_protocol::{Claims, Slip};
use pngcert_support::{
    Error,
    groups::{counted, grouped},
    text::printable,
};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

pub(crate) const FORMAT: u32 = 1;
/// The version of pngcert.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
/// How many different refusals are listed among the skips.
const MOST_REASONS: usize = 8;

/// The result of a [`Run`](pngcert::Run). `Display` gives the terminal report, and `Serialize` the JSON one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    pub(crate) format: u32,
    #[doc(hidden)]
    pub pngcert: String,
    pub(crate) edition: String,
    /// What the decoder claimed.
    pub decoder: Claims,
    pub(crate) filters: Vec<String>,
    /// How many cases the filters select, in all shards together.
    pub(crate) selected: usize,
    pub(crate) shard: Option<Shard>,
    #[doc(hidden)]
    pub strict: bool,
    /// The command that repeats the run in one process.
    #[serde(default)]
    pub(crate) rerun: String,
    pub(crate) success: bool,
    /// Why the run ended early, if it did.
    pub stopped: Option<String>,
    /// How many cases got each verdict.
    pub summary: Summary,
    /// The failures by their likely causes, worst first. Each failure is in exactly one.
    #[serde(default)]
    pub faults: Vec<Fault>,
    /// Further trials of the faults' cases.
    #[serde(default)]
    pub(crate) probes: Vec<Probe>,
    #[serde(default, skip_serializing_if = "AtExit::is_clean")]
    #[doc(hidden)]
    pub at_exit: AtExit,
    /// Whether the program took none of the run's cases, was then given its role's basic ones, and refused them all.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) refuses_basic_cases: bool,
    /// Likely slips of the adapter.
    #[serde(default)]
    #[doc(hidden)]
    pub hints: Vec<Slip>,
    #[serde(default)]
    #[doc(hidden)]
    pub topics: Vec<TopicSummary>,
    pub(crate) baseline: Vec<Entry>,
    /// The baseline's entries that no case needs any more.
    pub unexpected_passes: Vec<String>,
    /// Those of them that match cases, by the fault that they were for.
    #[serde(default)]
    pub(crate) mended: Vec<Mended>,
    /// The claims that the baseline records and the program no longer makes.
    #[serde(default)]
    pub dropped_claims: Vec<String>,
    /// Each case that ran, in the suite's order.
    pub cases: Vec<CaseResult>,
}

impl Report {
    /// Works out everything that follows from the cases and the baseline.
    #[doc(hidden)]
    pub fn tallied(mut self, case_facts: &CaseFacts) -> Self {
        let mut known = BTreeSet::new();
        for entry in &self.baseline {
            known.extend(entry.matching(&self.cases).filter(|case| entry.excuses(case)).map(|case| case.index));
        }
        for case in &mut self.cases {
            case.known = known.contains(&case.index);
            case.new &= !case.known;
            case.maybe_new &= !case.known;
        }
        self.summary = Summary { not_run: self.summary.not_run, ..Summary::of(&self.cases) };
        self.topics = topic::table(&self.cases);
        self.diagnose(case_facts);
        let stale = self.baseline.iter().filter(|entry| self.has_outlived(entry));
        self.unexpected_passes = stale.map(|entry| entry.pattern.clone()).collect();
        self.mended = self.mended_faults(case_facts);

        let has_breach = self.cases.iter().any(|case| case.is_breach(self.strict)) || self.fails_at_exit();
        let is_void = self.has_skipped_whole_suite() || self.refuses_everything();
        let baseline_holds = self.unexpected_passes.is_empty() && self.dropped_claims.is_empty();
        self.success = !has_breach && !is_void && self.stopped.is_none() && baseline_holds;
        self
    }

    /// Whether the run shows that a baseline entry is no longer needed.
    pub(crate) fn has_outlived(&self, entry: &Entry) -> bool {
        if !entry.is_at_exit() {
            return entry.is_stale(&self.cases);
        }
        // Any case may be the one that leaks, and a process that dies takes its leaks with it.
        let is_whole_suite = self.filters.is_empty() && self.cases.len() == self.selected;
        let has_died = self.cases.iter().any(|case| case.symptom.is_death() || case.symptom == Symptom::PastLimit);
        is_whole_suite && !has_died && !self.at_exit.has_report()
    }

    /// Whether a sanitizer reported at exit, and the baseline doesn't excuse that.
    #[doc(hidden)]
    pub fn fails_at_exit(&self) -> bool {
        self.at_exit.has_report() && !self.baseline.iter().any(Entry::is_at_exit)
    }

    pub(super) fn has_skipped_whole_suite(&self) -> bool {
        self.filters.is_empty() && self.selected > 0 && self.summary.skip == self.selected
    }

    /// Whether no case got an answer that could be judged.
    pub(crate) fn took_nothing(&self) -> bool {
        self.cases.iter().all(|case| case.verdict == Verdict::Skip || case.symptom.is_death())
    }

    pub(super) fn refuses_everything(&self) -> bool {
        self.refuses_basic_cases && self.took_nothing()
    }

    #[doc(hidden)]
    pub fn skip_note(&self) -> Option<String> {
        mostly_skipped(self.summary.skip as u64, self.cases.len() as u64)
    }

    /// The counts, and what else the last line of a report has to say.
    #[doc(hidden)]
    pub fn totals(&self) -> String {
        let mut totals = self.summary.to_string();
        if self.at_exit.has_report() {
            let standing = if self.fails_at_exit() { "" } else { ", known" };
            totals += &format!("; a sanitizer's report ({AT_EXIT}{standing})");
        }
        totals + &self.skip_note().unwrap_or_default()
    }

    /// Whether nothing failed that the baseline doesn't list, and the baseline lists nothing that passes.
    pub fn is_success(&self) -> bool {
        self.success
    }

    /// The cases that `wanted` picks, by rule in the suite's order, with the smallest file first.
    #[doc(hidden)]
    pub fn by_rule(&self, wanted: impl Fn(&CaseResult) -> bool) -> Vec<Vec<&CaseResult>> {
        let cases = self.cases.iter().filter(|case| wanted(case));
        let mut groups: Vec<_> = grouped(cases, |&case| case.blamed_rule()).into_values().collect();
        groups.sort_by_key(|group| group[0].index);
        groups.iter_mut().for_each(|group| group.sort_by_key(|case| case.bytes));
        groups
    }

    /// How many cases were skipped for each reason.
    #[doc(hidden)]
    pub fn skips(&self) -> BTreeMap<&str, usize> {
        let skipped = || self.cases.iter().filter(|case| case.verdict == Verdict::Skip);
        let refusals = skipped().filter(|case| case.symptom == Symptom::Refused);
        let has_many_reasons = refusals.map(|case| &case.actual).collect::<BTreeSet<_>>().len() > MOST_REASONS;
        counted(skipped().map(|case| match case.symptom {
            Symptom::PastLimit => "large, and past a limit of the program's or the time-out",
            Symptom::Refused if has_many_reasons => "refused, for the reasons that --format json lists",
            _ => &case.actual,
        }))
    }

    #[doc(hidden)]
    pub fn edition(&self) -> Result<Edition, Error> {
        self.edition.parse().map_err(Error::new)
    }

    /// What was tested and what was claimed, as the head of any format.
    #[doc(hidden)]
    pub fn scope(&self) -> (String, String) {
        let edition = self.edition().map_or("an unknown edition", |edition| edition.title());
        let mut title = format!("{} against the {edition} suite", self.decoder.name);
        if !self.filters.is_empty() {
            title += &format!(", filtered to {}", printable(&self.filters.join(" ")));
        }
        title.extend(self.shard.map(|shard| format!(", shard {}/{}", shard.index, shard.count)));
        let claims: Vec<_> = self.decoder.supports.iter().map(String::as_str).collect();
        (title, if claims.is_empty() { "none".into() } else { claims.join(" ") })
    }

    /// The adapter's slips that its claims and its answers show.
    pub(super) fn slips(&self) -> BTreeSet<Slip> {
        let in_answers = self.cases.iter().flat_map(|case| case.slips.iter().cloned());
        let mut slips: BTreeSet<_> = in_answers.chain(Slip::in_claims(&self.decoder)).collect();
        if !self.may_have_met_a_limit() {
            slips.retain(|slip| !is_error_for_limit(slip));
        }
        slips
    }

    /// Whether a large input was refused, and not for a fault that small inputs show too.
    fn may_have_met_a_limit(&self) -> bool {
        let large: BTreeSet<_> =
            self.cases.iter().filter(|it| it.slips.iter().any(is_error_for_limit)).map(|it| &it.id).collect();
        let others = self.faults.iter().filter(|fault| fault.cases.iter().any(|id| !large.contains(id)));
        let explained: BTreeSet<_> = others.flat_map(|fault| &fault.cases).collect();
        !large.is_subset(&explained)
    }
}

fn is_error_for_limit(slip: &Slip) -> bool {
    slip.id == Slip::error_for_limit().id
}
