//! (case, claims, answer) -> verdict. Failing a decoder for a liberty that the specification grants is our worst bug.

mod evidence;
mod frames;
mod meta;
mod pixels;

pub use evidence::Evidence;
pub use pixels::Place;

use crate::{
    Answer, Claims, Decoder, Outcome, Request,
    suite::{Case, Duty},
    support::text::brief,
};
use pngcert_codec::Level;
use serde::{Deserialize, Serialize};

/// What a case says about a decoder, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// It did what it owes.
    Pass,
    /// It wasn't asked, or pleaded a limit of its own on a large file.
    Skip,
    /// It went against a "should".
    Advisory,
    /// It broke a "shall", crashed or hung.
    Fail,
}

impl Verdict {
    /// The least verdict that fails a run.
    pub(crate) fn failing(strict: bool) -> Self {
        if strict { Self::Advisory } else { Self::Fail }
    }
}

/// A verdict with its grounds.
#[derive(Clone, Debug)]
pub struct Judgement {
    pub verdict: Verdict,
    /// The kind of thing that went wrong, in a word or two that don't depend on the file.
    pub symptom: &'static str,
    pub expected: String,
    pub actual: String,
    pub evidence: Option<Evidence>,
    /// Whether the decoder crashed or hung.
    pub died: bool,
}

impl Judgement {
    fn new(verdict: Verdict, symptom: &'static str, expected: impl Into<String>, actual: impl Into<String>) -> Self {
        Self { verdict, symptom, expected: expected.into(), actual: actual.into(), evidence: None, died: false }
    }

    fn pass() -> Self {
        Self::new(Verdict::Pass, "", "", "")
    }

    fn skip(reason: impl Into<String>) -> Self {
        Self::new(Verdict::Skip, "", "", reason)
    }

    /// The worse of the two, or this one if they are as bad.
    fn or(self, other: impl FnOnce() -> Self) -> Self {
        if self.verdict == Verdict::Fail {
            return self;
        }
        let other = other();
        if other.verdict > self.verdict { other } else { self }
    }

    fn at_most(self, verdict: Verdict) -> Self {
        Self { verdict: self.verdict.min(verdict), ..self }
    }
}

/// Asks a decoder whatever the case needs, and judges the answers.
pub fn examine(case: &Case, decoder: &mut dyn Decoder, claims: &Claims) -> Judgement {
    let mut ask = |request: Request| {
        let answer = decoder.decode(&case.bytes, &request);
        let warning_matters = answer.outcome == Outcome::Ok && !answer.warnings.is_empty() && case.duty != Duty::Decode;
        let twin = case.twin.as_ref().filter(|_| warning_matters);
        let twin_warnings = twin.map_or(0, |twin| decoder.decode(twin, &request).warnings.len());
        let mut judgement = judge(case, claims, &answer, twin_warnings > 0);
        // A further warning may be the very one that is owed. It doesn't count, and no accusation rests on that.
        if (1..answer.warnings.len()).contains(&twin_warnings) && judgement.verdict > Verdict::Skip {
            let unsure = || Judgement::skip("it warns of the valid twin too, so its further warning can't be counted");
            judgement = judge(case, claims, &answer, false).or(unsure);
        }
        Judgement { died: answer.died(), ..judgement }
    };
    let request = Request::of(claims);
    ask(request).or(|| {
        let size = case.feed_size();
        let Some(fed) = claims.has("feed").then(|| ask(Request { feed: Some(size), ..request })) else {
            return Judgement::pass();
        };
        Judgement { actual: format!("fed {size} at a time: {}", fed.actual), ..fed }
    })
}

/// `twin_warns` says that the decoder warns of the case's valid twin too, so that its warning shows nothing.
fn judge(case: &Case, claims: &Claims, answer: &Answer, twin_warns: bool) -> Judgement {
    use {Duty::*, Verdict::*};
    let may_plead_limit = case.is_large && case.is_valid();
    let survival = if case.is_valid() {
        "no crash or hang"
    } else {
        "no crash or hang (on an invalid file this is pngcert's policy)"
    };
    let refusal = match &answer.outcome {
        Outcome::Limit(what) | Outcome::Hang(what) if may_plead_limit => {
            return Judgement::skip(format!("large file: {}", brief(what)));
        }
        Outcome::Crash(what) => return Judgement::new(Fail, "crash", survival, format!("a crash: {}", brief(what))),
        Outcome::Hang(what) => return Judgement::new(Fail, "hang", survival, format!("a hang: {}", brief(what))),
        Outcome::Error(why) | Outcome::Limit(why) => Some(format!("a refusal: {}", brief(why))),
        Outcome::Ok => None,
    };
    if claims.validator {
        return judge_validator(case, refusal);
    }
    let warned = !answer.warnings.is_empty() && !twin_warns;
    let breach = |verdict, symptom, actual: &str| Judgement::new(verdict, symptom, case.duty.describe().0, actual);
    let silence =
        if answer.warnings.is_empty() { "no complaint" } else { "only a warning that the valid twin draws too" };
    let image = || pixels::judge_static(case, claims, answer);
    let unclaimed = case.needs().filter(|claim| !claims.has(claim));

    let stop = || if claims.has("acTL") { frames::judge_stop(case, answer, silence) } else { Judgement::pass() };
    let unfit = || meta::judge_unfit(case, claims, answer, silence);

    let judgement = match (case.duty, refusal) {
        (Nothing, _) | (Refuse | Report | ShouldReport | DropOrRefuse | RefuseOrStop | ShouldDiscard, Some(_)) => {
            Judgement::pass()
        }
        (Report | ShouldReport | RefuseOrStop | ShouldDiscard, None) if warned => Judgement::pass(),
        (RefuseOrStop | ShouldDiscard, None) => stop().or(unfit),
        (Refuse, None) => breach(Fail, "accepted", if warned { "only a warning" } else { silence }),
        (Report, None) => breach(Fail, "accepted", silence),
        (ShouldReport, None) => breach(Advisory, "accepted", silence),

        (StopAnimation | ShouldStopAnimation, Some(_)) if unclaimed.is_some() || answer.image.is_some() => {
            Judgement::pass()
        }
        (StopAnimation | ShouldStopAnimation, None) if unclaimed.is_some() => image().at_most(Advisory),
        (StopAnimation | ShouldStopAnimation, None) if warned => Judgement::pass(),
        (StopAnimation | ShouldStopAnimation, None) => stop().or(|| image().at_most(Advisory)),

        (Decode, Some(refusal)) => breach(Fail, "refused", &refusal),
        (IgnoreMethod, Some(refusal)) if claims.has("iTXt") => breach(Fail, "refused", &refusal),
        (_, Some(refusal)) => breach(Advisory, "refused", &refusal),
        (Decode | IgnoreMethod, None) => {
            image().or(|| frames::judge(case, claims, answer)).or(|| meta::judge(case, claims, answer))
        }
        (OpaqueBlack, None) => image(),
        (ShouldDecode | DropOrUse | DropOrRefuse, None) => {
            image().at_most(Advisory).or(|| if warned { Judgement::pass() } else { unfit() })
        }
    };
    judgement.or(|| unclaimed.map_or_else(Judgement::pass, |claim| Judgement::skip(format!("doesn't claim {claim}"))))
}

fn judge_validator(case: &Case, refusal: Option<String>) -> Judgement {
    let has = |level| case.findings.iter().any(|rule| rule.level(case.edition) == Some(level));
    match (case.is_valid(), refusal) {
        (true, _) if has(Level::Ruling) || case.duty == Duty::Nothing => {
            Judgement::skip("the text leaves this file's validity open")
        }
        (true, None) | (false, Some(_)) => Judgement::pass(),
        (true, Some(refusal)) => Judgement::new(
            if has(Level::Should) { Verdict::Advisory } else { Verdict::Fail },
            "false alarm",
            "valid",
            refusal,
        ),
        (false, None) => Judgement::new(Verdict::Fail, "miss", "invalid", "no complaint"),
    }
}
