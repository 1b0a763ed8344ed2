//! Examines a case so that no sanitizer's report goes unheard.

use super::{Answer, Role, Testee};
use crate::{case::Case, verdict::Judgement};
use pngcert_protocol::{Claims, Outcome, SanitizerReport};

/// A judge may ask about further files, such as a valid twin, and heed only part of the answers. A report on any of
/// them fails the case.
pub fn examine<R: Role>(case: &Case<R::Expectation>, testee: &mut dyn Testee<R>, claims: &Claims) -> Judgement {
    let mut watched = Watched { testee, own_input: &case.bytes, report_on_other_input: None };
    let judgement = R::examine(case, &mut watched, claims);
    match watched.report_on_other_input {
        Some(report) if judgement.sanitizer.is_none() => {
            let report = report.with_note("it came on the valid file that this case is compared with");
            Judgement::of_outcome(case, &Outcome::Sanitizer(report), |_| judgement)
        }
        _ => judgement,
    }
}

struct Watched<'a, R: Role> {
    testee: &'a mut dyn Testee<R>,
    own_input: &'a [u8],
    report_on_other_input: Option<SanitizerReport>,
}

impl<R: Role> Testee<R> for Watched<'_, R> {
    fn ask(&mut self, input: &[u8], request: &R::Request) -> R::Answer {
        let answer = self.testee.ask(input, request);
        match answer.outcome() {
            Outcome::Sanitizer(report) if input != self.own_input => self.report_on_other_input = Some(report.clone()),
            _ => {}
        }
        answer
    }
}
