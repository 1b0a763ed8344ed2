//! Cuts the failures on valid inputs into clusters, each with one sign and one explanation.

use super::{
    clue::{Cases, Clue, Index},
    observation::{Observation, Sign},
    search::{self, Explanation},
};
use pngcert_codec::Rule;
use pngcert_core::verdict::{Symptom, Verdict};
use pngcert_forge::Feature;
use pngcert_support::groups::grouped;
use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

/// Joining weighs every pair of clusters, so these two bound its time. Past this many signs, as with a program that
/// words each complaint anew, the rarer ones are told apart without their words.
const MOST_SIGNS: usize = 40;
/// The last cluster of a sign takes all the failures that are left.
const MOST_CLUSTERS_OF_A_SIGN: usize = 16;

/// With this many failures for each pass, over nine in ten of the inputs that have the clues fail.
const FAILURES_PER_PASS_IF_CERTAIN: usize = 10;

#[derive(Clone)]
pub struct Cluster {
    pub cases: Cases,
    pub signs: BTreeSet<Sign>,
    pub explanation: Explanation,
    /// The passing cases on which such a failure could have shown.
    pub witnesses: Cases,
}

impl Cluster {
    /// Whether an input that has the clues is all but sure to fail.
    pub fn is_certain(&self) -> bool {
        self.explanation.failing >= FAILURES_PER_PASS_IF_CERTAIN * self.explanation.passing.max(1)
    }

    /// The [`Sign::concern`] that all of its signs share.
    pub fn concern(&self) -> Option<Rule> {
        self.signs.first().and_then(Sign::concern)
    }

    pub fn new(index: &Index, cases: Cases, signs: BTreeSet<Sign>, witnesses: Cases) -> Self {
        Self { explanation: search::of_all(index, &cases, &witnesses), cases, signs, witnesses }
    }
}

/// The sound inputs that the program handled, and on which it could have failed as it did on these.
fn passing(observations: &[Observation], index: &Index, failing: &Cases) -> Cases {
    let failures = || failing.ones().map(|place| &observations[place]);
    let symptoms: BTreeSet<_> = failures().map(|it| it.symptom).collect();
    let rules: BTreeSet<_> = failures().filter(|it| it.facts.has_finding).map(|it| it.facts.rule).collect();
    index.those(observations, |it| {
        let is_handled =
            it.verdict == Verdict::Pass || (it.verdict == Verdict::Advisory && !symptoms.contains(&it.symptom));
        // Little may be owed on an input with an oddity, so its pass counts only if others like it fail.
        let is_telling = !it.facts.has_finding || rules.contains(&it.facts.rule);
        is_handled && is_telling && !it.is_about_a_fault()
    })
}

/// Takes the best explained part of each sign's failures, again and again.
pub fn cut(observations: &[Observation], index: &Index, failing: &Cases) -> Vec<Cluster> {
    let passing = passing(observations, index, failing);
    let mut clusters = Vec::new();
    for (sign, places) in by_sign(observations, failing) {
        let witnesses = index.narrow(&passing, precondition(sign.symptom));
        let mut left = index.set(places);
        for number in 1..=MOST_CLUSTERS_OF_A_SIGN {
            let is_last = number == MOST_CLUSTERS_OF_A_SIGN;
            let clues = if is_last { Vec::new() } else { search::of_some(index, &left, &witnesses).clues };
            let cases = index.narrow(&left, &clues);
            left.difference_with(&cases);
            clusters.push(Cluster::new(index, cases, [sign.clone()].into(), witnesses.clone()));
            if left.is_clear() {
                break;
            }
        }
    }
    clusters
}

fn by_sign(observations: &[Observation], failing: &Cases) -> BTreeMap<Sign, Vec<usize>> {
    let mut commonest = Vec::from_iter(grouped(failing.ones(), |&place| observations[place].sign()));
    commonest.sort_by_key(|(_, places)| Reverse(places.len()));
    let mut signs = BTreeMap::<Sign, Vec<usize>>::new();
    for (rank, (mut sign, places)) in commonest.into_iter().enumerate() {
        if rank >= MOST_SIGNS {
            sign.words.clear();
        }
        signs.entry(sign).or_default().extend(places);
    }
    signs
}

/// What an input needs for a program to fail it in this way at all.
fn precondition(symptom: Symptom) -> &'static [Clue] {
    use Symptom::*;
    match symptom {
        WrongFrame | FrameCount | WrongDelay | WrongPlays | WrongPlacement => &[Clue::Has(Feature::Animated)],
        _ => &[],
    }
}
