//! Prints outcomes as they come. Only the formats that are one document wait for the end.

use super::outcome::Outcome;
use crate::{
    cli::{Status, options::Format, output},
    report::{
        html, junit,
        terminal::{BAD, DOUBTFUL, STRONG},
    },
    support::text::{self, count, markdown},
};
use anyhow::{Result, bail};
use indicatif::ProgressBar;
use pngcert_codec::{ChunkRecord, Finding, Severity};
use quick_junit::{NonSuccessKind, TestSuite};
use serde_json::{Value, json};
use std::{
    io::{self, BufWriter, IsTerminal, Write},
    path::Path,
};

pub fn chunk_line(record: &ChunkRecord) -> String {
    let fields: String = record.fields.iter().map(|(name, value)| format!(", {name} {value}")).collect();
    format!("  {:6}  {}  {}{fields}\n", record.offset, record.chunk, count(record.length as usize, "byte"))
}

#[derive(Default)]
struct Totals {
    valid: usize,
    invalid: usize,
    unchecked: usize,
    warnings: usize,
    unlisted_notes: usize,
    /// Files whose exit status is not what their validity implies, because of the flags.
    denied: usize,
    allowed: usize,
}

pub struct Printer {
    format: Format,
    lists_notes: bool,
    colour: bool,
    out: BufWriter<io::Stdout>,
    progress: ProgressBar,
    totals: Totals,
    status: Option<Status>,
    tests: TestSuite,
    rows: Vec<[String; 5]>,
}

impl Printer {
    pub fn new(format: Format, lists_notes: bool) -> Self {
        let out = BufWriter::with_capacity(if io::stdout().is_terminal() { 0 } else { 1 << 13 }, io::stdout());
        let (progress, tests) = (output::progress("{spinner} {human_pos} files"), TestSuite::new("pngcert check"));
        Self {
            format,
            lists_notes,
            colour: output::has_colour(),
            out,
            progress,
            totals: Totals::default(),
            status: None,
            tests,
            rows: Vec::new(),
        }
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        if text.is_empty() { Ok(()) } else { self.progress.suspend(|| self.out.write_all(text.as_bytes())) }
    }

    pub fn heading(&mut self, path: &Path) -> io::Result<()> {
        self.write(&format!("{}\n", text::path(path)))
    }

    pub fn chunk(&mut self, record: &ChunkRecord) -> io::Result<()> {
        self.write(&chunk_line(record))
    }

    pub fn file(&mut self, outcome: Outcome) -> io::Result<()> {
        self.count(&outcome);
        let path = || text::path(&outcome.path);
        let lists_notes = self.lists_notes;
        let listed = outcome
            .findings
            .iter()
            .filter(|(finding, fails)| *fails || lists_notes || finding.severity > Severity::Note);
        let line = |(finding, _): &(Finding, bool)| format!("{}: {finding}\n", finding.severity);
        match self.format {
            Format::Text => {
                let paint = |(finding, fails): &(Finding, bool)| {
                    let style = if *fails {
                        BAD
                    } else if finding.severity == Severity::Note {
                        STRONG
                    } else {
                        DOUBTFUL
                    };
                    let style = if self.colour { style } else { anstyle::Style::new() };
                    format!("{}: {style}{}{style:#}: {finding}\n", path(), finding.severity)
                };
                self.write(&listed.map(paint).collect::<String>())?;
            }
            Format::Json => self.write(&format!("{}\n", json_line(&outcome)))?,
            Format::Junit => {
                let details: String = listed.map(line).collect();
                let first = outcome
                    .findings
                    .iter()
                    .find(|(_, fails)| *fails)
                    .map(|(finding, _)| (NonSuccessKind::Failure, finding.to_string()));
                let problem = outcome.problem.clone().map(|problem| (NonSuccessKind::Error, problem)).or(first);
                let mut test = junit::test(
                    &path(),
                    "check",
                    problem.as_ref().map(|(kind, message)| (*kind, message.as_str(), details.as_str())),
                );
                test.system_out = (problem.is_none() && !details.is_empty()).then(|| details.into());
                self.tests.add_test_case(test);
            }
            Format::Markdown | Format::Html => {
                let place = |finding: &Finding| {
                    format!("{} {}", finding.offset, finding.chunk.map(|chunk| chunk.to_string()).unwrap_or_default())
                };
                self.rows.extend(listed.map(|(finding, _)| {
                    [
                        path(),
                        finding.severity.to_string(),
                        finding.rule.to_string(),
                        place(finding),
                        finding.message.clone(),
                    ]
                }));
                self.rows.extend(
                    outcome
                        .problem
                        .clone()
                        .map(|problem| [path(), "unchecked".into(), String::new(), String::new(), problem]),
                );
            }
        }
        if let Some(problem) = &outcome.problem {
            self.out.flush()?;
            self.progress.suspend(|| output::diagnose(&format!("{}: {problem}", path())));
        }
        Ok(())
    }

    fn count(&mut self, outcome: &Outcome) {
        let totals = &mut self.totals;
        *match outcome.valid {
            Some(true) => &mut totals.valid,
            Some(false) => &mut totals.invalid,
            None => &mut totals.unchecked,
        } += 1;
        totals.denied += usize::from(outcome.valid == Some(true) && outcome.fails());
        totals.allowed += usize::from(outcome.valid == Some(false) && !outcome.fails());
        for (finding, fails) in &outcome.findings {
            totals.warnings += usize::from(finding.severity == Severity::Warning);
            totals.unlisted_notes += usize::from(finding.severity == Severity::Note && !self.lists_notes && !fails);
        }
        self.status = self.status.max(Some(outcome.status()));
        self.progress.inc(1);
    }

    fn summary(&self) -> String {
        let Totals { valid, invalid, unchecked, warnings, unlisted_notes, denied, allowed } = self.totals;
        let extras = [
            (unchecked, format!(", {unchecked} not checked")),
            (warnings, format!("; {}", count(warnings, "warning"))),
            (denied, format!("; {denied} valid but denied")),
            (allowed, format!("; {allowed} invalid but allowed")),
            (unlisted_notes, format!("; {} (--notes lists them)", count(unlisted_notes, "note"))),
        ];
        let extras: String = extras.into_iter().filter(|(number, _)| *number > 0).map(|(_, text)| text).collect();
        format!("{}: {valid} valid, {invalid} invalid{extras}", count(valid + invalid + unchecked, "file"))
    }

    pub(in crate::cli) fn finish(mut self) -> Result<Status> {
        self.progress.finish_and_clear();
        let Some(status) = self.status else { bail!("there is no .png or .apng file to check") };
        let summary = self.summary();
        let end = match self.format {
            Format::Text => summary + "\n",
            Format::Json => String::new(),
            Format::Junit => junit::document(self.tests)?,
            Format::Html => html::fill(include_str!("check.html"), &json!({ "title": summary, "rows": self.rows }))?,
            Format::Markdown => {
                let rows: String = self
                    .rows
                    .iter()
                    .map(|row| format!("| {} |\n", row.each_ref().map(|cell| markdown(cell)).join(" | ")))
                    .collect();
                format!("# {summary}\n\n| File | Severity | Rule | At | Finding |\n|---|---|---|---|---|\n{rows}")
            }
        };
        self.out.write_all(end.as_bytes())?;
        self.out.flush()?;
        Ok(status)
    }
}

fn json_line(outcome: &Outcome) -> String {
    let finding = |(finding, _): &(Finding, bool)| {
        let Finding { rule, severity, offset, chunk, message, repeats, .. } = finding;
        json!({ "rule": rule.id(), "severity": severity.to_string(), "offset": offset, "chunk": chunk.map(|chunk| chunk.to_string()), "message": message, "repeats": repeats })
    };
    let findings: Vec<Value> = outcome.findings.iter().map(finding).collect();
    let mut line = json!({ "format": 1, "path": outcome.path.to_string_lossy(), "valid": outcome.valid, "ok": outcome.status() == Status::Fine, "findings": findings });
    if outcome.path.to_str().is_none() {
        line["path_hex"] = text::hex(outcome.path.as_os_str().as_encoded_bytes()).into();
    }
    if let Some(problem) = &outcome.problem {
        line["problem"] = problem.as_str().into();
    }
    // JSON leaves DEL, the C1 controls and the bidirectional ones bare, and a terminal would act on them.
    line.to_string().chars().map(|c| if text::acts(c) { format!("\\u{:04x}", c as u32) } else { c.into() }).collect()
}
