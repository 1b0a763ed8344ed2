//! What a diagnosis knows of one case: how it was made, and what came of it.

use pngcert_codec::{Rule, Subject};
use pngcert_core::{
    case::Case,
    verdict::{Distortion, Harm, Judgement, Symptom, Verdict},
};
use pngcert_forge::Features;
use pngcert_support::text::fingerprint;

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

#[derive(Clone, Debug)]
pub struct Observation {
    pub facts: Facts,
    pub verdict: Verdict,
    pub symptom: Symptom,
    /// The rule that the program's own output breaks, if it writes files.
    pub broken: Option<Rule>,
    pub distortions: Vec<Distortion>,
    /// What the program said as it refused or died.
    pub message: Option<String>,
    /// The `FILE:LINE` that a sanitizer's report names.
    pub source_line: Option<String>,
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
        let (is_valid_input, is_ancillary) = (true, false);
        let leaves_image_whole = Harm::of(self.symptom, is_valid_input, is_ancillary) > Harm::WrongImage;
        self.broken.filter(|_| leaves_image_whole)
    }
}

impl Observation {
    /// Any verdict from `threshold` up counts as a failure.
    pub fn of<E>(case: &Case<E>, judgement: &Judgement, threshold: Verdict) -> Self {
        let fails = judgement.verdict >= threshold;
        Self {
            facts: Facts::of(case),
            verdict: if fails { Verdict::Fail } else { judgement.verdict },
            symptom: judgement.symptom,
            broken: judgement.broken,
            distortions: judgement.distortions.clone(),
            message: if fails { judgement.message() } else { None },
            source_line: judgement.source_line(),
        }
    }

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

    /// Whether the case asks what a program does about an error in its input, and not whether it handles a sound one.
    pub fn is_about_a_fault(&self) -> bool {
        !self.facts.is_valid || (self.fails() && matches!(self.harm(), Harm::AcceptsInvalid | Harm::UncheckedValue))
    }

    pub fn sign(&self) -> Sign {
        Sign {
            symptom: self.symptom,
            broken: self.broken,
            is_alpha_alone: matches!(self.distortions[..], [only] if only.is_of_alpha()),
            words: self.message.as_deref().map(fingerprint).unwrap_or_default(),
        }
    }
}
