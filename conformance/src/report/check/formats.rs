//! One file's outcome as text, JSON, a JUnit test, or rows of a table.

use super::{Embedded, Outcome};
use crate::{
    Error,
    report::{
        html, markdown,
        terminal::{BAD, DOUBTFUL, STRONG},
        xunit::{Test, TestResult},
    },
    support::text::{self, count},
};
use pngcert_codec::{ChunkRecord, Finding, Outline, Severity, chunks::ColourType};
use serde_json::{Value, json};
use std::path::Path;

/// File, severity, rule, place and message.
pub type Row = [String; 5];

pub(super) fn chunk_head(record: &ChunkRecord) -> String {
    format!("  {:6}  {}  {}", record.offset, record.chunk, count(record.length as usize, "byte"))
}

pub fn chunk_line(record: &ChunkRecord) -> String {
    let fields: String = record.fields.iter().map(|(name, value)| format!(", {name} {value}")).collect();
    format!("{}{fields}\n", chunk_head(record))
}

/// What kind of image the file holds, and where it was extracted to. Nothing if neither is known.
pub fn description(outcome: &Outcome) -> String {
    let Outline { header, frames, palette_entries, has_transparency, .. } = outcome.outline;
    let mut parts = Vec::new();
    if let Some(header) = header {
        let colours = match header.colour_type {
            ColourType::Grey => "greyscale",
            ColourType::Rgb => "RGB",
            ColourType::Indexed => "indexed",
            ColourType::GreyAlpha => "greyscale with alpha",
            ColourType::Rgba => "RGBA",
            _ => "samples",
        };
        parts.push(format!("{}x{}, {}-bit {colours}", header.width, header.height, header.bit_depth));
        if let (ColourType::Indexed, Some(entries)) = (header.colour_type, palette_entries) {
            parts.push(count(entries, "colour"));
        }
        if has_transparency {
            parts.push("transparency".into());
        }
        parts.push(if header.interlaced { "interlaced" } else { "not interlaced" }.into());
        parts.extend(frames.map(|frames| count(frames as usize, "frame")));
    }
    if let Some(Embedded { written: Some(path), .. }) = &outcome.source.embedded {
        parts.push(format!("written to {}", text::path(path)));
    }
    if parts.is_empty() { String::new() } else { format!("{}: {}\n", outcome.source.name(), parts.join(", ")) }
}

pub fn lines(outcome: &Outcome, least: Option<Severity>, has_colour: bool) -> String {
    let line = |(finding, fails): &(Finding, bool)| {
        let style = match finding.severity {
            _ if !has_colour => anstyle::Style::new(),
            _ if *fails => BAD,
            Severity::Note => STRONG,
            _ => DOUBTFUL,
        };
        format!("{}: {style}{}{style:#}: {finding}\n", outcome.source.name(), finding.severity)
    };
    outcome.listed(least).map(line).collect()
}

pub fn json_line(outcome: &Outcome) -> String {
    let finding = |(finding, _): &(Finding, bool)| {
        let Finding { rule, severity, offset, chunk, message, repeats, .. } = finding;
        json!({ "rule": rule.id(), "severity": severity.to_string(), "offset": offset, "chunk": chunk.map(|chunk| chunk.to_string()), "message": message, "repeats": repeats })
    };
    let findings: Vec<Value> = outcome.findings.iter().map(finding).collect();
    let success = outcome.problem.is_none() && !outcome.fails();
    let mut line = json!({ "valid": outcome.valid, "success": success, "findings": findings });
    if let Some(problem) = &outcome.problem {
        line["problem"] = problem.as_str().into();
    }
    if let Some(Embedded { number, offset, length, written }) = &outcome.source.embedded {
        let written = written.as_ref().map(|path| path.to_string_lossy());
        line["embedded"] = json!({ "number": number, "offset": offset, "length": length, "written": written });
    }
    json_of_file(&outcome.source.path, line)
}

/// An object with the fields that each file's line has besides.
pub fn json_of_file(path: &Path, mut line: Value) -> String {
    line["format"] = 1.into();
    line["path"] = path.to_string_lossy().into();
    if path.to_str().is_none() {
        line["path_hex"] = text::hex(path.as_os_str().as_encoded_bytes()).into();
    }
    text::json(&line)
}

pub fn test(outcome: &Outcome, least: Option<Severity>) -> Test {
    let details: String =
        outcome.listed(least).map(|(finding, _)| format!("{}: {finding}\n", finding.severity)).collect();
    let first = outcome.findings.iter().find(|(_, fails)| *fails);
    let result = match (&outcome.problem, first) {
        (Some(problem), _) => TestResult::Error { message: text::printable(problem), details },
        (None, Some((finding, _))) => TestResult::Failed { message: finding.to_string(), details },
        (None, None) if details.is_empty() => TestResult::Passed,
        (None, None) => TestResult::Noted(details),
    };
    Test { name: outcome.source.name(), class: "check".into(), result }
}

pub fn rows(outcome: &Outcome, least: Option<Severity>) -> impl Iterator<Item = Row> {
    let path = || outcome.source.name();
    let row = move |(Finding { rule, severity, offset, chunk, message, .. }, _): &(Finding, bool)| {
        let place = format!("{offset} {}", chunk.map(|chunk| chunk.to_string()).unwrap_or_default());
        [path(), severity.to_string(), rule.to_string(), place, message.clone()]
    };
    let problem = outcome.problem.clone().map(|problem| [path(), "unchecked".into(), "".into(), "".into(), problem]);
    outcome.listed(least).map(row).chain(problem)
}

pub fn markdown(summary: &str, rows: &[Row]) -> String {
    markdown::table(summary, ["File", "Severity", "Rule", "At", "Finding"], rows)
}

pub fn page(summary: &str, rows: &[Row]) -> Result<String, Error> {
    html::fill(include_str!("check.html"), &json!({ "title": summary, "rows": rows }))
}
