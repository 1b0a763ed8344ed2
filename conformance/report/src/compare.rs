//! What `compare` has to say of a pair of files.

use super::batch::{Count, Finding, Outcome};
use pngcert_codec::Rule;
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use pngcert_support::text;
use serde_json::{Value, json};
use std::{collections::BTreeMap, path::PathBuf};

#[derive(Clone, Default)]
pub struct Paths {
    /// The path within both folders, or that of the copy if two files were given.
    pub name: PathBuf,
    /// `None` for a file that its folder lacks.
    pub before: Option<PathBuf>,
    pub after: Option<PathBuf>,
}

#[derive(Default)]
pub struct Compared {
    pub paths: Paths,
    /// In bytes, before and after.
    pub sizes: Option<[usize; 2]>,
    pub is_identical: bool,
    /// What the edit did, harmful or not.
    pub changes: Vec<String>,
    /// The errors that were read past.
    pub notes: Vec<String>,
    /// The word for each aspect, and the word for its result before any flag excuses it.
    pub aspects: BTreeMap<&'static str, &'static str>,
    /// The failures, and then the advisories.
    pub findings: Vec<Judgement>,
    /// What kept the two from being compared in full.
    pub problem: Option<String>,
}

impl Compared {
    /// `failing` is the least verdict that fails. The changes of a pair with nothing else to report are listed only if
    /// `lists_changes`.
    pub fn into_outcome(self, failing: Verdict, lists_changes: bool) -> Outcome {
        let fails = self.findings.iter().any(|finding| finding.verdict >= failing);
        let count = if self.paths.before.is_none() || self.paths.after.is_none() {
            Count::OnOneSide
        } else if fails {
            Count::Failed
        } else if self.problem.is_some() {
            Count::NotCompared
        } else if !self.findings.is_empty() {
            Count::Advised
        } else if self.is_identical {
            Count::Identical
        } else {
            Count::Harmless
        };
        let [before, after] = self.sizes.unwrap_or_default();
        let is_listed = lists_changes || self.problem.is_some() || !self.findings.is_empty();
        Outcome {
            findings: self.findings.iter().map(|finding| listed(finding, failing)).collect(),
            remark: self.change_line().filter(|_| is_listed),
            fails,
            fields: self.fields(),
            counts: vec![(count, 1), (Count::BytesBefore, before), (Count::BytesAfter, after)],
            problem: self.problem,
            ..Outcome::new(self.paths.name)
        }
    }

    /// Such as "900 bytes became 700; rewrote IDAT".
    fn change_line(&self) -> Option<String> {
        let [before, after] = self.sizes?;
        if self.is_identical {
            return Some("identical".into());
        }
        Some([&[format!("{before} bytes became {after}")], &self.changes[..], &self.notes[..]].concat().join("; "))
    }

    fn fields(&self) -> Value {
        let side = |path: &Option<PathBuf>, index: usize| {
            let bytes = self.sizes.map(|sizes| sizes[index]);
            path.as_ref().map(|path| json!({ "path": path.to_string_lossy(), "bytes": bytes }))
        };
        json!({
            "before": side(&self.paths.before, 0),
            "after": side(&self.paths.after, 1),
            "identical": self.is_identical,
            "changes": self.changes,
            "notes": self.notes,
            "aspects": self.aspects,
            "findings": self.findings.iter().map(finding_fields).collect::<Value>(),
        })
    }
}

fn message(finding: &Judgement) -> String {
    text::printable(&format!("expected {}; got {}", finding.expected, finding.actual))
}

/// A missing file breaks no rule.
fn rule(finding: &Judgement) -> &'static str {
    finding.broken.map_or("missing-file", Rule::id)
}

fn finding_fields(finding: &Judgement) -> Value {
    json!({
        "rule": rule(finding),
        "verdict": finding.verdict,
        "severity": if finding.verdict == Verdict::Fail { "error" } else { "warning" },
        "symptom": finding.symptom,
        "message": message(finding),
        "expected": finding.expected,
        "actual": finding.actual,
    })
}

fn listed(finding: &Judgement, failing: Verdict) -> Finding {
    let (rule, message) = (rule(finding), message(finding));
    let line = match finding.symptom {
        // These quote a finding of `check`, which ends with its rule already.
        Symptom::InvalidFile | Symptom::UnwiseFile => message.clone(),
        _ => format!("{message} [{rule}]"),
    };
    let mut details = finding_fields(finding);
    details["statement"] = finding.broken.map_or("", Rule::statement).into();
    details["evidence"] = json!(finding.evidence);
    let label = if finding.verdict == Verdict::Fail { "fail" } else { "advisory" }.into();
    Finding { label, fails: finding.verdict >= failing, rule, message, line, details, ..Finding::default() }
}
