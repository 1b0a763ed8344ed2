//! A verdict with its grounds.

use super::{Distortion, Evidence, Place, Symptom, Verdict};
use crate::case::Case;
use pngcert_codec::{Clause, Rule};
use pngcert_protocol::{Outcome, SanitizerReport, Slip};
use pngcert_support::text::brief;

#[derive(Clone, Debug)]
pub struct Judgement {
    pub verdict: Verdict,
    pub symptom: Symptom,
    /// For people. No logic reads this or `actual`.
    pub expected: String,
    pub actual: String,
    /// The clause that binds the program, if it is not that of the case's rule.
    pub clause: Option<Clause>,
    /// The image that is wrong, if one is.
    pub place: Option<Place>,
    pub evidence: Option<Evidence>,
    /// What turns the expected image into the wrong one, if anything that we know does.
    pub distortions: Vec<Distortion>,
    /// The program's own reason, if the fault is a refusal.
    pub refusal: Option<String>,
    /// The report of a sanitizer, if that is what failed the case.
    pub sanitizer: Option<SanitizerReport>,
    /// What is known of a crash, as the transport gave it.
    pub crash: Option<String>,
    /// The rule that was broken, if it need not be the one that the case was made for.
    pub broken: Option<Rule>,
    /// Whether the program crashed or hung.
    pub died: bool,
    /// What the answer shows of the adapter, whatever the verdict.
    pub slips: Vec<Slip>,
}

impl Judgement {
    pub fn new(verdict: Verdict, symptom: Symptom, expected: impl Into<String>, actual: impl Into<String>) -> Self {
        let (expected, actual) = (expected.into(), actual.into());
        Self {
            verdict,
            symptom,
            expected,
            actual,
            clause: None,
            place: None,
            evidence: None,
            distortions: Vec::new(),
            refusal: None,
            sanitizer: None,
            crash: None,
            broken: None,
            died: false,
            slips: Vec::new(),
        }
    }

    pub fn pass() -> Self {
        Self::new(Verdict::Pass, Symptom::None, "", "")
    }

    pub fn skip(reason: impl Into<String>) -> Self {
        Self::new(Verdict::Skip, Symptom::None, "", reason)
    }

    /// A refusal that is held against the program.
    pub fn refused(verdict: Verdict, symptom: Symptom, expected: &str, reason: &str) -> Self {
        let reason = brief(reason);
        let actual = format!("a refusal: {reason}");
        Self { refusal: Some(reason), ..Self::new(verdict, symptom, expected, actual) }
    }

    /// Settles what is the same in every role: a crash, a hang, and a limit on a large valid input. Otherwise gives
    /// `judge` the reason of a refusal, or `None` if the program was content.
    pub fn of_outcome<E>(case: &Case<E>, outcome: &Outcome, judge: impl FnOnce(Option<&str>) -> Self) -> Self {
        let survival = if case.is_valid() {
            "no crash or hang"
        } else {
            "no crash or hang (on an invalid file this is pngcert's policy)"
        };
        let death =
            |symptom, what| Self::new(Verdict::Fail, symptom, survival, format!("a {symptom}: {}", brief(what)));
        let miscount =
            |symptom, what| Self::new(Verdict::Fail, symptom, "as many bytes as were announced", brief(what));
        let judgement = match outcome {
            Outcome::Limit(what) | Outcome::Hang(what) if case.is_large && case.is_valid() => {
                Self::new(Verdict::Skip, Symptom::PastLimit, "", format!("large file: {}", brief(what)))
            }
            Outcome::Crash(what) => Self { crash: Some(brief(what)), ..death(Symptom::Crash, what) },
            Outcome::Hang(what) => death(Symptom::Hang, what),
            Outcome::Sanitizer(report) => Self {
                sanitizer: Some(report.clone()),
                ..Self::new(Verdict::Fail, Symptom::SanitizerReport, "no report from a sanitizer", report.on_one_line())
            },
            Outcome::FrameLength(what) => {
                Self::new(Verdict::Fail, Symptom::FrameLength, "frames as long as their sizes call for", brief(what))
            }
            Outcome::Short(what) => miscount(Symptom::ShortReply, what).with_slips([Slip::short_pixels()]),
            Outcome::Long(what) => miscount(Symptom::LongReply, what).with_slips([Slip::long_pixels()]),
            Outcome::Error(reason) if case.is_large && case.is_valid() => judge(Some(reason)).or_limit(),
            Outcome::Error(reason) | Outcome::Limit(reason) => judge(Some(reason)),
            Outcome::Ok => judge(None),
            // `Outcome` may grow, and an ending that no arm above judges is never a pass.
            other => death(Symptom::Crash, &format!("{other:?}")),
        };
        Self { died: outcome.is_death(), ..judgement }
    }

    /// Says of a refusal that is held against the program that `limit` would have been a skip.
    fn or_limit(self) -> Self {
        if self.verdict < Verdict::Advisory {
            return self;
        }
        let expected = format!("{}, or `limit`, which on this large file is a skip", self.expected);
        Self { expected, ..self }.with_slips([Slip::error_for_limit()])
    }

    /// The `FILE:LINE` that a sanitizer's report names.
    pub fn source_line(&self) -> Option<String> {
        self.sanitizer.as_ref()?.source_line.clone()
    }

    /// What the program said as it refused or died, without the words that `actual` puts around that.
    pub fn message(&self) -> Option<String> {
        let report = self.sanitizer.as_ref().map(SanitizerReport::on_one_line);
        self.refusal.clone().or(self.crash.clone()).or(report)
    }

    pub fn with_slips(mut self, slips: impl IntoIterator<Item = Slip>) -> Self {
        self.slips.extend(slips);
        self.slips.sort();
        self.slips.dedup();
        self
    }

    /// The worse of the two, or this one if they are as bad.
    pub fn or(self, other: impl FnOnce() -> Self) -> Self {
        if self.verdict == Verdict::Fail {
            return self;
        }
        let other = other();
        if other.verdict > self.verdict { other.with_slips(self.slips) } else { self.with_slips(other.slips) }
    }

    /// The first of the worst, or a pass if there are none. It asks for no more after a failure.
    pub fn worst(judgements: impl IntoIterator<Item = Self>) -> Self {
        let mut worst = Self::pass();
        for judgement in judgements {
            worst = worst.or(|| judgement);
            if worst.verdict == Verdict::Fail {
                break;
            }
        }
        worst
    }

    /// Names the clause that binds the program, unless one is named already.
    pub fn citing(self, clause: Option<Clause>) -> Self {
        Self { clause: self.clause.or(clause), ..self }
    }

    pub fn at_most(self, verdict: Verdict) -> Self {
        Self { verdict: self.verdict.min(verdict), ..self }
    }

    pub fn breaking(self, rule: Rule) -> Self {
        Self { broken: Some(rule), ..self }
    }

    pub fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_of_the_worst_is_kept() {
        let advisory = |actual| Judgement::new(Verdict::Advisory, Symptom::Accepted, "", actual);
        let worst = Judgement::skip("skip").or(|| advisory("first")).or(|| advisory("second")).or(Judgement::pass);
        assert_eq!(worst.actual, "first");
    }
}
