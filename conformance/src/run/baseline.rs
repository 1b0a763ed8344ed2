//! A list of known failures, which fails when one of them goes away.

use crate::{
    Error,
    case::{Pattern, Suite},
    report::{CaseResult, Entry, UNEXPLAINED},
    support::{
        files,
        text::{self, printable},
    },
    verdict::Verdict,
};
use std::path::Path;

const HEADER: &str = "# pngcert baseline ";
const VERSION: &str = "1";

/// Each line as it was written, with its entry if it has one.
#[derive(Default)]
pub struct Baseline(Vec<(String, Option<Entry>)>);

impl Baseline {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let mut lines = Vec::new();
        for (number, line) in (1..).zip(files::read_text(path)?.lines()) {
            let bad =
                |what: &str| Error::new(format_args!("{}:{number}: {what}: {}", text::path(path), text::brief(line)));
            match line.trim().strip_prefix(HEADER) {
                Some(VERSION) => continue,
                Some(version) if version.parse::<u32>().is_ok() => {
                    return Err(bad("this baseline needs a newer pngcert"));
                }
                _ => {}
            }
            let (words, reason) = line.split_once('#').unwrap_or((line, ""));
            let entry = |pattern: &str, advisory| {
                Some(Entry { pattern: printable(pattern), advisory, reason: printable(reason.trim()), matches: 0 })
            };
            lines.push((
                line.into(),
                match words.split_whitespace().collect::<Vec<_>>()[..] {
                    [] => None,
                    [pattern] => entry(pattern, false),
                    ["advisory", pattern] => entry(pattern, true),
                    _ => return Err(bad("a line is one id or pattern, then # and a reason")),
                },
            ));
        }
        Ok(Self(lines))
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.0.iter().filter_map(|(_, entry)| entry.as_ref())
    }

    pub(super) fn count_matches<E>(&mut self, suite: &Suite<E>) {
        for entry in self.0.iter_mut().filter_map(|(_, entry)| entry.as_mut()) {
            let pattern = Pattern::whole(&entry.pattern);
            entry.matches = suite.cases.iter().filter(|case| pattern.matches(&case.id, case.rule.id())).count();
        }
    }

    pub(super) fn covers(&self, result: &CaseResult) -> bool {
        self.entries()
            .any(|entry| entry.excuses(result.verdict) && entry.matching(std::slice::from_ref(result)).next().is_some())
    }

    /// Drops stale entries, adds new failures, and leaves every other line as it is.
    pub(super) fn bless(&mut self, results: &[CaseResult], strict: bool, path: &Path) -> Result<(), Error> {
        self.0.retain(|(_, entry)| !entry.as_ref().is_some_and(|entry| entry.is_stale(results)));
        let is_new = |result: &&CaseResult| result.verdict >= Verdict::failing(strict) && !self.covers(result);
        for result in results.iter().filter(is_new).collect::<Vec<_>>() {
            let (advisory, reason) = (result.verdict == Verdict::Advisory, format!("{UNEXPLAINED}{}", result.actual));
            let line = format!("{}{}  # {reason}", if advisory { "advisory " } else { "" }, result.id);
            self.0.push((line, Some(Entry { pattern: result.id.clone(), advisory, reason, matches: 1 })));
        }
        let text = self.0.iter().fold(format!("{HEADER}{VERSION}\n"), |text, (line, _)| text + line + "\n");
        files::write(path, &[text.as_bytes()])
    }
}
