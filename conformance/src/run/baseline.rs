//! A list of known failures, which fails when one of them goes away.

use crate::{
    Error,
    case::{Pattern, Suite},
    report::{CaseResult, Entry, UNEXPLAINED},
    support::{
        edited_text::{self, Line, Style},
        files,
        text::{self, printable},
    },
    verdict::Verdict,
};
use std::path::Path;

const HEADER: &str = "# pngcert baseline ";
const VERSION: &str = "1";
const ADVISORY: &str = "advisory";
const NO_CRASH: &str = "no-crash";

#[derive(Default)]
pub struct Baseline {
    style: Style,
    has_header: bool,
    /// Each line as it was written, with its entry if it has one.
    lines: Vec<(Line, Option<Entry>)>,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let (style, lines) = files::read_lines(path)?;
        let mut baseline = Self { style, ..Self::default() };
        for (number, line) in (1..).zip(lines) {
            // A comment may be in any code page. It is only shown, and is written back as it was.
            let shown = String::from_utf8_lossy(&line.bytes);
            let bad = |what| Error::new(format_args!("{}:{number}: {what}: {}", text::path(path), text::brief(&shown)));
            match shown.trim().strip_prefix(HEADER) {
                Some(VERSION) => baseline.has_header = true,
                Some(version) if version.parse::<u32>().is_ok() => {
                    return Err(bad("this baseline needs a newer pngcert"));
                }
                _ => {}
            }
            let entry = parse(&shown).map_err(bad)?;
            baseline.lines.push((line, entry));
        }
        Ok(baseline)
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.lines.iter().filter_map(|(_, entry)| entry.as_ref())
    }

    pub(super) fn count_matches<E>(&mut self, suite: &Suite<E>) {
        for entry in self.lines.iter_mut().filter_map(|(_, entry)| entry.as_mut()) {
            let pattern = Pattern::whole(&entry.pattern);
            entry.matches = suite.cases.iter().filter(|case| pattern.matches(&case.id, case.rule.id())).count();
        }
    }

    pub(super) fn covers(&self, result: &CaseResult) -> bool {
        self.entries().any(|entry| entry.excuses(result) && entry.speaks_of(result))
    }

    /// Drops the entries that no longer hold, adds new failures, and leaves every other line as it is.
    pub(super) fn bless(&mut self, results: &[CaseResult], strict: bool, path: &Path) -> Result<(), Error> {
        let is_outdated = |entry: &Entry| entry.is_stale(results) || entry.is_superseded(results);
        self.lines.retain(|(_, entry)| !entry.as_ref().is_some_and(is_outdated));
        let is_new = |result: &&CaseResult| result.verdict >= Verdict::failing(strict) && !self.covers(result);
        let new: Vec<_> = results.iter().filter(is_new).map(entry_for).collect();
        self.lines.extend(new.into_iter().map(|entry| (Line::new(&spell(&entry)), Some(entry))));
        if !self.has_header {
            self.lines.insert(0, (Line::new(&format!("{HEADER}{VERSION}")), None));
            self.has_header = true;
        }
        files::write(path, &[&edited_text::encode(&self.style, self.lines.iter().map(|(line, _)| line))])
    }
}

/// `[advisory] PATTERN [no-crash] [# reason]`, or a comment alone.
fn parse(line: &str) -> Result<Option<Entry>, &'static str> {
    let (words, reason) = line.split_once('#').unwrap_or((line, ""));
    if words.contains(char::REPLACEMENT_CHARACTER) {
        return Err("it is not UTF-8 text before the #");
    }
    let (pattern, advisory, no_crash) = match words.split_whitespace().collect::<Vec<_>>()[..] {
        [] => return Ok(None),
        [pattern] => (pattern, false, false),
        [ADVISORY, pattern] | [ADVISORY, pattern, NO_CRASH] => (pattern, true, false),
        [pattern, NO_CRASH] => (pattern, false, true),
        _ => return Err("a line is one id or pattern, then no-crash if it is for a wrong answer, then # and a reason"),
    };
    Ok(Some(Entry { pattern: printable(pattern), advisory, no_crash, reason: printable(reason.trim()), matches: 0 }))
}

fn spell(Entry { pattern, advisory, no_crash, reason, .. }: &Entry) -> String {
    match (advisory, no_crash) {
        (true, _) => format!("{ADVISORY} {pattern}  # {reason}"),
        (false, true) => format!("{pattern} {NO_CRASH}  # {reason}"),
        (false, false) => format!("{pattern}  # {reason}"),
    }
}

/// An entry that covers this result, and nothing worse.
fn entry_for(result: &CaseResult) -> Entry {
    let advisory = result.verdict == Verdict::Advisory;
    Entry {
        pattern: result.id.clone(),
        advisory,
        no_crash: !advisory && !result.symptom.is_death(),
        reason: format!("{UNEXPLAINED}{}", result.actual),
        matches: 1,
    }
}
