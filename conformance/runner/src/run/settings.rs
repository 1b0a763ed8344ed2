//! A run in any role.

use super::{
    Baseline, Instance,
    probing::Prober,
    record::{OnInterrupt, Record},
    selection::select,
};
use crate::results::{CaseFacts, CaseResult, FORMAT, Report, Summary, VERSION};
use pngcert_codec::Edition;
use pngcert_core::{
    case::{Case, Shard},
    role::{Connect, Role, StartOptions},
    verdict::Verdict,
};
use pngcert_protocol::{AtExit, Claims};
use pngcert_support::{Error, parallel, text::shell_word};
use std::{path::PathBuf, sync::Arc, time::Duration};

pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// Told how many of how many cases are done.
pub type Progress = Arc<dyn Fn(u64, u64) + Send + Sync>;

/// All that a run needs besides the program under test.
pub struct Settings {
    pub edition: Edition,
    pub filters: Vec<String>,
    pub jobs: usize,
    pub timeout: Duration,
    pub strict: bool,
    pub baseline: Option<PathBuf>,
    pub bless: bool,
    pub fail_fast: bool,
    pub shard: Option<Shard>,
    /// The command that reruns a case, up to its `--filter`.
    pub command: Option<String>,
    pub progress: Progress,
    pub on_interrupt: Option<OnInterrupt>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            edition: Edition::default(),
            filters: Vec::new(),
            jobs: parallel::default_jobs(),
            timeout: DEFAULT_TIMEOUT,
            strict: false,
            baseline: None,
            bless: false,
            fail_fast: false,
            shard: None,
            command: None,
            progress: Arc::new(|_, _| {}),
            on_interrupt: None,
        }
    }
}

impl Settings {
    pub fn run<R: Role>(&self, connect: &Connect<R>) -> Result<Report, Error> {
        let suite = super::suites::suite::<R>(self.edition);
        let selected = select(&suite, &self.filters)?;
        let mut baseline = self.read_baseline()?;
        baseline.relate_to(&suite);
        let is_mine = |(index, _): &(usize, _)| self.shard.is_none_or(|shard| shard.has(*index as u64));
        let mine: Vec<_> = selected.iter().copied().enumerate().filter(is_mine).collect();

        let mut instances = Instance::start_several(connect, self.jobs.min(mine.len()), self.start_options())?;
        let report = self.empty_report(&instances[0].claims, &baseline, selected.len());
        let case_facts = Arc::new(CaseFacts::of(&suite));
        let mut record = Record::new(report, case_facts.clone(), mine.len(), self);

        // Each instance goes with the last case that its present process answered.
        let mut workers: Vec<_> = instances.iter_mut().map(|instance| (instance, None)).collect();
        let work = |(instance, last): &mut (&mut Instance<R>, Option<usize>), &(index, case): &(usize, &Case<_>)| {
            let judgement = instance.examine(case);
            let before = std::mem::replace(last, (!judgement.died).then_some(index));
            let result = CaseResult::new(index, case, judgement, || self.rerun_after(&[], &case.id));
            (result, before, instance.gave_up.clone())
        };
        let mut previous = vec![None; selected.len()];
        let mut done = 0;
        (self.progress)(done, mine.len() as u64);
        parallel::in_order(&mut workers, mine.iter(), work, |(mut result, before, gave_up)| {
            previous[result.index] = before;
            baseline.label(&mut result, self.strict);
            done += 1;
            (self.progress)(done, mine.len() as u64);
            let is_valid = selected[result.index].is_valid();
            record.add(result, is_valid, gave_up)
        });

        let mut report = record.report();
        let is_complete = report.stopped.is_none() && report.summary.not_run == 0;
        report.refuses_basic_cases = is_complete && report.took_nothing() && instances[0].refuses_basic_cases();
        let path_to_bless = self.baseline.as_ref().filter(|_| self.bless && is_complete);
        let has_passed = |case: &CaseResult| case.verdict == Verdict::Pass && selected[case.index].findings.is_empty();
        if path_to_bless.is_some() && !report.cases.iter().any(has_passed) && !instances[0].does_anything() {
            return Err(nothing_to_bless(&report));
        }
        let can_start_afresh = instances[0].can_start_afresh();
        report.at_exit = Instance::finish(instances);
        report = report.tallied(&case_facts);
        if can_start_afresh {
            Prober { settings: self, connect, selected: &selected, previous: &previous }
                .probe(&mut report, &case_facts);
        }
        // Up to here an interrupt prints the report so far, and from here on none is under way.
        drop(record);

        if let Some(path) = path_to_bless {
            baseline.bless(&report, path)?;
            report.baseline = baseline.entries().cloned().collect();
            report.dropped_claims.clear();
            report = report.tallied(&case_facts);
        }
        Ok(report)
    }

    fn empty_report(&self, claims: &Claims, baseline: &Baseline, selected: usize) -> Report {
        Report {
            format: FORMAT,
            pngcert: VERSION.into(),
            edition: self.edition.name().into(),
            decoder: claims.clone(),
            filters: self.filters.clone(),
            selected,
            shard: self.shard,
            strict: self.strict,
            rerun: self.rerun_in_one_process(),
            success: false,
            stopped: None,
            summary: Summary::default(),
            faults: Vec::new(),
            probes: Vec::new(),
            at_exit: AtExit::default(),
            refuses_basic_cases: false,
            hints: Vec::new(),
            topics: Vec::new(),
            baseline: baseline.entries().cloned().collect(),
            unexpected_passes: Vec::new(),
            mended: Vec::new(),
            dropped_claims: baseline.dropped_claims(claims),
            cases: Vec::new(),
        }
    }

    pub(super) fn start_options(&self) -> StartOptions {
        StartOptions { edition: self.edition, timeout: self.timeout }
    }

    /// One that is to be blessed need not exist yet.
    fn read_baseline(&self) -> Result<Baseline, Error> {
        match &self.baseline {
            Some(path) if path.exists() || !self.bless => Baseline::read(path),
            None if self.bless => Err(Error::new("there is no baseline to bless")),
            _ => Ok(Baseline::default()),
        }
    }

    /// The command that gives one process the earlier cases, and then the case.
    pub(super) fn rerun_after(&self, earlier: &[String], id: &str) -> String {
        self.rerun(!earlier.is_empty(), &[earlier, &[id.into()]].concat())
    }

    /// The command that gives one process all the selected cases.
    pub(super) fn rerun_in_one_process(&self) -> String {
        self.rerun(true, &self.filters)
    }

    /// A command or, for a run from Rust, calls on a `Run`.
    fn rerun(&self, needs_one_process: bool, filters: &[String]) -> String {
        let mut rerun = self.command.clone().unwrap_or_default();
        if needs_one_process {
            rerun += if self.command.is_some() { " --jobs 1" } else { ".jobs(1)" };
        }
        for filter in filters {
            rerun += &match self.command {
                Some(_) => format!(" --filter {}", shell_word(filter)),
                None => format!(".filter({filter:?})"),
            };
        }
        rerun
    }
}

/// A baseline of a program that does nothing would keep CI green for good.
fn nothing_to_bless(report: &Report) -> Error {
    let role = report.decoder.role;
    let first = report.cases.iter().find(|case| case.verdict == Verdict::Fail);
    let example = first.map(|case| format!(" ({}: {})", case.id, case.actual)).unwrap_or_default();
    Error::new(format_args!(
        "refusing to bless: the {role} gives no result for any valid input, even of one pixel{example}. \
         Mend how it is connected first; the baseline is unchanged"
    ))
}
