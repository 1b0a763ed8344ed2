//! A validator fails on each invalid file that it passes, and on each clean file that it rejects.

use crate::{
    exchange::Outcome,
    roles::decoder::suite::{Case, Duty},
    verdict::{Judgement, Symptom, Verdict},
};
use pngcert_codec::Level;

pub fn judge(case: &Case, outcome: &Outcome) -> Judgement {
    let is_open = case.draws(Level::Ruling) || case.expectation.duty == Duty::Nothing;
    Judgement::of_outcome(case, outcome, |refusal| match (case.is_valid(), refusal) {
        (true, _) if is_open => Judgement::skip("the text leaves this file's validity open"),
        (true, None) | (false, Some(_)) => Judgement::pass(),
        (true, Some(reason)) => {
            let verdict = if case.draws(Level::Should) { Verdict::Advisory } else { Verdict::Fail };
            Judgement::refused(verdict, Symptom::FalseAlarm, "valid", reason)
        }
        (false, None) => Judgement::new(Verdict::Fail, Symptom::Miss, "invalid", "no complaint"),
    })
}
