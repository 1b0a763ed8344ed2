//! Tells a new fault from one that is known, and shrinks it.

use super::find::{Find, Shrinking, Story};
use crate::{
    Error,
    case::Case,
    forge::{Feature, Features, Format},
    role::{Connect, Recipe, Role, Terms},
    run::{Deadline, Examiner},
    support::text::digest,
    verdict::{Judgement, Symptom, Verdict},
};
use pngcert_codec::{Edition, Rule};
use std::{
    path::Path,
    time::{Duration, Instant},
};

/// Only a program that hangs or is slow to start comes near this.
const SHRINKING_TIME: Duration = Duration::from_secs(60);

/// A random case that the program got wrong.
pub struct Failure<R: Role> {
    recipe: R::Recipe,
    case: Case<R::Expectation>,
    judgement: Judgement,
}

impl<R: Role> Failure<R> {
    /// `None` if the verdict is below the threshold.
    pub fn of(recipe: R::Recipe, examiner: &mut Examiner<R>, edition: Edition, threshold: Verdict) -> Option<Self> {
        let case = recipe.case(edition);
        let judgement = examiner.examine(&case);
        (judgement.verdict >= threshold).then_some(Self { recipe, case, judgement })
    }

    fn cause(&self) -> Cause {
        let refusal = self.judgement.refusal.as_deref().map(fingerprint).unwrap_or_default();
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
    /// The fingerprint of the program's own reason, if it refused the case.
    refusal: String,
}

/// A program's reason without its numbers. It is only ever compared with another, and its words mean nothing to us.
fn fingerprint(reason: &str) -> String {
    let is_word = |word: &&str| word.len() > 2 && word.chars().all(char::is_alphabetic);
    reason.split(|c: char| !c.is_alphanumeric()).filter(is_word).take(10).collect::<Vec<_>>().join(" ")
}

pub struct Known<E> {
    pub find: Find<E>,
    pub hits: u64,
    cause: Cause,
    features: Features,
    /// The formats of the failures that have shrunk to this find.
    formats: Vec<Format>,
}

pub struct Triage<'a, R: Role> {
    connect: &'a Connect<R>,
    terms: Terms,
    deadline: Deadline,
    program: &'a str,
    threshold: Verdict,
    seed: u64,
    out: &'a Path,
    /// Started at the first failure, for shrinking.
    examiner: Option<Examiner<R>>,
    pub finds: Vec<Known<R::Expectation>>,
}

impl<'a, R: Role> Triage<'a, R> {
    pub fn new(
        connect: &'a Connect<R>,
        terms: Terms,
        deadline: Deadline,
        program: &'a str,
        threshold: Verdict,
        seed: u64,
        out: &'a Path,
    ) -> Self {
        Self { connect, terms, deadline, program, threshold, seed, out, examiner: None, finds: Vec::new() }
    }

    /// Counts the failure of case number `index` towards a known find, or makes a new one of it.
    pub fn take(&mut self, index: u64, failure: Failure<R>) -> Result<(), Error> {
        if let Some(known) = self.explaining(&failure) {
            known.hits += 1;
            return Ok(());
        }
        let first_format = failure.recipe.format();

        // Saved first as it is, in case shrinking is interrupted.
        let unshrunk = self.find(format!("unshrunk-{}-{index}", self.seed), index, &failure, Shrinking::NotBegun);
        unshrunk.save(self.out)?;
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
            let find = self.find(name, index, &failure, shrinking);
            find.save(self.out)?;
            self.finds.push(Known { find, hits: 1, cause, features, formats: vec![format, first_format] });
        }
        unshrunk.remove(self.out);
        Ok(())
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
        let story = Story {
            decoder: self.program.into(),
            seed: self.seed,
            index,
            features: features.join(", "),
            expected: failure.judgement.expected.clone(),
            actual: failure.judgement.actual.clone(),
            shrinking,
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
            let (edition, threshold) = (self.terms.edition, self.threshold);
            let plainer = Failure::of(step, self.examiner()?, edition, threshold);
            if let Some(plainer) = plainer.filter(|plainer| plainer.is_like(&failure)) {
                failure = plainer;
                so_far = Shrinking::CutShort;
                steps = failure.recipe.plainer().into_iter();
            }
        }
        Ok((failure, Shrinking::Finished))
    }

    fn examiner(&mut self) -> Result<&mut Examiner<R>, Error> {
        let mut examiner = match self.examiner.take() {
            Some(examiner) => examiner,
            None => Examiner::start(self.connect, self.terms)?,
        };
        examiner.deadline = self.deadline.clone();
        Ok(self.examiner.insert(examiner))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reasons_that_differ_in_their_numbers_are_one() {
        assert_eq!(fingerprint("bad row 17 at 0x1f"), fingerprint("bad row 3 at 0xa0"));
        assert_ne!(fingerprint("bad row 17"), fingerprint("bad column 17"));
    }
}
