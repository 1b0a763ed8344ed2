//! The report for a pull request or a job summary.

use pngcert_core::verdict::Verdict;
use pngcert_runner::results::{AtExit, CaseResult, Report, ranked_fault::RankedFault};
use pngcert_support::text::{brief, count, markdown, markdown_code};

/// GitHub drops a job summary of more than 1 MiB. This leaves room for what other steps write there.
pub const MOST_BYTES: usize = 900 << 10;
const MOST_NOTES: usize = 50;

pub fn render(report: &Report) -> String {
    let ranked_faults = report.ranked_faults();
    let mut pieces = vec![head(report)];
    pieces.extend(list(report, &ranked_faults));
    pieces.extend(at_exit(report));
    pieces.extend(paragraphs(report.hints.iter().map(|it| format!("**Hint:** {}", markdown(&it.text))).collect()));
    pieces.push(topics(report));
    pieces.extend(paragraphs(report.complaints().iter().map(|complaint| markdown(complaint)).collect()));
    let skip = |(reason, number)| format!("Skipped {}: {}", count(number, "case"), markdown(reason));
    pieces.extend(paragraphs(report.skips().into_iter().map(skip).collect()));
    for (heading, known) in [("Failures", false), ("Known failures", true)] {
        let faults = ranked_faults.iter().filter(|ranked| ranked.fault.known == known);
        pieces.extend(section(heading, faults.map(fault).collect()));
    }
    for (heading, known) in [("Advisories", false), ("Known advisories", true)] {
        let groups = report.by_rule(|case| case.verdict == Verdict::Advisory && case.known == known);
        pieces.extend(section(heading, groups.iter().map(|group| advisory(group)).collect()));
    }
    fit(pieces)
}

/// A row of a table, with each cell escaped.
pub fn row(cells: &[&str]) -> String {
    format!("| {} |\n", cells.iter().map(|cell| markdown(cell)).collect::<Vec<_>>().join(" | "))
}

/// The pieces that there is room for. They come in the order of their importance.
pub fn fit(pieces: impl IntoIterator<Item = String>) -> String {
    let mut out = String::new();
    for piece in pieces {
        if out.len() + piece.len() > MOST_BYTES {
            return out + "\n**The rest is left out**, to keep this under 1 MiB. `--format html` has all of it.\n";
        }
        out += &piece;
    }
    out
}

fn head(report: &Report) -> String {
    let (title, claims) = report.scope();
    let [title, claims, version] = [&title, &claims, &report.pngcert].map(|text| markdown(&brief(text)));
    let result = if report.is_success() { "Passed" } else { "Failed" };
    format!("# {title}\n\n**{result}**: {}.\n\nClaims: {claims}\n\nJudged by pngcert {version}.\n", report.totals())
}

fn at_exit(report: &Report) -> Vec<String> {
    let standing = if report.fails_at_exit() { "" } else { " (known)" };
    let lines = report.at_exit.lines().iter().map(|line| format!("    {line}\n")).collect();
    section(&format!("At exit{standing}: {}\n", AtExit::HEADING), lines)
}

fn list(report: &Report, ranked_faults: &[RankedFault]) -> Vec<String> {
    let line = |ranked @ RankedFault { number, fault, .. }: &RankedFault| {
        let example = format!("{} ({})", ranked.example().id, ranked.standing());
        row(&[&number.to_string(), fault.harm.word(), &fault.summary, &ranked.size(), &example])
    };
    let columns = "| | Harm | What the failing cases share | Cases | Start with |\n|--:|---|---|---|---|";
    section(&format!("{}\n\n{columns}", report.heading_of_faults()), ranked_faults.iter().map(line).collect())
}

fn topics(report: &Report) -> String {
    let mut out = "\n## By topic\n\n| Topic | Pass | Fail | Advisory | Skip |\n|---|--:|--:|--:|--:|\n".to_string();
    for line in &report.topics {
        out += &format!("| {} | {} | {} | {} | {} |\n", line.topic, line.pass, line.fail, line.advisory, line.skip);
    }
    out
}

/// The first few, so that they leave room for the faults.
fn paragraphs(notes: Vec<String>) -> Vec<String> {
    let mut pieces: Vec<_> = notes.iter().take(MOST_NOTES).map(|note| format!("\n{note}\n")).collect();
    if notes.len() > MOST_NOTES {
        pieces.push(format!("\nAnd {} more like these.\n", notes.len() - MOST_NOTES));
    }
    pieces
}

fn section(heading: &str, mut pieces: Vec<String>) -> Vec<String> {
    if !pieces.is_empty() {
        pieces.insert(0, format!("\n## {heading}\n"));
    }
    pieces
}

fn fault(ranked: &RankedFault) -> String {
    let RankedFault { number, fault, typical, .. } = ranked;
    let mut out = format!("\n### {number}. {}: {}\n\n", fault.harm, markdown(&ranked.cause()));
    out += &details(typical, ranked.example(), &ranked.standing());
    out += &format!("- Probe: {}\n", markdown(&ranked.probe()));
    out.extend(ranked.smaller().map(|smallest| format!("- Smallest: {}\n", markdown(&smallest))));
    out.extend(ranked.others().map(|others| format!("- Also: {}\n", markdown(&others))));
    out
}

fn advisory(group: &[&CaseResult]) -> String {
    let case = group[0];
    let heading = format!("\n### {}: {}\n\n", markdown(case.blamed_rule()), count(group.len(), "case"));
    heading + &details(case, case, &count(case.bytes, "byte"))
}

/// The rule is that of `typical`, and the rest is about `example`.
fn details(typical: &CaseResult, example: &CaseResult, standing: &str) -> String {
    let [rule, id, rerun] = [typical.blamed_rule(), &example.id, &example.rerun].map(markdown_code);
    let [clause, statement, expected, actual] =
        [&typical.clause, typical.statement(), &example.expected, &example.actual].map(markdown);
    format!(
        "- Rule: {rule} ({clause}). {statement}\n- Case: {id} ({standing})\n\
         - Expected: {expected}\n- Got: {actual}\n- Rerun: {rerun}\n"
    )
}
