//! The suite exposes each planted fault under its own rule, and certifies each liberty.

use crate::{
    optimiser::Optimiser,
    quirk::{FAULTS, LIBERTIES, Quirk},
};
use pngcert::{
    Edition, Editor, Verdict,
    internal::{EditorCase, Judgement, editor_suite, judge_editor},
};
use pngcert_codec::Rule;
use std::sync::LazyLock;

static CASES: LazyLock<Vec<EditorCase>> = LazyLock::new(|| editor_suite(Edition::Third).cases);

fn failures<'a>(
    quirk: Quirk,
    cases: impl Iterator<Item = &'a EditorCase>,
) -> impl Iterator<Item = (&'a str, Judgement)> {
    let mut editor = Optimiser(quirk);
    let claims = editor.claims();
    let judged = cases.map(move |case| (&*case.id, judge_editor(case, &claims, editor.edit(&case.bytes))));
    judged.filter(|(_, judgement)| judgement.verdict == Verdict::Fail)
}

fn is_exposed(quirk: Quirk, rule: &str) -> bool {
    // One failure is enough, so the likeliest cases come first, and the topics take turns.
    let mut cases: Vec<_> = CASES.iter().enumerate().collect();
    cases.sort_by_key(|(index, case)| (case.rule.id() != rule, case.rule == Rule::EditorReads, index % 16));
    let mut failures = failures(quirk, cases.into_iter().map(|(_, case)| case));
    failures.any(|(_, judgement)| judgement.broken.is_some_and(|broken| broken.id() == rule))
}

#[test]
fn each_fault_is_exposed() {
    let missed: Vec<_> = FAULTS.iter().filter(|&&(quirk, rule)| !is_exposed(quirk, rule)).collect();
    assert!(missed.is_empty(), "{missed:?}");
}

/// Each takes another seventh of the cases, unless `PNGCERT_EVERY_CASE` is set.
#[test]
fn each_liberty_is_certified() {
    let stride = if std::env::var_os("PNGCERT_EVERY_CASE").is_some() { 1 } else { 7 };
    let accusation = |(number, &quirk): (usize, _)| {
        let (id, judgement) = failures(quirk, CASES.iter().skip(number % stride).step_by(stride)).next()?;
        Some(format!("{quirk:?} on {id}: expected {}; got {}", judgement.expected, judgement.actual))
    };
    let accusations: Vec<_> = LIBERTIES.iter().enumerate().filter_map(accusation).collect();
    assert!(accusations.is_empty(), "{accusations:#?}");
}
