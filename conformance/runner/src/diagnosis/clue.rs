//! The facts by which failing cases can be told from passing ones, and the cases that each is true of.

use super::observation::Observation;
use fixedbitset::FixedBitSet;
use pngcert_codec::Rule;
use pngcert_forge::Feature;
use std::collections::BTreeMap;

/// Some of the observations, by their places.
pub type Cases = FixedBitSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clue {
    Has(Feature),
    /// The input breaks this rule or, if it is a note, meets it.
    Finding(Rule),
    /// The case was made for this rule, so its values may be what no feature describes.
    MadeFor(Rule),
    Lacks(Feature),
}

/// To name one of n things takes log2(n) bits, and there are some two hundred features. This is that, rounded down.
const FEATURE_BITS: f64 = 7.0;
/// Any amount under a bit would do: it only lets a chunk win a tie with the features of its own compressed stream.
const CHUNK_DISCOUNT: f64 = 0.1;
/// What a case was made for is taken to be an eighth as likely a cause as a feature that it has.
const MADE_FOR_BITS: f64 = FEATURE_BITS + 3.0;
/// A bug seldom lies in what a file lacks, so that is taken to be a thirty-second as likely.
const LACK_BITS: f64 = FEATURE_BITS + 5.0;

impl Clue {
    /// What it costs to name the clue, in bits: the less likely a kind is to be a cause, the more it has to explain.
    pub fn bits(self) -> f64 {
        match self {
            Self::Has(feature) if feature.chunk().is_some() => FEATURE_BITS - CHUNK_DISCOUNT,
            Self::Has(_) | Self::Finding(_) => FEATURE_BITS,
            Self::MadeFor(_) => MADE_FOR_BITS,
            Self::Lacks(_) => LACK_BITS,
        }
    }
}

/// Each clue with its cases, the likelier clues first.
pub struct Index {
    pub clues: BTreeMap<Clue, Cases>,
    size: usize,
}

impl Index {
    pub fn new(observations: &[Observation]) -> Self {
        let size = observations.len();
        let mut having = vec![Cases::with_capacity(size); Feature::ALL.len()];
        let mut clues = BTreeMap::new();
        for (place, Observation { facts, .. }) in observations.iter().enumerate() {
            for feature in facts.features.iter() {
                having[feature as usize].insert(place);
            }
            let mut add = |clue| clues.entry(clue).or_insert_with(|| Cases::with_capacity(size)).insert(place);
            if !facts.is_random {
                add(Clue::MadeFor(facts.rule));
            }
            if facts.has_finding {
                add(Clue::Finding(facts.rule));
            }
        }
        for (&feature, cases) in Feature::ALL.iter().zip(having) {
            let mut others = cases.clone();
            others.toggle_range(..);
            clues.insert(Clue::Has(feature), cases);
            clues.insert(Clue::Lacks(feature), others);
        }
        Self { clues, size }
    }

    pub fn set(&self, places: impl IntoIterator<Item = usize>) -> Cases {
        let mut cases = Cases::with_capacity(self.size);
        cases.extend(places);
        cases
    }

    /// The observations that `is_wanted` picks.
    pub fn those(&self, observations: &[Observation], is_wanted: impl Fn(&Observation) -> bool) -> Cases {
        self.set((0..self.size).filter(|&place| is_wanted(&observations[place])))
    }

    /// Those of `cases` that all the clues are true of.
    pub fn narrow(&self, cases: &Cases, clues: &[Clue]) -> Cases {
        let mut cases = cases.clone();
        for clue in clues {
            cases.intersect_with(&self.clues[clue]);
        }
        cases
    }
}
