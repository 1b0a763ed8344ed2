//! What a sanitizer or valgrind said of a program.

use serde::{Deserialize, Serialize};

/// The start of one report. Each text is printable and on one line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SanitizerReport {
    /// The headline, any line that describes the access or the leak, and the first frames.
    pub lines: Vec<String>,
    /// The first place in the program's own source that it names, as `FILE:LINE`. It tells one bug from another.
    pub source_line: Option<String>,
}

impl SanitizerReport {
    /// Adds a line of our own, which says when the report came.
    pub fn with_note(mut self, note: &str) -> Self {
        self.lines.push(format!("({note})"));
        self
    }

    pub fn on_one_line(&self) -> String {
        self.lines.join("; ")
    }
}
