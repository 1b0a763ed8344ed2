//! A run in any role.

use super::{Baseline, Examiner, selection::select};
use crate::{
    Error,
    case::{Case, Shard},
    report::{CaseResult, Report, Scope},
    role::{Connect, Role, Terms},
    support::{parallel, text::shell_word},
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
        }
    }
}

impl Settings {
    pub fn run<R: Role>(&self, connect: &Connect<R>) -> Result<Report, Error> {
        let suite = R::suite(self.edition);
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
        let work = |examiner: &mut Examiner<R>, &(index, case): &(usize, &Case<R::Expectation>)| {
            let result = CaseResult::new(index, case, examiner.examine(case), || self.rerun(&case.id));
            (result, examiner.gave_up())
        };
        parallel::in_order(&mut examiners, mine.iter(), work, |(mut result, gave_up)| {
            result.known = baseline.covers(&result);
            let stops = self.fail_fast && result.is_breach(self.strict);
            report.stopped = gave_up.or(stops.then(|| "stopped at the first failure".into()));
            report.cases.push(result);
            (self.progress)(report.cases.len() as u64, mine.len() as u64);
            report.stopped.is_none()
        });
        report.summary.not_run = mine.len() - report.cases.len();

        if let Some(path) = &self.baseline {
            if self.bless && report.stopped.is_none() {
                baseline.bless(&report.cases, self.strict, path)?;
            }
        }
        report.baseline = baseline.entries().cloned().collect();
        Ok(report.tallied())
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
