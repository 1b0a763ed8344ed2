//! Runs numbered random cases until their number or the time is up.

use super::{
    Find, Tally,
    triage::{Failure, Triage},
};
use crate::{
    Error,
    case::Shard,
    role::{Connect, Expectation, Recipe, Role, Terms},
    roles::decoder::{Decoder, Decoding},
    run::{DEFAULT_TIMEOUT, Deadline, Examiner, Progress},
    support::parallel,
    testee::in_process,
    verdict::Verdict,
};
use pngcert_codec::Edition;
use std::{path::PathBuf, sync::Arc, time::Duration};

/// A campaign stops here: a program with more faults than this has enough to go on with.
const MOST_FINDS: usize = 100;

type Finds<R> = Vec<Find<<R as Role>::Expectation>>;

pub struct Campaign<R: Role = Decoding> {
    pub connect: Connect<R>,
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
        Self::connecting(in_process(move |_| make()), out)
    }
}

impl<R: Role> Campaign<R> {
    pub fn connecting(connect: Connect<R>, out: PathBuf) -> Self {
        Self {
            connect,
            edition: Edition::default(),
            seed: 0,
            cases: None,
            time: None,
            jobs: parallel::default_jobs(),
            shard: None,
            timeout: DEFAULT_TIMEOUT,
            threshold: Verdict::Fail,
            most_finds: MOST_FINDS,
            out,
            progress: Arc::new(|_, _| {}),
        }
    }

    /// Results are taken in the order of the cases, so the number of jobs changes nothing but the speed.
    pub fn run(&self) -> Result<(Tally, Finds<R>), Error> {
        let terms = Terms { edition: self.edition, timeout: self.timeout };
        let deadline = Deadline::after(self.time, self.timeout);
        let mut examiners = Examiner::team(&self.connect, self.jobs, terms)?;
        for examiner in &mut examiners {
            examiner.deadline = deadline.clone();
        }
        std::fs::create_dir_all(&self.out).map_err(Error::io("make", &self.out))?;
        Tally::forget(&self.out)?;
        let name = &examiners[0].claims.name.clone();
        let mut tally = Tally::new(R::Expectation::OWNER, name, self.edition, self.seed, self.shard);
        let mut triage =
            Triage::new(&self.connect, terms, deadline.clone(), name, self.threshold, self.seed, &self.out);

        let work = |examiner: &mut Examiner<R>, index: u64| {
            let failure = Failure::of(R::Recipe::numbered(self.seed, index), examiner, self.edition, self.threshold);
            (index, failure.map(Box::new), examiner.gave_up())
        };
        let mut saved = Ok(());
        parallel::in_order(&mut examiners, self.indices(deadline), work, |(index, failure, gave_up)| {
            tally.cases += 1;
            if let Some(failure) = failure {
                saved = triage.take(index, *failure);
            }
            (self.progress)(tally.cases, triage.finds.len() as u64);
            let has_enough = triage.finds.len() >= self.most_finds;
            tally.stopped = gave_up.or(has_enough.then(|| format!("stopped at find {}", self.most_finds)));
            saved.is_ok() && tally.stopped.is_none()
        });
        saved?;

        tally.hits = triage.finds.iter().map(|known| (known.find.name.clone(), known.hits)).collect();
        tally.save(&self.out)?;
        Ok((tally, triage.finds.into_iter().map(|known| known.find).collect()))
    }

    /// The numbers of this shard's cases, for as long as there is time. A slow start still leaves it one.
    fn indices(&self, deadline: Deadline) -> impl Iterator<Item = u64> + Send + use<R> {
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 1, count: 1 });
        let first = index - 1;
        (first..self.cases.unwrap_or(u64::MAX))
            .step_by(count as usize)
            .take_while(move |&index| index == first || deadline.has_room())
    }
}
