//! Runs numbered random cases until their number or the time is up.

use super::{
    Find, Tally,
    triage::{Failure, Triage},
};
use crate::{
    diagnosis::Observation,
    in_process,
    run::{DEFAULT_TIMEOUT, Deadline, Instance, Progress},
};
use pngcert_codec::Edition;
use pngcert_core::{
    case::Shard,
    role::{Calls, Connect, Expectation, Recipe, Role, StartOptions},
    verdict::Verdict,
};
use pngcert_support::{
    Error,
    parallel::{self, Deliver},
};
use std::{path::PathBuf, sync::Arc, time::Duration};

/// A campaign stops here: a program with more faults than this has enough to go on with.
const MOST_FINDS: usize = 100;

type Finds<R> = Vec<Find<<R as Role>::Expectation>>;
/// A case's number, what came of it, and why the program was then given up on, if it was.
type Tried<R> = (u64, Observation, Option<Box<Failure<R>>>, Option<String>);

pub struct Campaign<R: Role> {
    pub connect: Connect<R>,
    /// The options that name the program, for the command that replays a find.
    pub arguments: String,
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

impl<R: Role> Campaign<R> {
    /// A campaign against Rust code in this process.
    pub fn new<T: 'static>(make: impl Fn() -> T + Send + Sync + 'static, out: PathBuf) -> Self
    where
        R: Calls<T>,
    {
        Self::connecting(in_process::connect(move |_| make()), out)
    }

    pub fn connecting(connect: Connect<R>, out: PathBuf) -> Self {
        Self {
            connect,
            arguments: String::new(),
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
        let deadline = Deadline::after(self.time, self.timeout);
        let mut instances = Instance::start_several(&self.connect, self.jobs, self.start_options())?;
        for instance in &mut instances {
            instance.deadline = deadline.clone();
        }
        std::fs::create_dir_all(&self.out).map_err(Error::io("make", &self.out))?;
        Tally::forget(&self.out)?;
        let name = &instances[0].claims.name.clone();
        let mut tally = Tally::new(R::Expectation::OWNER, name, self.edition, self.seed, self.shard);
        let mut triage = Triage::new(self, deadline.clone(), name, instances[0].can_start_afresh());

        let size = instances[0].batch_size();
        let work =
            |instance: &mut Instance<R>, indices, deliver: Deliver<_>| self.try_batch(instance, indices, deliver);
        let mut saved = Ok(());
        let mut took_anything = false;
        parallel::in_batches(&mut instances, self.indices(deadline), size, work, |tried| {
            let Some((index, observation, failure, gave_up)) = tried else { return true };
            tally.cases += 1;
            tally.skipped += u64::from(observation.verdict == Verdict::Skip);
            took_anything |= observation.verdict != Verdict::Skip && !observation.symptom.is_death();
            saved = triage.add(index, observation, failure.map(|failure| *failure));
            (self.progress)(tally.cases, triage.count() as u64);
            let has_enough = triage.count() >= self.most_finds;
            tally.stopped = gave_up.or(has_enough.then(|| format!("stopped at find {}", self.most_finds)));
            saved.is_ok() && tally.stopped.is_none()
        });
        saved?;
        tally.refuses_everything = !took_anything && tally.stopped.is_none() && instances[0].refuses_basic_cases();
        tally.at_exit = Instance::finish(instances);
        tally.at_exit.join(triage.finish());

        let mut finds = Vec::new();
        for (find, hits) in triage.conclude()? {
            tally.hits.insert(find.name.clone(), hits);
            finds.push(find);
        }
        tally.save(&self.out)?;
        tally.put_worst_first(&mut finds);
        Ok((tally, finds))
    }

    /// Delivers `None` for a case that there was no time to begin.
    fn try_batch(&self, instance: &mut Instance<R>, indices: Vec<u64>, deliver: Deliver<Option<Tried<R>>>) {
        let recipes: Vec<_> = indices.iter().map(|&index| R::Recipe::numbered(self.seed, index)).collect();
        let cases: Vec<_> = recipes.iter().map(|recipe| Arc::new(recipe.case(self.edition))).collect();
        let mut judgements = instance.examine_batch(&cases).into_iter();
        for (place, (index, recipe)) in indices.into_iter().zip(recipes).enumerate() {
            if judgements.len() == 0 && instance.deadline.has_room() {
                judgements = instance.examine_batch(&cases[place..]).into_iter();
            }
            let tried = judgements.next().map(|judgement| {
                let observation = Observation::of(&cases[place], &judgement, self.threshold);
                let failure = Failure::of(recipe, &cases[place], judgement, self.threshold);
                (index, observation, failure.map(Box::new), instance.gave_up.clone())
            });
            if !deliver(tried) {
                return;
            }
        }
    }

    pub(super) fn start_options(&self) -> StartOptions {
        StartOptions { edition: self.edition, timeout: self.timeout }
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
