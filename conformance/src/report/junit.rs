//! The report for CI systems. JUnit has no advisories and no known failures, so those are passes and skips with a note.

use super::{
    CaseResult, Report,
    xunit::{self, Test, TestResult},
};
use crate::{Error, support::text::printable, verdict::Verdict};

pub fn render(report: &Report) -> Result<String, Error> {
    let (title, claims) = report.scope();
    let mut tests: Vec<_> = report.cases.iter().map(|case| test(case, report.strict)).collect();
    for complaint in report.complaints() {
        let result = TestResult::Failed { message: complaint.clone(), details: String::new() };
        tests.push(Test { name: complaint, class: "run".into(), result });
    }
    xunit::document(&title, &[("claims", &claims)], &tests)
}

fn test(case: &CaseResult, strict: bool) -> Test {
    let CaseResult { clause, expected, actual, rerun, .. } = case;
    let details =
        || format!("{}\n{clause}\nexpected: {expected}\ngot: {actual}\nrerun: {}", case.statement(), printable(rerun));
    let result = match case.verdict {
        _ if case.is_breach(strict) => TestResult::Failed { message: actual.clone(), details: details() },
        _ if case.known => TestResult::Skipped(format!("known failure: {actual}")),
        Verdict::Skip => TestResult::Skipped(actual.clone()),
        Verdict::Advisory => TestResult::Noted(format!("advisory: {}", details())),
        _ => TestResult::Passed,
    };
    Test { name: case.id.clone(), class: case.rule.clone(), result }
}
