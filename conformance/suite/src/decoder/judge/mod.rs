//! (case, claims, answer) -> verdict, by the table of duties in `docs/certifying.md`.

mod display;
mod duties;
mod frames;
mod losses;
mod meta;
mod pixels;
mod unfinished;

use super::{
    Answer, Decoder, Request,
    suite::{Case, Duty, clause_against, feed_size},
};
use duties::judge;
use pngcert_core::verdict::{Judgement, Verdict};
use pngcert_protocol::{Claim, Claims, Outcome, Slip};

type Decode<'a> = &'a mut dyn FnMut(&[u8], &Request) -> Answer;

/// Asks a decoder on this thread whatever the case needs, and judges the answers.
pub fn examine(case: &Case, decoder: &mut dyn Decoder, claims: &Claims) -> Judgement {
    examine_with(case, &mut |file, request| decoder.decode(file, request), claims)
}

pub fn examine_with(case: &Case, decode: Decode, claims: &Claims) -> Judgement {
    if let Some(rendering) = &case.expectation.rendering {
        return display::examine(case, rendering, claims, |request| decode(&case.bytes, request));
    }
    let request = Request::of(claims);
    let whole = ask(case, decode, claims, &request);
    if !claims.has(Claim::Feed) {
        return whole;
    }
    whole.or(|| {
        let size = feed_size(case);
        let fed = ask(case, decode, claims, &Request { feed: Some(size), ..request });
        Judgement { actual: format!("fed {size} at a time: {}", fed.actual), ..fed }
    })
}

/// A warning shows that a fault was noticed only if the valid twin draws none, so the twin is asked about too.
fn ask(case: &Case, decode: Decode, claims: &Claims, request: &Request) -> Judgement {
    let answer = losses::undo(case, decode(&case.bytes, request));
    let warnings = answer.warnings.len();
    let warning_matters = answer.outcome == Outcome::Ok && warnings > 0 && case.expectation.duty != Duty::Decode;
    let twin_warnings = match &case.expectation.twin {
        Some(twin) if warning_matters => decode(twin, request).warnings.len(),
        _ => 0,
    };
    let mut judgement = judge(case, claims, &answer, twin_warnings > 0);

    // A further warning may be the very one that is owed. It doesn't count, and no accusation rests on that.
    let has_further_warning = 0 < twin_warnings && twin_warnings < warnings;
    if has_further_warning && judgement.verdict > Verdict::Skip {
        let unsure = || Judgement::skip("it warns of the valid twin too, so its further warning can't be counted");
        judgement = judge(case, claims, &answer, false).or(unsure);
    }
    let clause = clause_against(case, judgement.symptom);
    unfinished::excuse(case, &answer, judgement.citing(clause)).with_slips(Slip::in_metadata(&answer.meta))
}
