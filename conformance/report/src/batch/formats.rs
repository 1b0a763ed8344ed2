//! Outcomes as text, JSON, JUnit, Markdown or a page.

use super::{Command, Finding, Outcome};
use crate::{
    html, markdown,
    xunit::{Test, TestResult},
};
use pngcert_runner::results::{
    VERSION,
    terminal::{BAD, DOUBTFUL, STRONG},
};
use pngcert_support::{Error, text};
use serde_json::json;

pub fn lines(outcome: &Outcome, has_colour: bool) -> String {
    let finding = |Finding { label, fails, is_note, line, .. }: &Finding| {
        let style = match (has_colour, fails, is_note) {
            (false, _, _) => anstyle::Style::new(),
            (true, true, _) => BAD,
            (true, false, true) => STRONG,
            (true, false, false) => DOUBTFUL,
        };
        format!("{style}{label}{style:#}: {line}")
    };
    let mut lines = Vec::from_iter(outcome.description.clone());
    lines.extend(outcome.findings.iter().map(finding));
    lines.extend(outcome.remark.clone());
    lines.iter().map(|line| format!("{}: {line}\n", outcome.name)).collect()
}

pub fn json_line(outcome: &Outcome) -> String {
    let mut line = outcome.fields.clone();
    line["format"] = 1.into();
    line["success"] = outcome.is_success().into();
    line["path"] = outcome.path.to_string_lossy().into();
    if outcome.path.to_str().is_none() {
        line["path_hex"] = text::hex(outcome.path.as_os_str().as_encoded_bytes()).into();
    }
    if let Some(problem) = &outcome.problem {
        line["problem"] = problem.as_str().into();
    }
    text::json(&line) + "\n"
}

pub fn test(command: Command, outcome: &Outcome) -> Test {
    let details: String = outcome.findings.iter().map(|it| format!("{}: {}\n", it.label, it.line)).collect();
    let first_failure = outcome.findings.iter().find(|finding| finding.fails);
    let result = match (outcome.deciding_problem(command), first_failure) {
        (Some(problem), _) => TestResult::Error { message: text::printable(problem), details },
        (None, Some(finding)) => TestResult::Failed { message: finding.line.clone(), details },
        (None, None) if details.is_empty() => TestResult::Passed,
        (None, None) => TestResult::Noted(details),
    };
    Test { name: outcome.name.clone(), class: command.name().into(), result }
}

pub fn markdown(command: Command, summary: &str, outcomes: &[Outcome]) -> String {
    let has_places = command == Command::Check;
    let (columns, undone) = match command {
        Command::Check => (&["File", "Severity", "Rule", "At", "Finding"][..], "unchecked"),
        _ => (&["File", "Verdict", "Rule", "What"][..], "not compared"),
    };
    let mut rows = Vec::new();
    for outcome in outcomes {
        let mut add_row = |label: &str, rule: &str, place: &str, message: &str| {
            let mut cells = vec![outcome.name.as_str(), label, rule];
            cells.extend(has_places.then_some(place));
            cells.push(message);
            rows.push((!outcome.is_success(), markdown::row(&cells)));
        };
        outcome.findings.iter().for_each(|it| add_row(&it.label, it.rule, &it.place, &it.message));
        outcome.problem.iter().for_each(|problem| add_row(undone, "", "", problem));
        outcome.remark.iter().for_each(|remark| add_row("", "", "", remark));
    }
    let mut head = format!("# {summary}\n\nJudged by pngcert {VERSION}.\n\n");
    head += &format!("{}|{}\n", markdown::row(columns), "---|".repeat(columns.len()));
    // If rows have to be left out, those of the files that pass go first.
    if head.len() + rows.iter().map(|(_, row)| row.len()).sum::<usize>() > markdown::MOST_BYTES {
        rows.sort_by_key(|(is_failing, _)| !is_failing);
    }
    markdown::fit([head].into_iter().chain(rows.into_iter().map(|(_, row)| row)))
}

pub fn page(command: Command, summary: &str, outcomes: &[Outcome]) -> Result<String, Error> {
    let file = |outcome: &Outcome| {
        json!({
            "name": outcome.name,
            "success": outcome.is_success(),
            "findings": outcome.findings,
            "remark": outcome.remark.as_deref().unwrap_or_default(),
            "problem": outcome.problem.as_deref().map(text::printable),
        })
    };
    let template = if command == Command::Check { include_str!("check.html") } else { include_str!("compare.html") };
    html::fill(template, &json!({ "title": summary, "files": outcomes.iter().map(file).collect::<Vec<_>>() }))
}
