//! The report for a person at a terminal: one entry a rule, however many cases it has.

use super::{CaseResult, Report};
use crate::{
    support::text::{count, printable},
    verdict::Verdict,
};
use anstyle::{AnsiColor, Style};
use std::fmt;

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const STRONG: Style = Style::new().bold();

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&render(self, false))
    }
}

pub fn render(report: &Report, colour: bool) -> String {
    let paint = |style: Style, text: &str| if colour { format!("{style}{text}{style:#}") } else { text.into() };
    let (title, claims) = report.scope();
    let mut out = format!("{}\nclaims: {claims}\n\n", paint(STRONG, &title));
    // A run of one case is someone asking for its details.
    let is_detailed = |case: &CaseResult| {
        case.is_breach(report.strict) || (report.selected == 1 && case.verdict >= Verdict::Advisory)
    };
    let advisories = report.by_rule(|case| case.verdict == Verdict::Advisory && !case.known && !is_detailed(case));
    for group in &advisories {
        let case = group[0];
        out += &format!(
            "{} {} ({}): {}: {}\n",
            paint(DOUBTFUL, "advisory"),
            case.blamed_rule(),
            count(group.len(), "case"),
            case.id,
            case.actual
        );
    }
    if !advisories.is_empty() {
        out.push('\n');
    }
    for (verdict, style, label) in [(Verdict::Advisory, DOUBTFUL, "ADVISORY"), (Verdict::Fail, BAD, "FAIL")] {
        for group in report.by_rule(|case| case.verdict == verdict && is_detailed(case)) {
            let case = group[0];
            out += &format!(
                "{} {} ({})\n",
                paint(style, label),
                paint(STRONG, case.blamed_rule()),
                count(group.len(), "case")
            );
            out += &format!("  rule      {}\n  clause    {}\n  case      {}\n", case.statement(), case.clause, case.id);
            out += &format!(
                "  expected  {}\n  got       {}\n  rerun     {}\n",
                case.expected,
                case.actual,
                printable(&case.rerun)
            );
            let others: Vec<_> = group.iter().skip(1).take(3).map(|case| case.id.as_str()).collect();
            if !others.is_empty() {
                out += &format!("  also      {}{}\n", others.join(", "), if group.len() > 4 { ", ..." } else { "" });
            }
            out.push('\n');
        }
    }
    out.extend(report.skips().iter().map(|(reason, number)| format!("skipped {}: {reason}\n", count(*number, "case"))));
    out.extend(report.complaints().iter().map(|complaint| format!("{} {complaint}\n", paint(BAD, "error:"))));
    let result = if report.is_success() { paint(GOOD, "ok") } else { paint(BAD, "FAILED") };
    out + &format!("{result}: {}\n", report.summary)
}
