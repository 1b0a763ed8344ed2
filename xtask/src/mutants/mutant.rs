//! The mutants, as cargo-mutants lists them.

use crate::shell;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::{fs, ops::Range, path::Path};

pub struct Mutant {
    /// cargo-mutants' own name, with line and column.
    pub name: String,
    /// A name that outlasts edits elsewhere in the file: the file, the function, and the line as it is after the change.
    pub key: String,
    pub file: String,
    span: Range<usize>,
    replacement: String,
    /// The body of its function, with the braces, if the function can choose between bodies at run time.
    pub body: Option<Range<usize>>,
}

pub fn list(workspace: &Path) -> Result<Vec<Mutant>> {
    let arguments = ["mutants", "--list", "--json", "--no-shuffle", "--no-config", "--package", "pngcert-codec"];
    let output = shell::cargo(workspace).args(arguments).output()?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "this needs `cargo install --locked cargo-mutants`:\n{complaint}");
    let listed: Vec<Value> = serde_json::from_slice(&output.stdout)?;
    listed.iter().map(|entry| Mutant::new(workspace, entry).with_context(|| format!("can't use {entry}"))).collect()
}

/// Lines and columns count characters from 1.
fn bytes_of(span: &Value, source: &str) -> Option<Range<usize>> {
    let offset = |place: &Value| {
        let [line, column] = [place["line"].as_u64()?, place["column"].as_u64()?].map(|number| number as usize - 1);
        let start: usize = source.split_inclusive('\n').take(line).map(str::len).sum();
        Some(start + source[start..].chars().take(column).map(char::len_utf8).sum::<usize>())
    };
    Some(offset(&span["start"])?..offset(&span["end"])?)
}

/// Relies on rustfmt, which ends a signature's last line with the brace.
fn body_of(function: &Value, source: &str) -> Option<Range<usize>> {
    let span = bytes_of(&function["span"], source)?;
    let brace = span.start + source[span.clone()].find("{\n")?;
    let is_fixed =
        source[span.start..brace].contains("const fn") || function["return_type"].as_str()?.contains("impl ");
    (!is_fixed).then_some(brace..span.end)
}

impl Mutant {
    fn new(workspace: &Path, entry: &Value) -> Option<Self> {
        let (name, file) = (entry["name"].as_str()?, entry["file"].as_str()?);
        let source = fs::read_to_string(workspace.join(file)).ok()?;
        let (span, replacement) = (bytes_of(&entry["span"], &source)?, entry["replacement"].as_str()?);
        let (before, after) = (source[..span.start].rsplit('\n').next()?, source[span.end..].split('\n').next()?);
        let change = match entry["genre"].as_str()? {
            "FnValue" => format!("return {replacement}"),
            "BinaryOperator" | "UnaryOperator" | "MatchArmGuard" => format!("{before}[{replacement}]{after}"),
            _ => name.split_once(": ")?.1.rsplit_once(" in ")?.0.into(),
        };
        let function = entry["function"]["function_name"].as_str().unwrap_or("const");
        Some(Self {
            name: name.into(),
            key: format!("{} {function}: {}", file.strip_prefix("codec/src/")?, change.trim()),
            file: file.into(),
            replacement: replacement.into(),
            body: body_of(&entry["function"], &source).filter(|body| body.contains(&span.start)),
            span,
        })
    }

    /// A part of the file, with this change made.
    pub fn apply(&self, source: &str, part: Range<usize>) -> String {
        let (before, after) = (&source[part.start..self.span.start], &source[self.span.end..part.end]);
        // Deleting a field leaves its comma.
        let after = after.strip_prefix(',').filter(|_| self.replacement.is_empty()).unwrap_or(after);
        format!("{before} {} {after}", self.replacement)
    }
}
