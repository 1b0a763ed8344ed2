//! A list of known failures, which fails when one of them goes away or changes.

use super::{
    baseline_line::{FORMAT, Statement},
    revision,
};
use crate::results::{AT_EXIT, CaseResult, Entry, Report, UNEXPLAINED};
use pngcert_core::{
    case::{Pattern, Suite},
    verdict::Verdict,
};
use pngcert_protocol::Claims;
use pngcert_support::{
    Error,
    edited_text::{self, Line, Style},
    files, text,
};
use std::{collections::BTreeSet, mem::discriminant, ops::RangeInclusive, path::Path};

#[derive(Default)]
pub struct Baseline {
    style: Style,
    /// Each line as it was written, with what it says.
    lines: Vec<(Line, Statement)>,
    /// The revisions of the suite that it may have been blessed with, if anything is known of that.
    blessed_with: Option<RangeInclusive<u32>>,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let (style, lines) = files::read_lines(path)?;
        let mut baseline = Self { style, ..Self::default() };
        for (number, line) in (1..).zip(lines) {
            // A comment may be in any code page. It is only shown, and is written back as it was.
            let shown = String::from_utf8_lossy(&line.bytes);
            let bad = |what| Error::new(format_args!("{}:{number}: {what}: {}", text::path(path), text::brief(&shown)));
            let statement = Statement::parse(&shown).map_err(bad)?;
            baseline.lines.push((line, statement));
        }
        Ok(baseline)
    }

    fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.lines.iter().map(|(_, statement)| statement)
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.statements().filter_map(|statement| match statement {
            Statement::Entry(entry) => Some(entry),
            _ => None,
        })
    }

    /// Counts the cases that each entry matches, and works out how old the baseline is.
    pub(super) fn relate_to<E>(&mut self, suite: &Suite<E>) {
        // No entry was written before the suite had a case for it, and the first release had no `no-crash`.
        let mut earliest = revision::FIRST;
        for (_, statement) in &mut self.lines {
            let Statement::Entry(entry) = statement else { continue };
            let pattern = Pattern::whole(&entry.pattern);
            let cases = suite.cases.iter().filter(|case| pattern.matches(&case.id, case.rule.id()));
            let revisions: Vec<_> = cases.map(|case| revision::that_added(&case.id)).collect();
            entry.matches = revisions.len();
            earliest = earliest.max(revisions.into_iter().min().unwrap_or(revision::FIRST));
            if entry.no_crash {
                earliest = earliest.max(revision::LAST_UNRECORDED);
            }
        }
        let recorded = self.statements().find_map(|statement| match statement {
            Statement::Suite(revision) => Some(*revision),
            _ => None,
        });
        self.blessed_with = match recorded {
            Some(revision) => Some(revision..=revision),
            None if self.statements().any(|it| *it == Statement::Format(1)) => {
                Some(earliest..=earliest.max(revision::LAST_UNRECORDED))
            }
            // It was written by hand, at a time that it doesn't tell.
            None => None,
        };
    }

    fn covers(&self, result: &CaseResult) -> bool {
        self.entries().any(|entry| entry.excuses(result) && entry.speaks_of(result))
    }

    /// Marks a result as known or, if it fails the run on a case that is newer than the baseline, as new.
    pub(super) fn label(&self, result: &mut CaseResult, strict: bool) {
        result.known = self.covers(result);
        if let Some(blessed_with) = self.blessed_with.as_ref().filter(|_| result.is_breach(strict)) {
            let added = revision::that_added(&result.id);
            result.new = added > *blessed_with.end();
            result.maybe_new = !result.new && added > *blessed_with.start();
        }
    }

    pub(super) fn dropped_claims(&self, now: &Claims) -> Vec<String> {
        let mut dropped = BTreeSet::new();
        for statement in self.statements() {
            if let Statement::Claims(claims) = statement {
                dropped.extend(claims.difference(&now.supports).cloned());
            }
        }
        dropped.into_iter().collect()
    }

    /// Drops the entries that no longer hold, adds new failures, records the claims and the suite, and leaves every
    /// other line as it is.
    pub(super) fn bless(&mut self, report: &Report, path: &Path) -> Result<(), Error> {
        let is_outdated = |entry: &Entry| report.has_outlived(entry) || entry.is_superseded(&report.cases);
        self.lines.retain(|(_, statement)| !matches!(statement, Statement::Entry(entry) if is_outdated(entry)));

        let is_unlisted =
            |result: &&CaseResult| result.verdict >= Verdict::failing(report.strict) && !self.covers(result);
        let mut entries: Vec<_> = report.cases.iter().filter(is_unlisted).map(entry_for).collect();
        if report.fails_at_exit() {
            let headline = report.at_exit.lines().into_iter().next().unwrap_or_default();
            let reason = format!("{UNEXPLAINED}{headline}");
            entries.push(Entry { pattern: AT_EXIT.into(), reason, ..Entry::default() });
        }
        self.lines.extend(entries.into_iter().map(Statement::Entry).map(written));

        let mut place = 0;
        let claims = Statement::claims(&report.decoder.supports);
        for statement in [Statement::Format(FORMAT), Statement::Suite(revision::current()), claims] {
            place = self.record(statement, place) + 1;
        }
        files::write(path, &[&edited_text::encode(&self.style, self.lines.iter().map(|(line, _)| line))])
    }

    /// Makes this the only statement of its kind, in the place of the first that there was or else at `place`, and
    /// returns where it stands.
    fn record(&mut self, statement: Statement, place: usize) -> usize {
        let kind = discriminant(&statement);
        let found = self.statements().position(|other| discriminant(other) == kind);
        let line = match found.map(|place| self.lines.remove(place)) {
            Some(line) if line.1 == statement => line,
            _ => written(statement),
        };
        self.lines.retain(|(_, other)| discriminant(other) != kind);
        let place = found.unwrap_or(place);
        self.lines.insert(place, line);
        place
    }
}

fn written(statement: Statement) -> (Line, Statement) {
    (Line::new(&statement.to_string()), statement)
}

/// An entry that covers this result, and no other way of failing.
fn entry_for(result: &CaseResult) -> Entry {
    let advisory = result.verdict == Verdict::Advisory;
    Entry {
        pattern: result.id.clone(),
        advisory,
        no_crash: false,
        symptom: (!advisory && !result.symptom.is_none()).then_some(result.symptom),
        reason: format!("{UNEXPLAINED}{}", text::printable(&result.actual)),
        matches: 1,
    }
}
