//! Outcomes as text, JSON, JUnit tests, a table or a page.

use super::outcome::Outcome;
use crate::{
    Error,
    report::{
        html,
        terminal::{BAD, DOUBTFUL},
        xunit::{Test, TestResult},
    },
    support::text,
    verdict::{Judgement, Symptom, Verdict},
};
use pngcert_codec::Rule;
use serde_json::{Value, json};
use std::{collections::BTreeMap, path::PathBuf};

fn word(finding: &Judgement) -> &'static str {
    if finding.verdict == Verdict::Fail { "fail" } else { "advisory" }
}

fn message(finding: &Judgement) -> String {
    text::printable(&format!("expected {}; got {}", finding.expected, finding.actual))
}

/// A missing file breaks no rule.
fn rule(finding: &Judgement) -> &'static str {
    finding.broken.map_or("missing-file", Rule::id)
}

/// With its rule at the end, as `check` has it. A finding on the copy ends that way by itself.
fn cited(finding: &Judgement) -> String {
    match finding.symptom {
        Symptom::InvalidFile | Symptom::UnwiseFile => message(finding),
        _ => format!("{} [{}]", message(finding), rule(finding)),
    }
}

pub fn lines(outcome: &Outcome, has_colour: bool) -> String {
    let name = text::path(&outcome.paths.name);
    let mut out = String::new();
    for finding in &outcome.findings {
        let style = match finding.verdict {
            _ if !has_colour => anstyle::Style::new(),
            Verdict::Fail => BAD,
            _ => DOUBTFUL,
        };
        out += &format!("{name}: {style}{}{style:#}: {}\n", word(finding), cited(finding));
    }
    if outcome.sizes.is_some() {
        out += &format!("{name}: {}\n", outcome.change_line());
    }
    out
}

fn finding_value(finding: &Judgement) -> Value {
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

pub fn json_line(outcome: &Outcome) -> String {
    let side = |path: &Option<PathBuf>, index: usize| {
        let bytes = outcome.sizes.map(|sizes| sizes[index]);
        path.as_ref().map(|path| json!({ "path": path.to_string_lossy(), "bytes": bytes }))
    };
    let name = &outcome.paths.name;
    let mut line = json!({
        "format": 1,
        "path": name.to_string_lossy(),
        "before": side(&outcome.paths.before, 0),
        "after": side(&outcome.paths.after, 1),
        "success": outcome.is_success(),
        "identical": outcome.is_identical,
        "changes": outcome.changes,
        "notes": outcome.notes,
        "aspects": outcome.aspects.iter().copied().collect::<BTreeMap<_, _>>(),
        "findings": outcome.findings.iter().map(finding_value).collect::<Vec<_>>(),
    });
    if name.to_str().is_none() {
        line["path_hex"] = text::hex(name.as_os_str().as_encoded_bytes()).into();
    }
    if let Some(problem) = &outcome.problem {
        line["problem"] = problem.as_str().into();
    }
    text::json(&line)
}

pub fn test(outcome: &Outcome) -> Test {
    let line = |finding| format!("{}: {}\n", word(finding), cited(finding));
    let details: String = outcome.findings.iter().map(line).collect();
    let result = match (&outcome.problem, outcome.findings.first()) {
        (_, Some(worst)) if outcome.fails() => TestResult::Failed { message: message(worst), details },
        (Some(problem), _) => TestResult::Error { message: text::printable(problem), details },
        (None, Some(_)) => TestResult::Noted(details),
        (None, None) => TestResult::Passed,
    };
    Test { name: text::path(&outcome.paths.name), class: "compare".into(), result }
}

pub fn markdown(summary: &str, outcomes: &[Outcome]) -> String {
    let mut out = format!("# {summary}\n\nJudged by pngcert {}.\n\n", crate::report::VERSION);
    out += "| File | Verdict | Rule | What |\n|---|---|---|---|\n";
    for outcome in outcomes {
        let name = text::path(&outcome.paths.name);
        let mut row = |verdict: &str, rule: &str, what: &str| {
            out += &format!("| {} |\n", [&name, verdict, rule, what].map(text::markdown).join(" | "));
        };
        for finding in &outcome.findings {
            row(word(finding), rule(finding), &message(finding));
        }
        if let Some(problem) = &outcome.problem {
            row("not compared", "", problem);
        }
        if outcome.sizes.is_some() {
            row("", "", &outcome.change_line());
        }
    }
    crate::report::markdown::fit(out.split_inclusive('\n').map(String::from))
}

/// The files that fail come first.
pub fn page(summary: &str, outcomes: &[Outcome]) -> Result<String, Error> {
    let finding = |finding: &Judgement| {
        let mut value = finding_value(finding);
        value["statement"] = finding.broken.map_or("", Rule::statement).into();
        value["evidence"] = json!(finding.evidence);
        value
    };
    let file = |outcome: &Outcome| {
        json!({
            "name": text::path(&outcome.paths.name),
            "changes": outcome.change_line(),
            "problem": outcome.problem.as_deref().map(text::printable),
            "findings": outcome.findings.iter().map(finding).collect::<Vec<_>>(),
        })
    };
    let (fine, failing): (Vec<_>, Vec<_>) = outcomes.iter().partition(|outcome| outcome.is_success());
    let files: Vec<_> = failing.into_iter().chain(fine).map(file).collect();
    html::fill(include_str!("compare.html"), &json!({ "title": summary, "files": files }))
}
