//! Picks the rule to cite for a fault. Its cases were made for many rules, and most of those have nothing to do with it.

use super::{cause::Cause, clue::Clue, observation::Observation};
use crate::forge::{Area, Feature};
use pngcert_codec::{ChunkType, Party, Rule, Subject};
use std::collections::BTreeMap;

/// The place of one of these failures, whose rule is the one that the fault is most about.
pub fn typical(observations: &[Observation], places: &[usize], cause: &Cause) -> Option<usize> {
    let everywhere = count_rules(observations.iter().map(Observation::blamed_rule));
    let here = count_rules(places.iter().map(|&place| observations[place].blamed_rule()));
    let has_clean_input = places.iter().any(|&place| !observations[place].facts.has_finding);
    let rank = |place: &usize| {
        let observation = &observations[*place];
        let rule = observation.blamed_rule();
        // A rule on files says nothing of a program that fails on a file which keeps it.
        let is_at_issue = rule.binds() != Party::Datastream || observation.facts.has_finding;
        // The best rule has many of these failures, and few other cases.
        let fit = (here[&rule] as f64).powf(1.25) / everywhere[&rule] as f64;
        // An oddity in some of the inputs is not the cause, if inputs without one fail too.
        let is_by_the_way = has_clean_input && observation.facts.has_finding;
        (!is_by_the_way, is_about(cause, rule), is_at_issue && observation.facts.is_valid, (1000.0 * fit) as u64)
    };
    places.iter().copied().rev().max_by_key(rank)
}

pub fn count_rules(rules: impl Iterator<Item = Rule>) -> BTreeMap<Rule, usize> {
    let mut counts = BTreeMap::new();
    for rule in rules {
        *counts.entry(rule).or_default() += 1;
    }
    counts
}

/// Whether the rule speaks of a part of the cause.
fn is_about(cause: &Cause, rule: Rule) -> bool {
    let is_named = |clue: &Clue| match *clue {
        Clue::Has(feature) => has_subject(feature, rule),
        Clue::Finding(named) | Clue::MadeFor(named) => named == rule,
        Clue::Lacks(_) => false,
    };
    match cause {
        Cause::Clues(clues) if clues.iter().any(|clue| !matches!(clue, Clue::Lacks(_))) => clues.iter().any(is_named),
        Cause::Clues(_) | Cause::Convention(_) | Cause::EarlierCase => rule == Rule::ImageFormats,
        Cause::Findings(_) | Cause::Output(..) | Cause::SourceLine(_) => false,
    }
}

fn has_subject(feature: Feature, rule: Rule) -> bool {
    let subject = rule.subject();
    if let Some(chunk) = feature.chunk() {
        return subject.chunk() == Some(ChunkType(*chunk));
    }
    match feature.area() {
        Area::Colour | Area::Depth => rule == Rule::ImageFormats,
        Area::Size => rule == Rule::ImageSize,
        Area::Pixels | Area::Source => matches!(subject, Subject::Image | Subject::Critical(ChunkType::PLTE)),
        Area::Transparency => rule == Rule::ImageStraightAlpha || subject.chunk() == Some(ChunkType(*b"tRNS")),
        Area::Interlacing => subject == Subject::Interlacing,
        Area::Filters => subject == Subject::Filtering,
        Area::Compression => matches!(subject, Subject::Zlib | Subject::Deflate),
        Area::Splitting => matches!(rule, Rule::IdatSplit | Rule::FdatSplit),
        Area::Chunks | Area::Places => matches!(subject, Subject::Framing | Subject::Ancillary(_)),
        Area::Animation => matches!(subject, Subject::Animation(_)),
    }
}
