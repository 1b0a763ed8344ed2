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
    /// The trait, if its function returns `impl Trait`.
    pub returned_trait: Option<String>,
}

pub fn list(workspace: &Path) -> Result<Vec<Mutant>> {
    let arguments = ["mutants", "--list", "--json", "--no-shuffle", "--no-config", "--package", "pngcert-codec"];
    let listed = shell::output(shell::cargo(workspace).args(arguments));
    let listed: Vec<Value> =
        serde_json::from_str(&listed.context("this needs `cargo install --locked cargo-mutants`")?)?;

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
    // The bodies of a function that returns `impl Iterator` differ in type. They can be boxed, unless they return early.
    let is_opaque = function["return_type"].as_str()?.contains("impl ");
    let can_be_boxed = returned_trait(function).is_some() && !source[brace..span.end].contains("return ");
    // A constant function can't ask the switch.
    if source[span.start..brace].contains("const fn") || (is_opaque && !can_be_boxed) {
        return None;
    }
    Some(brace..span.end)
}

fn returned_trait(function: &Value) -> Option<String> {
    let bounds = function["return_type"].as_str()?.strip_prefix("-> impl ")?;
    (bounds.contains("Iterator") && !bounds.contains('+')).then(|| bounds.into())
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
            // The name is "FILE:LINE:COLUMN: CHANGE in FUNCTION", or in a constant ends with the change.
            _ => {
                let change = name.split_once(": ")?.1;
                change.rsplit_once(" in ").map_or(change, |(change, _)| change).into()
            }
        };
        let function_name = entry["function"]["function_name"].as_str().unwrap_or("const");
        Some(Self {
            name: name.into(),
            key: format!("{} {function_name}: {}", file.strip_prefix("codec/src/")?, change.trim()),
            file: file.into(),
            function,
            replacement: replacement.into(),
            body: body_of(&entry["function"], &source).filter(|body| body.contains(&span.start)),
            returned_trait: returned_trait(&entry["function"]),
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
