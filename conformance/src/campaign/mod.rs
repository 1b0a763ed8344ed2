//! Random cases against any decoder, with each distinct find shrunk and saved.

mod find;
pub mod folder;
mod triage;

pub use find::Find;

use crate::{
    Decoder, Error, Verdict,
    cases::random::Recipe,
    decoders::{Connect, in_process},
    run::{DEFAULT_TIMEOUT, Examiner, Progress, Shard},
    support::parallel,
};
use folder::Tally;
use pngcert_codec::Edition;
use std::{
    path::PathBuf,
    sync::Arc,
    time::{Duration, Instant},
};
use triage::Triage;

/// A campaign stops here: a decoder with more faults than this has enough to go on with.
const MOST_FINDS: usize = 100;

pub struct Campaign {
    pub connect: Connect,
    pub edition: Edition,
    pub seed: u64,
    /// Counted over all shards together.
    pub cases: Option<u64>,
    pub time: Option<Duration>,
    pub jobs: usize,
    pub shard: Option<Shard>,
    pub timeout: Duration,
    /// The least verdict that makes a find.
    pub threshold: Verdict,
    pub most_finds: usize,
    pub out: PathBuf,
    /// Told how many cases have run, and how many finds there are.
    pub progress: Progress,
}

impl Campaign {
    pub fn new<D: Decoder + 'static>(make: impl Fn() -> D + Send + Sync + 'static, out: PathBuf) -> Self {
        Self::connecting(in_process(make), out)
    }

    pub(crate) fn connecting(connect: Connect, out: PathBuf) -> Self {
        let (jobs, timeout) = (parallel::default_jobs(), DEFAULT_TIMEOUT);
        let (edition, threshold, most_finds, progress) =
            (Edition::default(), Verdict::Fail, MOST_FINDS, Arc::new(|_, _| {}));
        Self {
            connect,
            edition,
            seed: 0,
            cases: None,
            time: None,
            jobs,
            shard: None,
            timeout,
            threshold,
            most_finds,
            out,
            progress,
        }
    }

    /// Results are taken in the order of the cases, so the number of jobs changes nothing but the speed.
    pub fn run(&self) -> Result<(Tally, Vec<Find>), Error> {
        let mut examiners = Examiner::team(&self.connect, self.jobs, self.timeout, self.edition)?;
        std::fs::create_dir_all(&self.out).map_err(Error::io("make", &self.out))?;
        Tally::forget(&self.out)?;
        let (start, mut triage, mut error) = (Instant::now(), Triage::new(self), None);
        let mut tally = Tally::new(&examiners[0].claims.name, self.edition, self.seed, self.shard);
        let (first, step) = self.shard.map_or((0, 1), |shard| (shard.index - 1, shard.count));
        let indices = (first..self.cases.unwrap_or(u64::MAX))
            .step_by(step as usize)
            .take_while(|_| self.time.is_none_or(|time| start.elapsed() < time));
        let work = |examiner: &mut Examiner, index: u64| {
            let recipe = Recipe::numbered(self.seed, index);
            let case = recipe.case(self.edition);
            let judgement = examiner.examine(&case);
            (
                (judgement.verdict >= self.threshold).then(|| Box::new((index, recipe, case, judgement))),
                examiner.gave_up(),
            )
        };
        parallel::in_order(&mut examiners, indices, work, |(failure, gave_up)| {
            tally.cases += 1;
            if let Some(failure) = failure {
                let (index, recipe, case, judgement) = *failure;
                error = triage.take(index, recipe, case, judgement).err();
            }
            (self.progress)(tally.cases, triage.finds.len() as u64);
            tally.stopped = gave_up
                .or((triage.finds.len() >= self.most_finds).then(|| format!("stopped at find {}", self.most_finds)));
            error.is_none() && tally.stopped.is_none()
        });
        error.map_or(Ok(()), Err)?;
        tally.hits = triage.finds.iter().map(|known| (known.find.name.clone(), known.hits)).collect();
        tally.save(&self.out)?;
        Ok((tally, triage.finds.into_iter().map(|known| known.find).collect()))
    }
}
