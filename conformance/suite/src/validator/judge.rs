//! A validator fails on each invalid file that it passes, and on each clean file that it rejects.

use crate::decoder::suite::{Case, Duty};
use pngcert_codec::Level;
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use pngcert_protocol::Outcome;

pub fn judge(case: &Case, outcome: &Outcome) -> Judgement {
    // No decoder owes anything on a valid file only where the text could be read to forbid it.
    let rests_on_ruling = case.draws(Level::Ruling) || case.expectation.duty == Duty::Nothing;
    Judgement::of_outcome(case, outcome, |refusal| match (case.is_valid(), refusal) {
        (true, None) | (false, Some(_)) => Judgement::pass(),
        (true, Some(reason)) if rests_on_ruling => {
            let expected = "valid, by our ruling where the text is open";
            Judgement::refused(Verdict::Advisory, Symptom::FalseAlarm, expected, reason)
        }
        (true, Some(reason)) => {
            let verdict = if case.draws(Level::Should) { Verdict::Advisory } else { Verdict::Fail };
            Judgement::refused(verdict, Symptom::FalseAlarm, "valid", reason)
        }
        (false, None) => Judgement::new(Verdict::Fail, Symptom::Miss, "invalid", "no complaint"),
    })
}
