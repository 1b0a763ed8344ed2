//! What a diagnosis knows of one case: how it was made, and what came of it.

use crate::{
    case::Case,
    forge::Features,
    verdict::{Distortion, Harm, Symptom, Verdict},
};
use pngcert_codec::{Rule, Subject};

/// What is known of an input before any program sees it.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub rule: Rule,
    pub features: Features,
    /// Whether the input breaks its rule or, if that is a note, meets it.
    pub has_finding: bool,
    pub is_valid: bool,
    /// Whether it was drawn at random, so that its rule says nothing of a valid input.
    pub is_random: bool,
}

impl Facts {
    pub fn of<E>(case: &Case<E>) -> Self {
        Self {
            rule: case.rule,
            features: case.features,
            has_finding: !case.findings.is_empty(),
            is_valid: case.is_valid(),
            is_random: case.is_random,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Observation<'a> {
    pub facts: Facts,
    pub verdict: Verdict,
    pub symptom: Symptom,
    /// The rule that the program's own output breaks, if it writes files.
    pub broken: Option<Rule>,
    pub distortions: &'a [Distortion],
    /// What came instead of the expected.
    pub actual: &'a str,
    /// The `FILE:LINE` that a sanitizer's report names.
    pub source_line: Option<&'a str>,
}

/// How a failure shows. Failures with one sign are likelier to have one cause.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sign {
    pub symptom: Symptom,
    pub broken: Option<Rule>,
    pub is_alpha_alone: bool,
    /// The fingerprint of the program's own words, on a refusal or a crash.
    pub words: String,
}

impl Sign {
    /// The rule that a written file breaks, unless its image is wrong. One bug may spoil an image under several rules,
    /// but other failures have little to do with each other.
    pub fn concern(&self) -> Option<Rule> {
        self.broken.filter(|_| Harm::of(self.symptom, true, false) > Harm::WrongImage)
    }
}

impl Observation<'_> {
    pub fn fails(&self) -> bool {
        self.verdict == Verdict::Fail
    }

    /// Makes the case count neither for a cause nor against one.
    pub fn set_aside(&mut self) {
        (self.verdict, self.symptom) = (Verdict::Skip, Symptom::None);
    }

    pub fn blamed_rule(&self) -> Rule {
        self.broken.unwrap_or(self.facts.rule)
    }

    pub fn harm(&self) -> Harm {
        let is_ancillary = matches!(self.facts.rule.subject(), Subject::Ancillary(_));
        Harm::of(self.symptom, self.facts.is_valid, is_ancillary)
    }

    /// Whether the case asks what a program does about a fault in its input, and not whether it handles a sound one.
    pub fn is_about_a_fault(&self) -> bool {
        !self.facts.is_valid || (self.fails() && matches!(self.harm(), Harm::AcceptsInvalid | Harm::UncheckedValue))
    }

    pub fn sign(&self) -> Sign {
        let has_own_words =
            matches!(self.symptom, Symptom::Crash | Symptom::SanitizerReport | Symptom::Refused | Symptom::FalseAlarm);
        Sign {
            symptom: self.symptom,
            broken: self.broken,
            is_alpha_alone: matches!(self.distortions, [only] if only.is_of_alpha()),
            words: if has_own_words { fingerprint(self.actual) } else { String::new() },
        }
    }
}

/// A program's words without its numbers. It is only ever compared with another, and means nothing to us.
pub fn fingerprint(text: &str) -> String {
    let is_word = |word: &&str| word.len() > 2 && word.chars().all(char::is_alphabetic);
    text.split(|c: char| !c.is_alphanumeric()).filter(is_word).take(24).collect::<Vec<_>>().join(" ")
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
