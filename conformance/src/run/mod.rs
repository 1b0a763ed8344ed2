//! Takes a decoder through the suite.

#[allow(missing_docs)]
mod baseline;
mod examiner;
#[allow(missing_docs)]
mod shard;

pub use {
    baseline::{Baseline, Entry},
    examiner::Examiner,
    shard::Shard,
};

use crate::{
    CaseResult, Decoder, Error, Report,
    decoders::{Connect, in_process},
    suite::{Case, Pattern, Suite},
    support::{
        parallel,
        text::{printable, shell_word},
    },
};
use pngcert_codec::Edition;
use std::{path::PathBuf, sync::Arc, time::Duration};

pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// Told how many of how many cases are done.
pub type Progress = Arc<dyn Fn(u64, u64) + Send + Sync>;

/// One run of the suite against one decoder. The [crate's front page](crate) has an example.
#[must_use]
pub struct Run {
    pub(crate) connect: Connect,
    pub(crate) edition: Edition,
    pub(crate) filters: Vec<String>,
    pub(crate) jobs: usize,
    pub(crate) timeout: Duration,
    pub(crate) strict: bool,
    pub(crate) baseline: Option<PathBuf>,
    pub(crate) bless: bool,
    pub(crate) fail_fast: bool,
    pub(crate) shard: Option<Shard>,
    /// The command that reruns a case, up to its `--filter`.
    pub(crate) command: Option<String>,
    pub(crate) progress: Progress,
}

impl Run {
    /// `make` is called once for each thread, and again after a panic or a hang.
    pub fn new<D: Decoder + 'static>(make: impl Fn() -> D + Send + Sync + 'static) -> Self {
        Self {
            connect: in_process(make),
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

    /// Judges by another edition than the Third.
    pub fn edition(self, edition: Edition) -> Self {
        Self { edition, ..self }
    }

    /// Adds a glob or a prefix of case and rule ids; a whole case id stands for that case alone. With none, every case runs.
    pub fn filter(mut self, pattern: &str) -> Self {
        self.filters.push(pattern.into());
        self
    }

    /// Sets the number of threads. The default is one a core.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Sets the time that one case may take. The default is 10 seconds.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Makes advisories fail too.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Accepts the failures that this file lists, and fails on an entry that no longer holds.
    pub fn baseline(self, path: impl Into<PathBuf>) -> Self {
        Self { baseline: Some(path.into()), ..self }
    }

    /// Rewrites the baseline to match this run, keeping the reasons of the entries that still hold.
    pub fn bless(self, bless: bool) -> Self {
        Self { bless, ..self }
    }

    /// Runs the cases.
    pub fn run(&self) -> Result<Report, Error> {
        let suite = Suite::new(self.edition);
        let selected = self.select(&suite)?;
        let mut baseline = match &self.baseline {
            Some(path) if path.exists() || !self.bless => Baseline::read(path)?,
            None if self.bless => return Err(Error::new("there is no baseline to bless")),
            _ => Baseline::default(),
        };
        baseline.count_matches(&suite);
        let mine: Vec<_> = selected
            .iter()
            .enumerate()
            .filter(|(index, _)| self.shard.is_none_or(|shard| shard.has(*index as u64)))
            .collect();
        let mut examiners = Examiner::team(&self.connect, self.jobs.min(mine.len()), self.timeout, self.edition)?;
        let mut report = Report::new(self, examiners[0].claims.clone(), selected.len());
        let work = |examiner: &mut Examiner, &(index, case): &(usize, &&Case)| {
            (self.result(index, case, examiner), examiner.gave_up())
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
        if let Some(path) = self.baseline.as_ref().filter(|_| self.bless && report.stopped.is_none()) {
            baseline.bless(&report.cases, self.strict, path)?;
        }
        report.baseline = baseline.entries().cloned().collect();
        Ok(report.tallied())
    }

    fn select<'a>(&self, suite: &'a Suite) -> Result<Vec<&'a Case>, Error> {
        let patterns: Vec<_> =
            self.filters.iter().map(|filter| Pattern::filter(filter, suite.case(filter).is_some())).collect();
        let selects = |pattern: &Pattern, case: &Case| pattern.matches(&case.id, case.rule.id());
        if let Some((filter, _)) = self
            .filters
            .iter()
            .zip(&patterns)
            .find(|(_, pattern)| !suite.cases.iter().any(|case| selects(pattern, case)))
        {
            let ids = suite.cases.iter().flat_map(|case| [case.topic(), case.rule.id(), &case.id]);
            let nearest = crate::support::text::nearest(filter, ids);
            return Err(Error::new(format_args!(
                "the filter \"{}\" selects nothing in edition {}{nearest}",
                printable(filter),
                self.edition
            )));
        }
        Ok(suite
            .cases
            .iter()
            .filter(|case| patterns.is_empty() || patterns.iter().any(|pattern| selects(pattern, case)))
            .collect())
    }

    fn result(&self, index: usize, case: &Case, examiner: &mut Examiner) -> CaseResult {
        let rerun = || match &self.command {
            Some(command) => format!("{command} --filter {}", shell_word(&case.id)),
            None => format!(".filter({:?})", case.id),
        };
        CaseResult::new(index, case, examiner.examine(case), rerun)
    }
}
