//! Picks the rule to cite for a fault. Its cases were made for many rules, and most of those have nothing to do with it.

use super::{cause::Cause, clue::Clue, observation::Observation};
use pngcert_codec::{ChunkType, Party, Rule, Subject};
use pngcert_forge::{Area, Feature};
use pngcert_support::groups::counted;

/// A rule fits a fault by the share of its cases that are in the fault. By that alone, a rule whose only case fails
/// would beat one with 49 of 50. Raising the number of failures to a power a little above 1 favours the larger rule:
/// sixteen times the failures make up for half the share.
const WEIGHT_OF_FAILURES: f64 = 1.25;

/// How well a failure's rule stands for its fault. An earlier field counts for more than all the later ones.
#[derive(PartialEq, PartialOrd)]
struct Suitability {
    /// An oddity in some of the inputs is not the cause, if inputs without one fail too.
    is_not_incidental: bool,
    is_about_the_cause: bool,
    /// A rule on files says nothing of a program that fails on a file which keeps it.
    is_at_issue_on_valid_input: bool,
    fit: f64,
}

/// The place of the first of these failures whose rule is the one that the fault is most about.
pub fn typical(observations: &[Observation], places: &[usize], cause: &Cause) -> Option<usize> {
    let all_cases = counted(observations.iter().map(Observation::blamed_rule));
    let failures = counted(places.iter().map(|&place| observations[place].blamed_rule()));
    let has_clean_input = places.iter().any(|&place| !observations[place].facts.has_finding);
    let suitability = |place: usize| {
        let (rule, facts) = (observations[place].blamed_rule(), observations[place].facts);
        Suitability {
            is_not_incidental: !(has_clean_input && facts.has_finding),
            is_about_the_cause: is_about(cause, rule),
            is_at_issue_on_valid_input: facts.is_valid && (rule.binds() != Party::Datastream || facts.has_finding),
            fit: (failures[&rule] as f64).powf(WEIGHT_OF_FAILURES) / all_cases[&rule] as f64,
        }
    };
    places.iter().copied().reduce(|best, place| if suitability(place) > suitability(best) { place } else { best })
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
