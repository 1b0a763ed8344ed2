//! Holds one answer to the case's duty.

use super::{frames, meta, pixels};
use crate::decoder::{
    Answer,
    suite::{Case, Duty::*, needed_claim},
};
use pngcert_codec::ChunkType;
use pngcert_core::verdict::{
    Judgement, Symptom,
    Verdict::{Advisory, Fail},
};
use pngcert_protocol::{Claim, Claims};

/// `twin_warns` says that the decoder warns of the case's valid twin too, so that its warning shows nothing.
pub fn judge(case: &Case, claims: &Claims, answer: &Answer, twin_warns: bool) -> Judgement {
    let unclaimed = needed_claim(case).filter(|&claim| !claims.has(claim));
    let trial = Trial { case, claims, answer, is_claimed: unclaimed.is_none() };
    Judgement::of_outcome(case, &answer.outcome, |refusal| {
        let judgement = match refusal {
            Some(reason) => trial.refusal(reason),
            None => trial.acceptance(!answer.warnings.is_empty() && !twin_warns),
        };
        match unclaimed {
            Some(claim) => judgement.or(|| Judgement::skip(format!("doesn't claim {claim}"))),
            None => judgement,
        }
    })
}

struct Trial<'a> {
    case: &'a Case,
    claims: &'a Claims,
    answer: &'a Answer,
    /// Whether the decoder claims what the case is about.
    is_claimed: bool,
}

impl Trial<'_> {
    fn refusal(&self, reason: &str) -> Judgement {
        let duty = self.case.expectation.duty;
        let verdict = match duty {
            Nothing | Refuse | Report | ShouldReport | DropOrRefuse | RefuseOrStop | ShouldDiscard => {
                return Judgement::pass();
            }
            // The error may be about the animation alone.
            StopAnimation | ShouldStopAnimation if !self.is_claimed || self.answer.image.is_some() => {
                return Judgement::pass();
            }
            Decode => Fail,
            IgnoreMethod if self.claims.knows(ChunkType(*b"iTXt")) => Fail,
            IgnoreMethod | ShouldDecode | OpaqueBlack | DropOrUse | StopAnimation | ShouldStopAnimation => Advisory,
        };
        Judgement::refused(verdict, Symptom::Refused, duty.describe().0, reason)
    }

    /// `warned` says that the decoder gave a warning that counts.
    fn acceptance(&self, warned: bool) -> Judgement {
        let Self { case, claims, answer, is_claimed } = *self;
        let duty = case.expectation.duty;
        let silence =
            if answer.warnings.is_empty() { "no complaint" } else { "only a warning that the valid twin draws too" };
        let accepted = |verdict, actual: &str| Judgement::new(verdict, Symptom::Accepted, duty.describe().0, actual);
        let image = || pixels::judge_static(case, claims, answer);
        let unfit = || meta::judge_unfit(case, claims, answer, silence);
        let stop = || {
            if claims.has(Claim::ANIMATION) { frames::judge_stop(case, answer, silence) } else { Judgement::pass() }
        };
        match duty {
            Nothing => Judgement::pass(),

            // The fault has to be noticed.
            Refuse => accepted(Fail, if warned { "only a warning" } else { silence }),
            Report | ShouldReport | RefuseOrStop | ShouldDiscard if warned => Judgement::pass(),
            Report => accepted(Fail, silence),
            ShouldReport => accepted(Advisory, silence),
            RefuseOrStop | ShouldDiscard => stop().or(unfit),

            // The animation has to end, and the static image to stand.
            StopAnimation | ShouldStopAnimation if !is_claimed => image().at_most(Advisory),
            StopAnimation | ShouldStopAnimation if warned => Judgement::pass(),
            StopAnimation | ShouldStopAnimation => stop().or(|| image().at_most(Advisory)),

            // The image is owed.
            Decode | IgnoreMethod => {
                image().or(|| frames::judge(case, claims, answer)).or(|| meta::judge(case, claims, answer))
            }
            OpaqueBlack => image(),
            ShouldDecode | DropOrUse | DropOrRefuse if warned => image().at_most(Advisory),
            ShouldDecode | DropOrUse | DropOrRefuse => image().at_most(Advisory).or(unfit),
        }
    }
}
