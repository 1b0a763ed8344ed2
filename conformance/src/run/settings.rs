//! A run in any role.

use super::{
    Baseline, Examiner,
    record::{OnInterrupt, Record},
    selection::select,
};
use crate::{
    Error,
    case::{Case, Shard},
    report::{CaseResult, Makings, Report, Scope},
    role::{Connect, Role, Terms},
    support::{parallel, text::shell_word},
    verdict::Verdict,
};
use pngcert_codec::Edition;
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
        baseline.count_matches(&suite);
        let is_mine = |(index, _): &(usize, _)| self.shard.is_none_or(|shard| shard.has(*index as u64));
        let mine: Vec<_> = selected.iter().copied().enumerate().filter(is_mine).collect();

        let terms = Terms { edition: self.edition, timeout: self.timeout };
        let mut examiners = Examiner::team(connect, self.jobs.min(mine.len()), terms)?;
        let scope = Scope {
            edition: self.edition,
            filters: self.filters.clone(),
            selected: selected.len(),
            shard: self.shard,
            strict: self.strict,
        };
        let mut report = Report::new(scope, examiners[0].claims.clone());
        report.baseline = baseline.entries().cloned().collect();
        let makings = Arc::new(Makings::of(&suite));
        let mut record = Record::new(report, makings.clone(), mine.len(), self.fail_fast, self.on_interrupt.clone());

        let work = |examiner: &mut Examiner<R>, &(index, case): &(usize, &Case<R::Expectation>)| {
            let result = CaseResult::new(index, case, examiner.examine(case), || self.rerun(&case.id));
            (result, case.is_valid(), examiner.gave_up())
        };
        let mut done = 0;
        (self.progress)(done, mine.len() as u64);
        parallel::in_order(&mut examiners, mine.iter(), work, |(mut result, is_valid, gave_up)| {
            result.known = baseline.covers(&result);
            done += 1;
            (self.progress)(done, mine.len() as u64);
            record.add(result, is_valid, gave_up)
        });
        let mut report = record.finish();

        if let Some(path) = &self.baseline {
            if self.bless && report.stopped.is_none() {
                let has_passed = |(result, (_, case)): (&CaseResult, &(_, &Case<_>))| {
                    result.verdict == Verdict::Pass && case.findings.is_empty()
                };
                if report.cases.iter().zip(&mine).any(has_passed) || examiners[0].does_anything() {
                    baseline.bless(&report.cases, self.strict, path)?;
                    report.baseline = baseline.entries().cloned().collect();
                } else {
                    return Err(nothing_to_bless(&report));
                }
            }
        }
        Ok(report.tallied(&makings))
    }

    /// One that is to be blessed need not exist yet.
    fn read_baseline(&self) -> Result<Baseline, Error> {
        match &self.baseline {
            Some(path) if path.exists() || !self.bless => Baseline::read(path),
            None if self.bless => Err(Error::new("there is no baseline to bless")),
            _ => Ok(Baseline::default()),
        }
    }

    fn rerun(&self, id: &str) -> String {
        match &self.command {
            Some(command) => format!("{command} --filter {}", shell_word(id)),
            None => format!(".filter({id:?})"),
        }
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
