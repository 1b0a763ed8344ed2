//! Picks the reports of the sanitizers and of valgrind out of a program's standard error.

mod line;

pub use line::{Kind, is_from_valgrind};

use line::{Line, MARKERS};
use memchr::memmem;
use pngcert_protocol::SanitizerReport;
use pngcert_support::text::brief;
use std::collections::BTreeMap;

/// One or two frames are often in the sanitizer's own `malloc` or `memcpy`. This leaves the bug and two callers.
const MOST_FRAMES: usize = 5;

/// Is given standard error line by line, and keeps the first report of each kind.
#[derive(Default)]
pub struct Scanner {
    reports: BTreeMap<Kind, SanitizerReport>,
    /// The report that more lines may belong to.
    open: Option<Open>,
}

struct Open {
    kind: Kind,
    frames: usize,
}

impl Scanner {
    /// Returns how many of the lines are valgrind's own.
    pub fn scan(&mut self, lines: &[u8]) -> usize {
        let has_marker = || MARKERS.iter().any(|marker| memmem::find(lines, marker.as_bytes()).is_some());
        if self.open.is_none() && !has_marker() {
            return 0;
        }
        let mut from_valgrind = 0;
        for line in without_colours(&String::from_utf8_lossy(lines)).lines() {
            self.add(Line::parse(line));
            from_valgrind += usize::from(is_from_valgrind(line));
        }
        from_valgrind
    }

    pub fn has_report(&self) -> bool {
        !self.reports.is_empty()
    }

    pub fn is_in_report(&self) -> bool {
        self.open.is_some()
    }

    /// The most telling report.
    pub fn take(mut self) -> Option<(Kind, SanitizerReport)> {
        self.reports.pop_first()
    }

    /// Removes a leak's report, unless it is the most telling one.
    pub fn take_leak_beside_error(&mut self) -> Option<SanitizerReport> {
        self.reports.get(&Kind::Error)?;
        self.reports.remove(&Kind::Leak)
    }

    fn add(&mut self, line: Line) {
        if let Line::Headline { kind, text, source_line } = line {
            self.open = None;
            self.reports.entry(kind).or_insert_with(|| {
                self.open = (kind != Kind::Summary).then_some(Open { kind, frames: 0 });
                SanitizerReport { lines: vec![tidy(text)], source_line: source_line.map(brief) }
            });
            return;
        }
        let Some(open) = &mut self.open else { return };
        let Some(report) = self.reports.get_mut(&open.kind) else { return };
        let has_frames = open.frames > 0;
        match line {
            Line::Detail(text) if report.lines.len() == 1 => report.lines.push(tidy(text)),
            // Only the first stack is kept. A later one says where a block was allocated or freed.
            Line::Blank | Line::Frame { label: "#0" | "at", .. } if has_frames => self.open = None,
            Line::Frame { label, place } => {
                report.lines.push(tidy(&format!("{label} {place}")));
                if report.source_line.is_none() {
                    report.source_line = line::source_line_of(place).map(brief);
                }
                open.frames += 1;
                if open.frames == MOST_FRAMES {
                    self.open = None;
                }
            }
            // The program's own output may come between the lines of a report.
            _ => {}
        }
    }
}

/// Removes each `ESC [ NUMBERS m`. A terminal's full parser would let a stray escape swallow the lines after it.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let after_numbers = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        plain += after_numbers.strip_prefix('m').unwrap_or(piece);
    }
    plain
}

/// Leaves out what changes from one process or build to the next, so that two runs give the same report.
fn tidy(mut text: &str) -> String {
    for ending in [" at pc 0x", " (pc 0x", " (pid=", " (BuildId: "] {
        text = text.split_once(ending).map_or(text, |(before, _)| before);
    }
    let words: Vec<_> = text.split(' ').map(|word| if is_random_address(word) { "0x..." } else { word }).collect();
    brief(&words.join(" "))
}

/// The sanitizers print an address in 12 digits. A low one is an offset from null, and the same each time.
fn is_random_address(word: &str) -> bool {
    let Some(digits) = word.trim_end_matches([',', ':']).strip_prefix("0x") else { return false };
    digits.len() == 12 && !digits.starts_with("000000")
}
