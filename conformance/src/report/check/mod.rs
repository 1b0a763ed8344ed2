//! What `check` has to say of a file, and each format's way of saying it.

pub mod formats;
mod listing;
mod text;
mod totals;
pub mod values;

pub use {listing::Listing, totals::Totals};

use pngcert_codec::{Finding, Outline, Severity};
use std::path::PathBuf;

/// Where a PNG is.
pub struct Source {
    pub path: PathBuf,
    pub embedded: Option<Embedded>,
}

/// A PNG that a search found inside a file.
pub struct Embedded {
    /// Counting from 1.
    pub number: usize,
    pub offset: u64,
    pub length: u64,
    /// Where it was extracted to.
    pub written: Option<PathBuf>,
}

impl From<PathBuf> for Source {
    fn from(path: PathBuf) -> Self {
        Self { path, embedded: None }
    }
}

impl Source {
    /// Safe to print.
    pub fn name(&self) -> String {
        let name = crate::support::text::path(&self.path);
        match &self.embedded {
            None => name,
            Some(Embedded { number, offset, .. }) => format!("{name} (PNG {number}, from byte {offset})"),
        }
    }
}

pub struct Outcome {
    pub source: Source,
    pub outline: Outline,
    /// Whether the file conforms, which no flag changes.
    pub valid: Option<bool>,
    /// The findings that are not allowed, and whether each fails the check.
    pub findings: Vec<(Finding, bool)>,
    /// Why the file wasn't checked in full.
    pub problem: Option<String>,
}

impl Outcome {
    pub fn unchecked(source: Source, problem: String) -> Self {
        let outline = Outline::default();
        Self { source, outline, valid: None, findings: Vec::new(), problem: Some(problem) }
    }

    pub fn or_problem(self, problem: Option<String>) -> Self {
        Self { problem: self.problem.or(problem), ..self }
    }

    pub fn fails(&self) -> bool {
        self.findings.iter().any(|(_, fails)| *fails)
    }

    /// The findings that fail, and the others from a severity up.
    fn listed(&self, least: Option<Severity>) -> impl Iterator<Item = &(Finding, bool)> {
        let is_listed = move |finding: &Finding| least.is_some_and(|least| finding.severity >= least);
        self.findings.iter().filter(move |(finding, fails)| *fails || is_listed(finding))
    }
}
