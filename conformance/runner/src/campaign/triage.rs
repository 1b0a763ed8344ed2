//! Tells a new fault from one that is known, and shrinks it.

use super::{
    Campaign,
    find::{Find, Provenance, Shrinking},
};
use crate::{
    diagnosis::{self, Observation},
    results::{AtExit, VERSION},
    run::{Deadline, Instance},
};
use pngcert_codec::Rule;
use pngcert_core::{
    case::Case,
    role::{Recipe, Role},
    verdict::{Judgement, Symptom, Verdict},
};
use pngcert_forge::{Feature, Features, Format};
use pngcert_support::{
    Error,
    text::{digest, fingerprint},
};
use std::time::{Duration, Instant};

/// Only a program that hangs or is slow to start comes near this.
const SHRINKING_TIME: Duration = Duration::from_secs(60);
/// How many cases are kept for the diagnosis. These bound the memory and its time. Later cases would add little.
const MOST_CASES: usize = 10_000;
const MOST_LATER_FAILURES: usize = 2_000;

/// A random case that the program got wrong.
pub struct Failure<R: Role> {
    recipe: R::Recipe,
    case: Case<R::Expectation>,
    judgement: Judgement,
}

impl<R: Role> Failure<R> {
    /// There is no failure if the verdict is below `least`.
    pub fn of(recipe: R::Recipe, case: &Case<R::Expectation>, judgement: Judgement, least: Verdict) -> Option<Self> {
        (judgement.verdict >= least).then(|| Self { recipe, case: case.clone(), judgement })
    }

    fn cause(&self) -> Cause {
        let refusal = self.judgement.refusal.as_deref().map(fingerprint);
        let refusal = refusal.or(self.judgement.source_line()).unwrap_or_default();
        Cause { rule: self.judgement.broken.unwrap_or(self.case.rule), symptom: self.judgement.symptom, refusal }
    }

    /// Whether this, a plainer case, still shows the fault of the other.
    fn is_like(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.cause(), other.cause());
        // If it fails without the mutation too, the broken rule had nothing to do with it.
        let is_same_rule = ours.rule == theirs.rule || self.case.findings.is_empty();
        is_same_rule && ours.symptom == theirs.symptom && ours.refusal == theirs.refusal
    }
}

/// What stays the same while a failure is shrunk.
#[derive(Debug, PartialEq)]
struct Cause {
    rule: Rule,
    symptom: Symptom,
    /// The fingerprint of the program's own reason, if it refused the case, or the line that a sanitizer names.
    refusal: String,
}

struct Known<E> {
    find: Find<E>,
    hits: u64,
    observation: Observation,
    cause: Cause,
    features: Features,
    /// The formats of the failures that have shrunk to this find.
    formats: Vec<Format>,
}

/// A find, and how many cases showed it.
type Counted<E> = (Find<E>, u64);

pub struct Triage<'a, R: Role> {
    campaign: &'a Campaign<R>,
    deadline: Deadline,
    program: &'a str,
    can_start_afresh: bool,
    /// Started afresh for each failure that no find explains, to try it alone and then to shrink it.
    instance: Option<Instance<R>>,
    at_exit: AtExit,
    finds: Vec<Known<R::Expectation>>,
    /// The first failure that went away in a fresh process, which stands for all that did.
    dependent: Option<Counted<R::Expectation>>,
    /// What came of the cases, so that the diagnosis can tell which finds are one fault.
    observations: Vec<Observation>,
}

impl<'a, R: Role> Triage<'a, R> {
    pub fn new(campaign: &'a Campaign<R>, deadline: Deadline, program: &'a str, can_start_afresh: bool) -> Self {
        Self {
            campaign,
            deadline,
            program,
            can_start_afresh,
            instance: None,
            at_exit: AtExit::default(),
            finds: Vec::new(),
            dependent: None,
            observations: Vec::new(),
        }
    }

    /// Takes what came of case number `index`.
    pub fn add(&mut self, index: u64, observation: Observation, failure: Option<Failure<R>>) -> Result<(), Error> {
        let input_is_cause = failure.map_or(Ok(true), |failure| self.take(index, failure))?;
        let room = if observation.fails() { MOST_CASES + MOST_LATER_FAILURES } else { MOST_CASES };
        if input_is_cause && self.observations.len() < room {
            self.observations.push(observation);
        }
        Ok(())
    }

    /// Counts a failure towards a known find, or makes a new one of it. Returns false if it depends on an earlier case.
    fn take(&mut self, index: u64, failure: Failure<R>) -> Result<bool, Error> {
        if let Some(known) = self.explaining(&failure) {
            known.hits += 1;
            return Ok(true);
        }
        let first_format = failure.recipe.format();
        let Campaign { out, seed, .. } = self.campaign;

        // Saved first as it is, in case shrinking is interrupted.
        let unshrunk = self.find(format!("unshrunk-{seed}-{index}"), index, &failure, Shrinking::NotBegun);
        unshrunk.save(out)?;
        let fails_alone = self.fails_alone(&failure)?;
        if fails_alone == Some(false) {
            self.count_as_dependent(index, &failure)?;
            unshrunk.remove(out);
            return Ok(false);
        }
        let (failure, shrinking) = self.shrink(failure)?;

        let known = match shrinking {
            Shrinking::Finished => self.explaining(&failure),
            // Most of its features are still there by chance, so they can't set it apart.
            Shrinking::CutShort | Shrinking::NotBegun => {
                self.finds.iter_mut().find(|known| known.cause == failure.cause())
            }
        };
        if let Some(known) = known {
            known.hits += 1;
            known.formats.push(first_format);
        } else {
            // The name depends on the fault alone, so that shards agree on it.
            let (cause, features, format) =
                (failure.cause(), failure.case.features.headlines(), failure.recipe.format());
            let key = digest(format!("{} {} {features:?} {format}", cause.rule, cause.refusal).as_bytes());
            let name = format!("{}-{}", cause.symptom.words().replace(' ', "-"), &key[..8]);
            let mut find = self.find(name, index, &failure, shrinking);
            find.story.fails_alone = fails_alone;
            find.save(out)?;
            let observation = self.observation(&failure);
            self.finds.push(Known { find, hits: 1, observation, cause, features, formats: vec![format, first_format] });
        }
        unshrunk.remove(out);
        Ok(true)
    }

    /// Whether the case fails in a fresh process too. `None` if there is no time or no way to try that.
    fn fails_alone(&mut self, failure: &Failure<R>) -> Result<Option<bool>, Error> {
        if !self.can_start_afresh || !self.deadline.has_room() {
            return Ok(None);
        }
        self.at_exit.join(Instance::finish(self.instance.take()));
        let verdict = self.instance()?.examine(&failure.case).verdict;
        Ok(Some(verdict >= self.campaign.threshold))
    }

    fn count_as_dependent(&mut self, index: u64, failure: &Failure<R>) -> Result<(), Error> {
        if let Some((_, hits)) = &mut self.dependent {
            *hits += 1;
            return Ok(());
        }
        let mut find = self.find("depends-on-earlier-case".into(), index, failure, Shrinking::NotBegun);
        find.story.fails_alone = Some(false);
        find.story.cause = "failures that go away in a fresh process; `pngcert run` looks for the earlier case".into();
        find.save(&self.campaign.out)?;
        self.dependent = Some((find, 1));
        Ok(())
    }

    /// Lets the last instance exit, and returns what all of them said as they did.
    pub fn finish(&mut self) -> AtExit {
        self.at_exit.join(Instance::finish(self.instance.take()));
        std::mem::take(&mut self.at_exit)
    }

    /// How many finds there are so far. Some may yet turn out to be one.
    pub fn count(&self) -> usize {
        self.finds.len() + usize::from(self.dependent.is_some())
    }

    /// Keeps one find of each fault, with the number of cases that showed the fault.
    pub fn conclude(self) -> Result<Vec<Counted<R::Expectation>>, Error> {
        // The finds come first, so that each has the same place in both lists.
        let of_finds = self.finds.iter().map(|known| known.observation.clone());
        let groups = diagnosis::groups(&of_finds.chain(self.observations).collect::<Vec<_>>());
        let mut finds: Vec<_> = self.finds.into_iter().map(Some).collect();
        let mut kept = Vec::from_iter(self.dependent);
        for group in groups {
            let mut members: Vec<_> = group.places.iter().filter_map(|&place| finds.get_mut(place)?.take()).collect();
            if members.is_empty() {
                continue;
            }
            let hits = members.iter().map(|known| known.hits).sum();
            members.sort_by_key(|known| known.find.rank());
            let mut find = members.remove(0).find;
            find.story.cause = group.cause.to_string();
            for other in &members {
                find.absorb(&other.find);
            }
            find.save(&self.campaign.out)?;
            for other in members.iter().filter(|other| other.find.name != find.name) {
                other.find.remove(&self.campaign.out);
            }
            kept.push((find, hits));
        }
        Ok(kept)
    }

    fn observation(&self, failure: &Failure<R>) -> Observation {
        Observation::of(&failure.case, &failure.judgement, self.campaign.threshold)
    }

    fn explaining(&mut self, failure: &Failure<R>) -> Option<&mut Known<R::Expectation>> {
        let (cause, features, format) = (failure.cause(), failure.case.features.headlines(), failure.recipe.format());
        self.finds.iter_mut().find(|known| {
            // Wrong pixels in another format may well be another fault. A refusal for the same reason is not.
            let is_alike = known.formats.contains(&format) || !cause.refusal.is_empty();
            known.cause == cause && features.has_all(known.features) && is_alike
        })
    }

    fn find(&self, name: String, index: u64, failure: &Failure<R>, shrinking: Shrinking) -> Find<R::Expectation> {
        let mut features = vec![failure.recipe.describe()];
        features.extend(failure.case.features.headlines().iter().map(Feature::words).map(String::from));
        let story = Provenance {
            pngcert: VERSION.into(),
            decoder: self.program.into(),
            arguments: self.campaign.arguments.clone(),
            seed: self.campaign.seed,
            index,
            features: features.join(", "),
            expected: failure.judgement.expected.clone(),
            actual: failure.judgement.actual.clone(),
            shrinking,
            harm: (failure.judgement.verdict == Verdict::Fail).then(|| self.observation(failure).harm()),
            ..Provenance::default()
        };
        Find { name, case: failure.case.clone(), story }
    }

    /// Takes the first plainer step that keeps the fault, until none does or the time is up.
    fn shrink(&mut self, mut failure: Failure<R>) -> Result<(Failure<R>, Shrinking), Error> {
        let start = Instant::now();
        let mut so_far = Shrinking::NotBegun;
        let mut steps = failure.recipe.plainer().into_iter();
        while let Some(step) = steps.next() {
            if !self.deadline.has_room() || start.elapsed() > SHRINKING_TIME {
                return Ok((failure, so_far));
            }
            let case = step.case(self.campaign.edition);
            let judgement = self.instance()?.examine(&case);
            let plainer = Failure::of(step, &case, judgement, self.campaign.threshold);
            if let Some(plainer) = plainer.filter(|plainer| plainer.is_like(&failure)) {
                failure = plainer;
                so_far = Shrinking::CutShort;
                steps = failure.recipe.plainer().into_iter();
            }
        }
        Ok((failure, Shrinking::Finished))
    }

    fn instance(&mut self) -> Result<&mut Instance<R>, Error> {
        let mut instance = match self.instance.take() {
            Some(instance) => instance,
            None => Instance::start(&self.campaign.connect, self.campaign.start_options())?,
        };
        instance.deadline = self.deadline.clone();
        Ok(self.instance.insert(instance))
    }
}
