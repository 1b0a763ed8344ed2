//! The report for a person at a terminal: the faults in a list, and then one entry each, however many cases it has.

use super::{AT_EXIT, AtExit, CaseResult, Report, ranked_fault::RankedFault};
use anstyle::{AnsiColor, Style};
use pngcert_core::verdict::Verdict;
use pngcert_support::text::{count, printable};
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

pub fn render(report: &Report, has_colour: bool) -> String {
    let screen = Screen { report, ranked_faults: report.ranked_faults(), has_colour };
    let mut paragraphs = vec![screen.head(), screen.list(), screen.hints(), screen.topics()];
    paragraphs.extend(screen.ranked_faults.iter().map(|ranked| screen.fault(ranked)));
    paragraphs.extend(screen.advisories());
    paragraphs.extend([screen.at_exit(), screen.foot()]);
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n")
}

/// Each method gives whole lines, or nothing.
struct Screen<'a> {
    report: &'a Report,
    ranked_faults: Vec<RankedFault<'a>>,
    has_colour: bool,
}

impl Screen<'_> {
    fn paint(&self, style: Style, text: &str) -> String {
        if self.has_colour { format!("{style}{text}{style:#}") } else { text.into() }
    }

    /// A run of one case is someone asking for its details.
    fn is_detailed(&self, case: &CaseResult) -> bool {
        case.is_breach(self.report.strict) || self.report.selected == 1
    }

    fn head(&self) -> String {
        let (title, claims) = self.report.scope();
        let version = printable(&self.report.pngcert);
        format!("{}\nclaims: {claims}\njudged by pngcert {version}\n", self.paint(STRONG, &title))
    }

    fn list(&self) -> String {
        let Some(width) = self.ranked_faults.iter().map(|ranked| ranked.fault.harm.word().len()).max() else {
            return String::new();
        };
        let mut out = self.paint(STRONG, &self.report.heading_of_faults()) + "\n";
        for ranked @ RankedFault { number, fault, .. } in &self.ranked_faults {
            let harm = self.paint(if fault.known { Style::new() } else { BAD }, &format!("{:width$}", fault.harm));
            out += &format!("{number:3}  {harm}  {}: {}\n", fault.summary, ranked.size());
        }
        out
    }

    fn hints(&self) -> String {
        let mut out = String::new();
        for hint in &self.report.hints {
            out += &format!("{} {}\n", self.paint(DOUBTFUL, "hint:"), printable(&hint.text));
        }
        out
    }

    fn topics(&self) -> String {
        let mut out = "topic        pass  fail  advisory  skip\n".to_string();
        for line in &self.report.topics {
            let fail = self.paint(if line.fail > 0 { BAD } else { Style::new() }, &format!("{:6}", line.fail));
            out += &format!("{:11}{:6}{fail}{:10}{:6}\n", line.topic, line.pass, line.advisory, line.skip);
        }
        out
    }

    fn fault(&self, ranked: &RankedFault) -> String {
        let RankedFault { number, fault, typical, .. } = ranked;
        let example = ranked.example();
        if !self.is_detailed(example) {
            return String::new();
        }
        let (label, rule) = (self.paint(BAD, "FAIL"), self.paint(STRONG, &printable(&fault.rule)));
        let mut out = format!("{label} {rule} ({})\n", ranked.size());
        out += &field(&format!("fault {number}"), &format!("{}: {}", fault.harm, ranked.cause()));
        out += &details(typical, example, &format!("{} ({})", example.id, ranked.standing()));
        out += &field("probe", &ranked.probe());
        out.extend(ranked.smaller().map(|smallest| field("smallest", &smallest)));
        out.extend(ranked.others().map(|others| field("also", &others)));
        out
    }

    /// A line for each rule or, if they fail the run, an entry.
    fn advisories(&self) -> Vec<String> {
        let mut entries = Vec::new();
        let mut lines = String::new();
        let is_shown = |case: &CaseResult| case.verdict == Verdict::Advisory && (!case.known || self.is_detailed(case));
        for group in self.report.by_rule(is_shown) {
            let case = group[0];
            let (rule, size) = (printable(case.blamed_rule()), count(group.len(), "case"));
            if self.is_detailed(case) {
                let heading = format!("{} {} ({size})\n", self.paint(DOUBTFUL, "ADVISORY"), self.paint(STRONG, &rule));
                let mut entry = heading + &details(case, case, &case.id);
                entry.extend(super::ranked_fault::others(&group).map(|others| field("also", &others)));
                entries.push(entry);
            } else {
                let example = printable(&format!("{}: {}", case.id, case.actual));
                lines += &format!("{} {rule} ({size}): {example}\n", self.paint(DOUBTFUL, "advisory"));
            }
        }
        entries.push(lines);
        entries
    }

    fn at_exit(&self) -> String {
        if !self.report.at_exit.has_report() {
            return String::new();
        }
        let label = if self.report.fails_at_exit() { self.paint(BAD, "FAIL") } else { "known".into() };
        let mut out = format!("{label} {}: {}\n", self.paint(STRONG, AT_EXIT), AtExit::HEADING);
        out.extend(self.report.at_exit.lines().iter().map(|line| format!("  {line}\n")));
        out
    }

    fn foot(&self) -> String {
        let report = self.report;
        let mut out = String::new();
        for (reason, number) in report.skips() {
            out += &format!("skipped {}: {}\n", count(number, "case"), printable(reason));
        }
        for complaint in report.complaints() {
            out += &format!("{} {}\n", self.paint(BAD, "error:"), printable(&complaint));
        }
        // The end is what stays on the screen.
        if let Some(RankedFault { number, fault, .. }) = self.ranked_faults.iter().find(|ranked| !ranked.fault.known) {
            let advice = if report.hints.is_empty() { "start with" } else { "read the hints above, then start with" };
            let all = report.faults.len();
            out += &format!("{advice} fault {number} of {all}, {}: {}\n", fault.harm, fault.summary);
        }
        let result = if report.is_success() { self.paint(GOOD, "ok") } else { self.paint(BAD, "FAILED") };
        out + &format!("{result}: {}\n", report.totals())
    }
}

/// The rule is that of `typical`, and the rest is about `example`.
fn details(typical: &CaseResult, example: &CaseResult, name: &str) -> String {
    let fields =
        [("rule", typical.statement()), ("clause", &typical.clause), ("case", name), ("expected", &example.expected)];
    let mut out = fields.map(|(label, text)| field(label, text)).concat();
    let got = example.sanitizer.as_ref().map_or(std::slice::from_ref(&example.actual), |report| &report.lines);
    for (number, line) in got.iter().enumerate() {
        out += &field(if number == 0 { "got" } else { "" }, line);
    }
    out + &field("rerun", &example.rerun)
}

pub fn field(label: &str, text: &str) -> String {
    format!("  {label:9} {}\n", printable(text))
}
