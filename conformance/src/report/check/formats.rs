//! One file's outcome as text, JSON, a JUnit test, or rows of a table.

use super::Outcome;
use crate::{
    Error,
    report::{
        html,
        terminal::{BAD, DOUBTFUL, STRONG},
        xunit::{Test, TestResult},
    },
    support::text::{self, count},
};
use pngcert_codec::{ChunkRecord, Finding, Severity};
use serde_json::{Value, json};

/// File, severity, rule, place and message.
pub type Row = [String; 5];

pub fn chunk_line(record: &ChunkRecord) -> String {
    let fields: String = record.fields.iter().map(|(name, value)| format!(", {name} {value}")).collect();
    format!("  {:6}  {}  {}{fields}\n", record.offset, record.chunk, count(record.length as usize, "byte"))
}

pub fn lines(outcome: &Outcome, lists_notes: bool, has_colour: bool) -> String {
    let line = |(finding, fails): &(Finding, bool)| {
        let style = match finding.severity {
            _ if !has_colour => anstyle::Style::new(),
            _ if *fails => BAD,
            Severity::Note => STRONG,
            _ => DOUBTFUL,
        };
        format!("{}: {style}{}{style:#}: {finding}\n", text::path(&outcome.path), finding.severity)
    };
    outcome.listed(lists_notes).map(line).collect()
}

pub fn json_line(outcome: &Outcome) -> String {
    let finding = |(finding, _): &(Finding, bool)| {
        let Finding { rule, severity, offset, chunk, message, repeats, .. } = finding;
        json!({ "rule": rule.id(), "severity": severity.to_string(), "offset": offset, "chunk": chunk.map(|chunk| chunk.to_string()), "message": message, "repeats": repeats })
    };
    let findings: Vec<Value> = outcome.findings.iter().map(finding).collect();
    let mut line = json!({ "format": 1, "path": outcome.path.to_string_lossy(), "valid": outcome.valid, "success": outcome.problem.is_none() && !outcome.fails(), "findings": findings });
    if outcome.path.to_str().is_none() {
        line["path_hex"] = text::hex(outcome.path.as_os_str().as_encoded_bytes()).into();
    }
    if let Some(problem) = &outcome.problem {
        line["problem"] = problem.as_str().into();
    }
    text::json(&line)
}

pub fn test(outcome: &Outcome, lists_notes: bool) -> Test {
    let details: String =
        outcome.listed(lists_notes).map(|(finding, _)| format!("{}: {finding}\n", finding.severity)).collect();
    let first = outcome.findings.iter().find(|(_, fails)| *fails);
    let result = match (&outcome.problem, first) {
        (Some(problem), _) => TestResult::Error { message: text::printable(problem), details },
        (None, Some((finding, _))) => TestResult::Failed { message: finding.to_string(), details },
        (None, None) if details.is_empty() => TestResult::Passed,
        (None, None) => TestResult::Noted(details),
    };
    Test { name: text::path(&outcome.path), class: "check".into(), result }
}

pub fn rows(outcome: &Outcome, lists_notes: bool) -> impl Iterator<Item = Row> {
    let path = || text::path(&outcome.path);
    let row = move |(Finding { rule, severity, offset, chunk, message, .. }, _): &(Finding, bool)| {
        let place = format!("{offset} {}", chunk.map(|chunk| chunk.to_string()).unwrap_or_default());
        [path(), severity.to_string(), rule.to_string(), place, message.clone()]
    };
    let problem = outcome.problem.clone().map(|problem| [path(), "unchecked".into(), "".into(), "".into(), problem]);
    outcome.listed(lists_notes).map(row).chain(problem)
}

pub fn markdown(summary: &str, rows: &[Row]) -> String {
    let line = |row: &Row| format!("| {} |\n", row.each_ref().map(|cell| text::markdown(cell)).join(" | "));
    let rows: String = rows.iter().map(line).collect();
    format!("# {summary}\n\n| File | Severity | Rule | At | Finding |\n|---|---|---|---|---|\n{rows}")
}

pub fn page(summary: &str, rows: &[Row]) -> Result<String, Error> {
    html::fill(include_str!("check.html"), &json!({ "title": summary, "rows": rows }))
}
