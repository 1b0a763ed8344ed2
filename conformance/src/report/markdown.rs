//! The report for a pull request or a job summary.

use super::Report;
use crate::{
    support::text::{count, markdown},
    verdict::Verdict,
};

pub fn render(report: &Report) -> String {
    let (title, claims) = report.scope();
    let result = if report.is_success() { "Passed" } else { "Failed" };
    let mut out =
        format!("# {}\n\n**{result}**: {}.\n\nClaims: {}\n", markdown(&title), report.summary, markdown(&claims));
    let skips =
        report.skips().into_iter().map(|(reason, number)| format!("Skipped {}: {reason}", count(number, "case")));
    out.extend(report.complaints().into_iter().chain(skips).map(|line| format!("\n{}\n", markdown(&line))));
    for (heading, verdict, known) in [
        ("Failures", Verdict::Fail, false),
        ("Known failures", Verdict::Fail, true),
        ("Advisories", Verdict::Advisory, false),
        ("Known advisories", Verdict::Advisory, true),
    ] {
        let groups = report.by_rule(|case| case.verdict == verdict && case.known == known);
        if !groups.is_empty() {
            out += &format!(
                "\n## {heading}\n\n| Rule | Clause | Cases | Smallest | Expected | Got | Rerun |\n|---|---|--:|---|---|---|---|\n"
            );
        }
        for group in groups {
            let case = group[0];
            let cells = [
                case.blamed_rule(),
                &case.clause,
                &group.len().to_string(),
                &case.id,
                &case.expected,
                &case.actual,
                &case.rerun,
            ];
            out += &format!("| {} |\n", cells.map(markdown).join(" | "));
        }
    }
    out
}
