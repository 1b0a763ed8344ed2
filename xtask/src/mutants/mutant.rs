//! The mutants, as cargo-mutants lists them.

use crate::shell;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::{collections::HashMap, fs, ops::Range, path::Path};

pub struct Mutant {
    /// cargo-mutants' own name, with line and column.
    pub name: String,
    /// A name that outlasts edits elsewhere: the file, the function, and the line as it is after the change.
    pub key: String,
    pub file: String,
    /// A number that it shares with the other mutants of its function.
    pub function: usize,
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

    let mut functions: HashMap<(&Value, &Value), usize> = HashMap::new();
    let mut mutants = Vec::new();
    for entry in &listed {
        let next = functions.len();
        let function = *functions.entry((&entry["file"], &entry["function"]["span"])).or_insert(next);
        mutants.push(Mutant::new(workspace, entry, function).with_context(|| format!("can't use {entry}"))?);
    }
    ensure!(functions.len() <= mutant_switch::MOST_FUNCTIONS, "the switch has no room for so many functions");
    Ok(mutants)
}

/// Lines and columns count characters from 1.
fn bytes_of(span: &Value, source: &str) -> Option<Range<usize>> {
    let offset = |place: &Value| {
        let line = place["line"].as_u64()? as usize - 1;
        let column = place["column"].as_u64()? as usize - 1;
        let start: usize = source.split_inclusive('\n').take(line).map(str::len).sum();
        Some(start + source[start..].chars().take(column).map(char::len_utf8).sum::<usize>())
    };
    Some(offset(&span["start"])?..offset(&span["end"])?)
}

/// Relies on rustfmt, which ends a signature's last line with the brace.
fn body_of(function: &Value, source: &str) -> Option<Range<usize>> {
    let span = bytes_of(&function["span"], source)?;
    let brace = span.start + source[span.clone()].find("{\n")?;
    // A constant function can't ask the switch, and the bodies of one that returns `impl Trait` differ in type.
    if source[span.start..brace].contains("const fn") || function["return_type"].as_str()?.contains("impl ") {
        return None;
    }
    Some(brace..span.end)
}

impl Mutant {
    fn new(workspace: &Path, entry: &Value, function: usize) -> Option<Self> {
        let name = entry["name"].as_str()?;
        let file = entry["file"].as_str()?;
        let replacement = entry["replacement"].as_str()?;
        let source = fs::read_to_string(workspace.join(file)).ok()?;
        let span = bytes_of(&entry["span"], &source)?;
        let change = match entry["genre"].as_str()? {
            "FnValue" => format!("return {replacement}"),
            "BinaryOperator" | "UnaryOperator" | "MatchArmGuard" => {
                let line_before = source[..span.start].rsplit('\n').next()?;
                let line_after = source[span.end..].split('\n').next()?;
                format!("{line_before}[{replacement}]{line_after}")
            }
            // The name is "FILE:LINE:COLUMN: CHANGE in FUNCTION".
            _ => name.split_once(": ")?.1.rsplit_once(" in ")?.0.into(),
        };
        let function_name = entry["function"]["function_name"].as_str().unwrap_or("const");
        Some(Self {
            name: name.into(),
            key: format!("{} {function_name}: {}", file.strip_prefix("codec/src/")?, change.trim()),
            file: file.into(),
            function,
            replacement: replacement.into(),
            body: body_of(&entry["function"], &source).filter(|body| body.contains(&span.start)),
            span,
        })
    }

    /// A part of the file, with this change made.
    pub fn apply(&self, source: &str, part: Range<usize>) -> String {
        let before = &source[part.start..self.span.start];
        let mut after = &source[self.span.end..part.end];
        // Deleting a field leaves its comma.
        if self.replacement.is_empty() {
            after = after.strip_prefix(',').unwrap_or(after);
        }
        format!("{before} {} {after}", self.replacement)
    }
}
