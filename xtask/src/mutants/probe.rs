//! One thing that is asked of a mutant, and what the answer makes of it.

use super::subject::Subject;
use mutant_harness::promises::Promises;
use pngcert::{Claims, Decoder, Edition, Image, Outcome, Request, Verdict};
use pngcert_core::verdict::Judgement;
use pngcert_suite::{
    decoder::{
        examine,
        suite::{Case, misreading_by},
    },
    validator::judge as judge_validator,
};
use std::rc::Rc;

/// What became of a mutant, from the most telling death to none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// A judge failed it for a verdict, a pixel or a value.
    Wrong,
    /// It panicked, or ran out of time or memory.
    Died,
    /// It drew an advisory or a skip, where the codec passes.
    Advised,
    /// Only the rules that it named were wrong.
    Misnamed,
    /// It did all that anyone owes, and broke only a promise of the reference's own.
    Unfaithful,
    Survived,
}

impl Fate {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    fn of(judgement: &Judgement) -> Self {
        match judgement.verdict {
            Verdict::Pass => Self::Survived,
            Verdict::Fail if judgement.died => Self::Died,
            Verdict::Fail => Self::Wrong,
            _ => Self::Advised,
        }
    }
}

pub enum Probe {
    /// A case before the decoder's judge.
    Decode(Rc<Case>),
    /// A case before the validator's judge, and then the rules that it names.
    Check(Rc<Case>),
    /// A file of PngSuite, with its image if it is valid.
    Published {
        name: String,
        file: Vec<u8>,
        image: Option<Image>,
    },
    Promised {
        name: String,
        promises: Promises,
    },
}

impl Probe {
    pub fn name(&self) -> String {
        match self {
            Self::Decode(case) | Self::Check(case) => format!("{} in edition {}", case.id, case.edition),
            Self::Published { name, .. } | Self::Promised { name, .. } => name.clone(),
        }
    }

    /// `claims` are the reference decoder's.
    pub fn run(&self, subject: &mut Subject, claims: &Claims) -> Fate {
        match self {
            Self::Decode(case) => {
                subject.edition = case.edition;
                Fate::of(&examine(case, subject, claims))
            }
            Self::Check(case) => check(case, subject),
            Self::Published { file, image, .. } => compare(file, image.as_ref(), subject),
            Self::Promised { promises, .. } => match subject.first_broken(promises) {
                Ok(None) => Fate::Survived,
                Ok(Some(_)) | Err(_) => Fate::Unfaithful,
            },
        }
    }
}

fn check(case: &Case, subject: &mut Subject) -> Fate {
    subject.edition = case.edition;
    let Ok(reading) = subject.check(&case.bytes) else { return Fate::Died };
    let outcome = match reading.valid {
        Some(true) => Outcome::Ok,
        Some(false) => Outcome::Error(String::new()),
        None => Outcome::Limit(String::new()),
    };
    // A validator is skipped where the text leaves validity open, whatever it says.
    let judgement = judge_validator(case, &outcome);
    if judgement.verdict > Verdict::Skip {
        return Fate::of(&judgement);
    }
    let Ok(twin) = case.expectation.twin.as_ref().map(|twin| subject.check(twin)).transpose() else {
        return Fate::Died;
    };
    if misreading_by(case, &reading, twin.as_ref()).is_some() { Fate::Misnamed } else { Fate::Survived }
}

/// PngSuite has no judge. It says which files are valid, and what their pixels are.
fn compare(file: &[u8], expected: Option<&Image>, subject: &mut Subject) -> Fate {
    subject.edition = Edition::Third;
    let Ok(reading) = subject.check(file) else { return Fate::Died };
    if reading.valid != Some(expected.is_some()) {
        return Fate::Wrong;
    }
    for feed in [None, Some(1)] {
        let mut request = Request::default();
        request.feed = feed;
        let answer = subject.decode(file, &request);
        if matches!(answer.outcome, Outcome::Crash(_)) {
            return Fate::Died;
        }
        if expected.is_some() && answer.image.as_ref() != expected {
            return Fate::Wrong;
        }
    }
    Fate::Survived
}
