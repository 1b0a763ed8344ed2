//! The report for CI systems. JUnit has no advisories and no known failures, so those are passes and skips with a note.
//! Nor has it a preface, so the faults, the hints and the table by topic are the suite's properties.

use super::xunit::{self, Test, TestResult};
use pngcert_core::verdict::Verdict;
use pngcert_runner::results::{AT_EXIT, AtExit, CaseResult, Report, ranked_fault::RankedFault};
use pngcert_support::{Error, text::printable};

pub fn render(report: &Report) -> Result<String, Error> {
    let (title, claims) = report.scope();
    let ranked_faults = report.ranked_faults();
    let mut properties = Vec::new();
    for ranked @ RankedFault { number, fault, .. } in &ranked_faults {
        let example = format!("start with {} ({})", ranked.example().id, ranked.standing());
        let words = format!("{}: {}: {}; {example}", fault.harm, fault.summary, ranked.size());
        properties.push((format!("fault {number}"), printable(&words)));
    }
    properties.extend(report.hints.iter().map(|hint| (printable(&format!("hint {}", hint.id)), printable(&hint.text))));
    for it in &report.topics {
        let counts = format!("{} pass, {} fail, {} advisory, {} skip", it.pass, it.fail, it.advisory, it.skip);
        properties.push((format!("topic {}", it.topic), counts));
    }
    properties.push(("claims".into(), claims));
    properties.push(("totals".into(), report.totals()));
    properties.push(("pngcert".into(), report.pngcert.clone()));

    // The failures come first, by fault, since many readers show only the first few.
    let mut tests = Vec::new();
    for ranked @ RankedFault { number, fault, .. } in &ranked_faults {
        let cause = format!("fault {number}, {}: {}\nprobe: {}\n", fault.harm, ranked.cause(), ranked.probe());
        tests.extend(ranked.cases.iter().map(|case| test(case, &cause, report.strict)));
    }
    tests.extend(at_exit(report));
    let others = report.cases.iter().filter(|case| case.verdict != Verdict::Fail);
    tests.extend(others.map(|case| test(case, "", report.strict)));
    for complaint in report.complaints() {
        let result = TestResult::Failed { message: complaint.clone(), details: String::new() };
        tests.push(Test { name: complaint, class: "run".into(), result });
    }
    let properties: Vec<_> = properties.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
    xunit::document(&title, &properties, &tests)
}

fn at_exit(report: &Report) -> Option<Test> {
    let (message, details) = (AtExit::HEADING.to_string(), report.at_exit.lines().join("\n"));
    let result = if report.fails_at_exit() {
        TestResult::Failed { message, details }
    } else {
        TestResult::Skipped(format!("known failure: {message}\n{details}"))
    };
    report.at_exit.has_report().then(|| Test { name: AT_EXIT.into(), class: "run".into(), result })
}

fn test(case: &CaseResult, cause: &str, strict: bool) -> Test {
    let CaseResult { clause, expected, actual, rerun, .. } = case;
    let details = || {
        let (statement, rerun) = (case.statement(), printable(rerun));
        format!("{cause}{statement}\n{clause}\nexpected: {expected}\ngot: {actual}\nrerun: {rerun}")
    };
    let result = match case.verdict {
        _ if case.new => TestResult::Failed { message: format!("new case: {actual}"), details: details() },
        _ if case.is_breach(strict) => TestResult::Failed { message: actual.clone(), details: details() },
        _ if case.known => TestResult::Skipped(format!("known failure: {actual}")),
        Verdict::Skip => TestResult::Skipped(actual.clone()),
        Verdict::Advisory => TestResult::Noted(format!("advisory: {}", details())),
        _ => TestResult::Passed,
    };
    Test { name: case.id.clone(), class: case.rule.clone(), result }
}
