//! What is kept of a process's standard error: its end, the number of its lines, and any sanitizer's report.

use super::StderrLog;
use crate::sanitizer::{Scanner, is_from_valgrind};
use pngcert_support::text::brief;

/// Enough for a whole traceback.
const KEPT: usize = 32 << 10;
/// How much of it goes with the failure of a case.
const TAIL: usize = 300;
/// A line that grows past this is scanned and logged without waiting for its end.
const LONGEST_LINE: usize = 64 << 10;
/// How much of such a line is held back, since a headline may have begun there. No headline that we show is longer.
const HELD_BACK: usize = 1 << 10;

#[derive(Default)]
pub struct Transcript {
    sanitizers: Scanner,
    end: Vec<u8>,
    unfinished_line: Vec<u8>,
    /// The lines that the program wrote itself. Valgrind's banner and summary are not its warnings.
    pub line_count: usize,
    log: Option<StderrLog>,
}

impl Transcript {
    pub fn new(log: Option<StderrLog>) -> Self {
        Self { log, ..Self::default() }
    }

    /// The log is given whole lines, so that those of several processes don't run into each other.
    pub fn add(&mut self, bytes: &[u8]) {
        self.end.extend_from_slice(bytes);
        self.end.drain(..self.end.len().saturating_sub(KEPT));

        let whole_lines = memchr::memrchr(b'\n', bytes).map_or(0, |last| last + 1);
        let (lines, rest) = bytes.split_at(whole_lines);
        if !lines.is_empty() {
            self.unfinished_line.extend_from_slice(lines);
            self.pass_on(0);
        }
        self.unfinished_line.extend_from_slice(rest);
        if self.unfinished_line.len() > LONGEST_LINE {
            self.pass_on(HELD_BACK);
        }
    }

    /// Takes what there is of the last line for all of it.
    pub fn end_line(&mut self) {
        if !self.unfinished_line.is_empty() {
            self.pass_on(0);
        }
    }

    fn pass_on(&mut self, held_back: usize) {
        let text = &mut self.unfinished_line;
        let from_valgrind = self.sanitizers.scan(text);
        self.line_count += memchr::memchr_iter(b'\n', text).count().saturating_sub(from_valgrind);
        let done = text.len() - held_back;
        if let Some(log) = &self.log {
            log.write(&text[..done]);
        }
        text.drain(..done);
    }

    /// Whether a sanitizer has begun a report, even on a line that has no end yet.
    pub fn has_report(&mut self) -> bool {
        if !self.sanitizers.has_report() {
            self.sanitizers.scan(&self.unfinished_line);
        }
        self.sanitizers.has_report()
    }

    /// Whether a report's frames may be yet to come.
    pub fn is_in_report(&self) -> bool {
        self.sanitizers.is_in_report()
    }

    /// The reports so far, which are then forgotten.
    pub fn take_sanitizers(&mut self) -> Scanner {
        self.end_line();
        std::mem::take(&mut self.sanitizers)
    }

    /// Drops the text that came so far, which belongs to earlier cases.
    pub fn forget_text(&mut self) {
        self.end.clear();
    }

    /// The very end of what the program wrote itself, on one line.
    pub fn tail(&self) -> String {
        let own: String = self.whole().split_inclusive('\n').filter(|line| !is_from_valgrind(line)).collect();
        brief(&String::from_utf8_lossy(&own.as_bytes()[own.len().saturating_sub(TAIL)..]))
    }

    /// All that was kept, as it came.
    pub fn whole(&self) -> String {
        String::from_utf8_lossy(&self.end).into_owned()
    }
}
