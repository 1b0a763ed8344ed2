//! What came of a campaign's cases, kept so that the diagnosis can tell which finds are one fault.

use crate::{
    case::Case,
    diagnosis::{self, Facts, Observation},
    verdict::{Distortion, Harm, Judgement, Symptom, Verdict},
};
use pngcert_codec::Rule;

/// These bound the memory, and the time that the diagnosis takes. Later cases would add little.
const MOST_CASES: usize = 10_000;
const MOST_LATER_FAILURES: usize = 2_000;

/// An [`Observation`] that outlives its case.
#[derive(Clone)]
pub struct Sighting {
    facts: Facts,
    verdict: Verdict,
    symptom: Symptom,
    broken: Option<Rule>,
    distortions: Vec<Distortion>,
    actual: String,
    source_line: Option<String>,
}

impl Sighting {
    /// Whatever makes a find counts as a failure.
    pub fn of<E>(case: &Case<E>, judgement: &Judgement, threshold: Verdict) -> Self {
        let fails = judgement.verdict >= threshold;
        Self {
            facts: Facts::of(case),
            verdict: if fails { Verdict::Fail } else { judgement.verdict },
            symptom: judgement.symptom,
            broken: judgement.broken,
            distortions: judgement.distortions.clone(),
            actual: if fails { judgement.actual.clone() } else { String::new() },
            source_line: judgement.source_line(),
        }
    }

    fn observation(&self) -> Observation<'_> {
        let Self { facts, verdict, symptom, broken, ref distortions, ref actual, ref source_line } = *self;
        Observation { facts, verdict, symptom, broken, distortions, actual, source_line: source_line.as_deref() }
    }

    pub fn is_skip(&self) -> bool {
        self.verdict == Verdict::Skip
    }

    /// Whether the program gave an answer that could be judged.
    pub fn was_taken(&self) -> bool {
        !self.is_skip() && !self.symptom.is_death()
    }

    pub fn harm(&self) -> Harm {
        self.observation().harm()
    }
}

/// The finds that one fault accounts for.
pub struct Family {
    /// Their places among those that were given.
    pub members: Vec<usize>,
    pub cause: String,
}

#[derive(Default)]
pub struct Census {
    sightings: Vec<Sighting>,
}

impl Census {
    pub fn add(&mut self, sighting: Sighting) {
        let room = if sighting.verdict == Verdict::Fail { MOST_CASES + MOST_LATER_FAILURES } else { MOST_CASES };
        if self.sightings.len() < room {
            self.sightings.push(sighting);
        }
    }

    /// Each of the finds is in exactly one family.
    pub fn families(&self, finds: &[&Sighting]) -> Vec<Family> {
        let all = finds.iter().copied().chain(&self.sightings);
        let observations: Vec<_> = all.map(Sighting::observation).collect();
        let family = |group: diagnosis::Group| Family {
            members: group.places.into_iter().filter(|&place| place < finds.len()).collect(),
            cause: group.cause.to_string(),
        };
        diagnosis::groups(&observations).into_iter().map(family).filter(|it| !it.members.is_empty()).collect()
    }
}
