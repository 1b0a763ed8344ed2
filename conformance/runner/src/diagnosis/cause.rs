//! What a group of failures is put down to, in words.

use super::clue::Clue;
use pngcert_codec::{Aspect, Rule, Subject};
use pngcert_core::verdict::Distortion;
use pngcert_forge::{Feature, Features};
use std::fmt;

/// More rules than this are counted and not named, so that a cause fits on a line.
const MOST_RULES: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    /// What the failing inputs share, and passing ones mostly lack.
    Clues(Vec<Clue>),
    /// What is written breaks this rule, for the inputs that have the clues.
    Output(Rule, Vec<Clue>),
    /// The image is right in another convention.
    Convention(Distortion),
    /// The inputs break these rules, the commonest first.
    Findings(Vec<Rule>),
    /// A sanitizer's reports name this `FILE:LINE`.
    SourceLine(String),
    /// The failures go away in a fresh process, so their own inputs are not the cause.
    EarlierCase,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Clues(clues) => f.write_str(&of_clues(clues)),
            Self::Output(rule, clues) if clues.is_empty() => write!(f, "{rule} is broken"),
            Self::Output(rule, clues) => write!(f, "{rule} is broken, given {}", of_clues(clues)),
            Self::Convention(distortion) => f.write_str(distortion.words()),
            Self::SourceLine(line) => write!(f, "a sanitizer's report at {line}"),
            Self::Findings(rules) => f.write_str(&of_findings(rules)),
            Self::EarlierCase => f.write_str("failures that go away in a fresh process"),
        }
    }
}

fn of_clues(clues: &[Clue]) -> String {
    let mut present = Features::default();
    let mut absent = Vec::new();
    let mut phrases = Vec::new();
    for &clue in clues {
        match clue {
            Clue::Has(feature) => present.add(feature),
            Clue::Lacks(Feature::AnyGrey) => phrases.push("colour".into()),
            Clue::Lacks(feature) => absent.push(Features::from([feature]).to_string()),
            Clue::Finding(rule) => phrases.push(of_findings(&[rule])),
            Clue::MadeFor(rule) => phrases.push(format!("the cases of {rule}")),
        }
    }
    if !present.is_empty() || phrases.is_empty() {
        phrases.insert(0, present.to_string());
    }
    let words = phrases.join(", and ");
    if absent.is_empty() { words } else { format!("{words}, but not {}", absent.join(" or ")) }
}

fn of_findings(rules: &[Rule]) -> String {
    let mut flaws: Vec<(&str, Vec<String>)> = Vec::new();
    for &rule in rules {
        let (flaw, part) = (flaw(rule), part(rule));
        match flaws.iter_mut().find(|(known, _)| *known == flaw) {
            Some((_, parts)) if parts.contains(&part) => {}
            Some((_, parts)) => parts.push(part),
            None => flaws.push((flaw, vec![part])),
        }
    }
    let phrases = flaws.iter().map(|(flaw, parts)| flaw.replace('_', &some_of(parts, " or ")));
    let ids: Vec<_> = rules.iter().map(Rule::to_string).collect();
    format!("{} ({})", some_of(&phrases.collect::<Vec<_>>(), "; "), some_of(&ids, ", "))
}

fn some_of(items: &[String], separator: &str) -> String {
    if items.len() <= MOST_RULES {
        return items.join(separator);
    }
    // The count takes the last place.
    let (named, counted) = items.split_at(MOST_RULES - 1);
    format!("{}{separator}{} more", named.join(separator), counted.len())
}

/// What is amiss with an input that breaks the rule. The blank is for its [`part`].
fn flaw(rule: Rule) -> &'static str {
    use Rule::*;
    match rule {
        ChunkUnknownCritical | ChunkPrivateCritical | EditorUnknownCritical => "an unknown critical chunk",
        ChunkUnknown | ChunkUnregistered => "an unknown ancillary chunk",
        ChunkReservedBit => "a chunk type with the reserved bit set",
        ZlibMethod => "another zlib method",
        ChunkComplete => "a file that is cut short",
        PlteIndexRange => "an index past the palette",
        IhdrDepthForColour => "a depth that the colour type doesn't allow",
        ZlibDictionary => "a preset dictionary",
        TrnsHighBits | BkgdHighBits => "bits above the depth in _",
        ItxtUnusedMethod => "a compression method on uncompressed iTXt",
        FctlSequence | FdatSequence => "a wrong sequence number in _",
        _ => match rule.aspect() {
            Aspect::Presence => "_ that is missing or not allowed",
            Aspect::Count => "a second _",
            Aspect::Order => "_ out of order",
            Aspect::Length => "_ of a wrong length",
            Aspect::Layout => "malformed _",
            Aspect::Name => "a bad name in _",
            Aspect::Value | Aspect::Meaning => "a bad value in _",
            Aspect::Agreement => "_ at odds with the rest of the file",
            Aspect::Checksum => "a wrong checksum in _",
        },
    }
}

fn part(rule: Rule) -> String {
    let words = match rule.subject() {
        Subject::Critical(chunk) | Subject::Ancillary(chunk) | Subject::Animation(chunk) => return chunk.to_string(),
        Subject::Signature => "the signature",
        Subject::Framing => "a chunk",
        Subject::Image | Subject::Filtering | Subject::Interlacing => "the scanlines",
        Subject::Zlib => "a zlib stream",
        Subject::Deflate => "deflate data",
        Subject::ColourSpace | Subject::Display => "the colour chunks",
    };
    words.into()
}

#[cfg(test)]
mod tests {
    use super::{Clue::*, Feature::*, Rule::*, *};

    #[test]
    fn clues_read_as_a_phrase() {
        let words = |clues: &[Clue]| Cause::Clues(clues.into()).to_string();
        assert_eq!(words(&[Has(Grey), Has(BelowEightBits)]), "grey below 8 bits");
        assert_eq!(words(&[Has(Interlaced), Lacks(Depth8)]), "interlacing, but not samples at 8 bits");
        assert_eq!(words(&[]), "any file");
    }

    #[test]
    fn rules_with_one_flaw_share_its_words() {
        let words = |rules: &[Rule]| Cause::Findings(rules.into()).to_string();
        assert_eq!(words(&[PlteLength]), "PLTE of a wrong length (plte.length)");
        assert_eq!(words(&[PhysUnit, OffsUnit]), "a bad value in pHYs or oFFs (phys.unit, offs.unit)");
        assert_eq!(
            words(&[TimeDayRange, TimeHourRange, TimeMonthRange, TimeSecondRange]),
            "a bad value in tIME (time.day-range, time.hour-range, 2 more)"
        );
    }
}
