//! What `check`, `compare` and `repair` report: an outcome for each file, and the totals.

pub mod formats;
mod totals;

pub use totals::{Count, Totals};

use pngcert_support::text;
use serde::Serialize;
use serde_json::Value;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    Check,
    Compare,
    Repair,
}

impl Command {
    pub fn name(self) -> &'static str {
        match self {
            Self::Check => "check",
            Self::Compare => "compare",
            Self::Repair => "repair",
        }
    }
}

/// Its texts are safe to print, but for `problem`, which JSON gives as it is.
#[derive(Default)]
pub struct Outcome {
    pub path: PathBuf,
    pub name: String,
    /// What comes before the findings, such as the kind of image.
    pub description: Option<String>,
    /// Those that the user's flags list.
    pub findings: Vec<Finding>,
    /// What comes after the findings, such as a hint or a list of changes.
    pub remark: Option<String>,
    /// Whether the file is known to fail under the user's flags.
    pub fails: bool,
    /// Why the job could not be done in full.
    pub problem: Option<String>,
    /// The command's own fields in JSON, as an object.
    pub fields: Value,
    /// What the file adds to the totals.
    pub counts: Vec<(Count, usize)>,
}

#[derive(Default, Serialize)]
pub struct Finding {
    /// Such as "error" or "advisory".
    pub label: String,
    pub fails: bool,
    pub is_note: bool,
    pub rule: &'static str,
    /// The offset and the chunk, if it has a place.
    pub place: String,
    pub message: String,
    /// The message with its place and its rule.
    pub line: String,
    /// Anything more that the command's page shows.
    pub details: Value,
}

impl Outcome {
    pub fn new(path: PathBuf) -> Self {
        Self { name: text::path(&path), path, ..Self::default() }
    }

    pub fn is_success(&self) -> bool {
        !self.fails && self.problem.is_none()
    }

    /// The problem, if it decides the result. A copy that is known to differ answers `compare`'s question, even if the
    /// rest couldn't be compared. `check` promises every error, so the first ones don't answer its question.
    pub fn deciding_problem(&self, command: Command) -> Option<&str> {
        let is_answered = command == Command::Compare && self.fails;
        self.problem.as_deref().filter(|_| !is_answered)
    }
}
