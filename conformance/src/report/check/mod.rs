//! What `check` has to say of a file, and each format's way of saying it.

pub mod formats;
mod totals;

pub use totals::Totals;

use pngcert_codec::{Finding, Severity};
use std::path::PathBuf;

pub struct Outcome {
    pub path: PathBuf,
    /// Whether the file conforms, which no flag changes.
    pub valid: Option<bool>,
    /// The findings that are not allowed, and whether each fails the check.
    pub findings: Vec<(Finding, bool)>,
    /// Why the file wasn't checked in full.
    pub problem: Option<String>,
}

impl Outcome {
    pub fn fails(&self) -> bool {
        self.findings.iter().any(|(_, fails)| *fails)
    }

    fn listed(&self, lists_notes: bool) -> impl Iterator<Item = &(Finding, bool)> {
        self.findings.iter().filter(move |(finding, fails)| *fails || lists_notes || finding.severity > Severity::Note)
    }
}
