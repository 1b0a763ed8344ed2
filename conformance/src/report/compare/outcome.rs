//! The result for one pair.

use crate::verdict::{Judgement, Verdict};
use std::path::PathBuf;

#[derive(Clone)]
pub struct Paths {
    /// The path within both folders, or that of the copy if two files were given.
    pub name: PathBuf,
    /// `None` for a file that its folder lacks.
    pub before: Option<PathBuf>,
    pub after: Option<PathBuf>,
}

pub struct Outcome {
    pub paths: Paths,
    /// In bytes, before and after.
    pub sizes: Option<[usize; 2]>,
    pub is_identical: bool,
    /// What the edit did, harmful or not.
    pub changes: Vec<String>,
    /// The errors that were read past.
    pub notes: Vec<String>,
    /// The word for each aspect, and the word for its result before any flag excuses it.
    pub aspects: Vec<(&'static str, &'static str)>,
    /// The failures, and then the advisories.
    pub findings: Vec<Judgement>,
    /// What kept the two from being compared in full.
    pub problem: Option<String>,
    /// The least verdict that fails.
    failing: Verdict,
}

impl Outcome {
    pub fn new(paths: Paths, failing: Verdict) -> Self {
        Self {
            paths,
            sizes: None,
            is_identical: false,
            changes: Vec::new(),
            notes: Vec::new(),
            aspects: Vec::new(),
            findings: Vec::new(),
            problem: None,
            failing,
        }
    }

    pub fn fails(&self) -> bool {
        self.findings.iter().any(|finding| finding.verdict >= self.failing)
    }

    /// Whether nothing is known to be wrong, and yet the two may differ.
    pub fn is_open(&self) -> bool {
        self.problem.is_some() && !self.fails()
    }

    pub fn is_success(&self) -> bool {
        self.problem.is_none() && !self.fails()
    }

    /// Such as "900 bytes became 700; rewrote IDAT". Empty if a side is missing.
    pub fn change_line(&self) -> String {
        match self.sizes {
            None => String::new(),
            Some(_) if self.is_identical => "identical".into(),
            Some([old, new]) => {
                [&[format!("{old} bytes became {new}")], &self.changes[..], &self.notes[..]].concat().join("; ")
            }
        }
    }
}
