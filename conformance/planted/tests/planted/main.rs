//! The suites expose each planted bug under the rule that it breaks, and certify each liberty.
//!
//! A row's rule is written down from what its bugs do, and never copied from a run. Its filter only saves time.

mod decoder;
mod editor;
mod encoder;

use pngcert::{CaseResult, Harm, Report, Run, Verdict};
use pngcert_planted::{Bug, Liberty, Planted};
use std::ops::RangeInclusive;

/// Starts a run of one role's suite.
type Role = fn(Planted) -> Run;

/// The rule that some bugs break, a filter for cases that can show it, and the bugs.
type Row = (&'static str, &'static str, &'static [Bug]);

fn run(role: Role, bugs: &[Bug], liberties: &[Liberty], filters: &[&str]) -> Report {
    let patient = role(Planted::new(bugs, liberties)).jobs(1).timeout(std::time::Duration::from_secs(120));
    filters.iter().fold(patient, |run, filter| run.filter(filter)).run().unwrap()
}

/// A word of a case in the JSON report.
fn field(case: &CaseResult, name: &str) -> Option<String> {
    Some(serde_json::to_value(case).unwrap().get(name)?.as_str()?.into())
}

/// The rule that a report shows a case under.
fn blamed(case: &CaseResult) -> String {
    field(case, "broken").unwrap_or(case.rule.clone())
}

fn describe(case: &CaseResult) -> String {
    format!("{} ({}): expected {}; got {}", case.id, blamed(case), case.expected, case.actual)
}

/// A panic exposes nothing: it is a slip in the planted program, and fails the test.
fn assert_exposed(role: Role, liberties: &[Liberty], rows: &[Row]) {
    for &(rule, filter, bugs) in rows {
        for &bug in bugs {
            let report = run(role, &[bug], liberties, &[filter]);
            let crash = report.cases.iter().find(|case| case.harm == Some(Harm::Crash));
            assert_eq!(crash.map(describe), None, "{bug:?}");
            let is_exposed = report.cases.iter().any(|case| case.verdict == Verdict::Fail && blamed(case) == rule);
            assert!(is_exposed, "{bug:?} is not shown under {rule}:\n{report}");
        }
    }
}

fn assert_below(verdict: Verdict, report: &Report, liberties: &[Liberty]) {
    assert_eq!(report.cases.iter().find(|case| case.verdict >= verdict).map(describe), None, "{liberties:?}");
}

/// Runs each set of liberties on another share of the cases, and asserts that no verdict reaches `verdict`.
/// With `PNGCERT_EVERY_CASE` set, each set gets every case, and so does each liberty alone.
fn assert_certified(role: Role, sets: &[&[Liberty]], shares: &[Vec<String>], verdict: Verdict) -> Vec<Report> {
    let is_thorough = std::env::var_os("PNGCERT_EVERY_CASE").is_some();
    let alone = sets.iter().filter(|set| is_thorough && set.len() > 1).flat_map(|set| set.chunks(1));
    let certify = |(liberties, share): (&[Liberty], &Vec<String>)| {
        let filters: Vec<_> = share.iter().filter(|_| !is_thorough).map(String::as_str).collect();
        let report = run(role, &[], liberties, &filters);
        assert_below(verdict, &report, liberties);
        report
    };
    sets.iter().copied().chain(alone).zip(shares.iter().cycle()).map(certify).collect()
}

/// Filters that deal the cases under `prefix` into `count` shares, by the length of the rest of their ids.
/// Each of `lengths` has to occur, and the last stands for all longer ones too.
fn shares(prefix: &str, lengths: RangeInclusive<usize>, count: usize) -> Vec<Vec<String>> {
    let glob = |length| format!("{prefix}{}{}", "?".repeat(length), if length == *lengths.end() { "*" } else { "" });
    let globs: Vec<_> = lengths.clone().map(glob).collect();
    (0..count).map(|share| globs.iter().skip(share).step_by(count).cloned().collect()).collect()
}

#[test]
fn each_liberty_is_in_a_set() {
    let tried = [encoder::SETS, encoder::UNWISE_SETS, editor::SETS, &[Liberty::DISPLAY]].concat().concat();
    let others: Vec<_> = Liberty::ALL.iter().copied().filter(|liberty| !tried.contains(liberty)).collect();
    // These refuse pictures, and are tried by themselves.
    assert_eq!(others, [Liberty::RefuseOddRange, Liberty::OnlyRgb8]);
}

#[test]
fn each_bug_has_a_row() {
    let rows = [decoder::ROWS, decoder::DISPLAY_ROWS, encoder::ROWS, editor::ROWS].concat();
    let with_liberty = [encoder::ROWS_WITH_LIBERTY, editor::ROWS_WITH_LIBERTY].concat();
    let tried: Vec<Bug> =
        rows.iter().chain(with_liberty.iter().map(|(_, row)| row)).flat_map(|row| row.2).copied().collect();
    // The rare bugs are for the fuzzers, and the panic has a test of its own.
    let is_excused = |bug: &Bug| Bug::RARE.contains(bug) || *bug == Bug::PanicsPastPalette;
    let untried: Vec<_> = Bug::ALL.iter().filter(|bug| !tried.contains(bug) && !is_excused(bug)).collect();
    assert!(untried.is_empty(), "{untried:?}");
}
