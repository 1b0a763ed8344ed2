//! What `repair` has to say of a file, and of all of them.

use super::check::formats::json_of_file;
use crate::support::text::{self, count};
use serde_json::json;
use std::path::PathBuf;

pub struct Outcome {
    pub path: PathBuf,
    pub ending: Ending,
}

pub enum Ending {
    Valid,
    /// With these changes.
    Repaired(Vec<String>),
    /// No valid file with the same image can be made, for this reason.
    Refused(String),
    /// The file can't be read or written, or is past a limit.
    Undone(String),
}

impl Outcome {
    pub fn lines(&self, is_dry_run: bool) -> Vec<String> {
        let name = text::path(&self.path);
        match &self.ending {
            Ending::Valid => vec![format!("{name}: valid, so nothing is changed")],
            Ending::Repaired(changes) => {
                let verb = if is_dry_run { "can be repaired" } else { "repaired" };
                let heading = format!("{name}: {verb}, with {}:", count(changes.len(), "change"));
                [heading].into_iter().chain(changes.iter().map(|change| format!("  {change}"))).collect()
            }
            Ending::Refused(reason) => vec![format!("{name}: can't be repaired: {reason}")],
            Ending::Undone(problem) => vec![format!("{name}: {problem}")],
        }
    }

    pub fn json_line(&self) -> String {
        let fields = match &self.ending {
            Ending::Valid => json!({ "success": true, "changes": [] }),
            Ending::Repaired(changes) => json!({ "success": true, "changes": changes }),
            Ending::Refused(reason) => json!({ "success": false, "changes": [], "reason": reason }),
            Ending::Undone(problem) => json!({ "success": false, "changes": [], "problem": problem }),
        };
        json_of_file(&self.path, fields)
    }
}

#[derive(Default)]
pub struct Totals {
    valid: usize,
    repaired: usize,
    pub refused: usize,
    pub undone: usize,
}

impl Totals {
    pub fn add(&mut self, outcome: &Outcome) {
        match outcome.ending {
            Ending::Valid => self.valid += 1,
            Ending::Repaired(_) => self.repaired += 1,
            Ending::Refused(_) => self.refused += 1,
            Ending::Undone(_) => self.undone += 1,
        }
    }

    pub fn files(&self) -> usize {
        self.valid + self.repaired + self.refused + self.undone
    }

    pub fn summary(&self, is_dry_run: bool) -> String {
        let Self { valid, repaired, refused, undone } = self;
        let verb = if is_dry_run { "can be repaired" } else { "repaired" };
        let undone = if *undone > 0 { format!(", {undone} not done") } else { String::new() };
        format!("{}: {valid} valid, {repaired} {verb}, {refused} beyond repair{undone}", count(self.files(), "file"))
    }
}
