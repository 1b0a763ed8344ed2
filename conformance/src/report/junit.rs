//! The report for CI systems. JUnit has no advisories and no known failures, so those are passes and skips with a note.

use crate::{Error, Report, Verdict, support::text::printable};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

/// A test that fails with a message and its details, if it has them.
pub fn test(name: &str, class: &str, problem: Option<(NonSuccessKind, &str, &str)>) -> TestCase {
    let status = problem.map_or_else(TestCaseStatus::success, |(kind, message, details)| {
        // Some readers show the element's text alone.
        let mut status = TestCaseStatus::non_success(kind);
        status.set_message(message).set_description(if details.contains(message) {
            details.into()
        } else {
            format!("{message}\n{details}")
        });
        status
    });
    let mut test = TestCase::new(name, status);
    test.set_classname(class);
    test
}

pub fn document(suite: TestSuite) -> Result<String, Error> {
    let mut document = quick_junit::Report::new("pngcert");
    let skipped = format!(" skipped=\"{}\"", suite.skipped);
    // The schema of Jenkins' xUnit plugin allows this attribute on a suite, and not on the root.
    Ok(document.add_test_suite(suite).to_string().map_err(Error::new)?.replacen(&skipped, "", 1))
}

pub fn render(report: &Report) -> Result<String, Error> {
    let (title, claims) = report.scope();
    let mut suite = TestSuite::new(title);
    suite.add_property(("claims", claims.as_str()));
    for case in &report.cases {
        let details = format!(
            "{}\n{}\nexpected: {}\ngot: {}\nrerun: {}",
            case.statement(),
            case.clause,
            case.expected,
            case.actual,
            printable(&case.rerun)
        );
        let problem =
            case.is_breach(report.strict).then_some((NonSuccessKind::Failure, case.actual.as_str(), details.as_str()));
        let mut test = test(&case.id, &case.rule, problem);
        if case.known || case.verdict == Verdict::Skip {
            test.status = TestCaseStatus::skipped();
            let reason = format!("{}{}", if case.known { "known failure: " } else { "" }, case.actual);
            test.status.set_message(&reason).set_description(reason);
        } else if case.verdict == Verdict::Advisory && problem.is_none() {
            test.set_system_out(format!("advisory: {details}"));
        }
        suite.add_test_case(test);
    }
    suite.add_test_cases(
        report
            .complaints()
            .iter()
            .map(|complaint| test(complaint, "run", Some((NonSuccessKind::Failure, complaint, "")))),
    );
    document(suite)
}
