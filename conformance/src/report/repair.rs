//! What `repair` has to say of a file, and of all of them.

use super::check::formats::json_of_file;
use crate::support::text::{self, count};
use pngcert_codec::{Choice, Edition, Trust};
use serde_json::json;
use std::{fmt, path::PathBuf};

pub struct Outcome {
    pub path: PathBuf,
    pub ending: Ending,
}

pub enum Ending {
    Valid,
    /// With these changes, and these parts that no checksum confirms.
    Repaired {
        changes: Vec<String>,
        unverified: Vec<String>,
    },
    /// Nothing is written until the user gives the flag that the reason names.
    NeedsFlag {
        reason: String,
        unverified: Vec<String>,
    },
    /// No valid file with the same image can be made, for this reason.
    Refused(String),
    /// The file can't be read or written, or is past a limit.
    Undone(String),
}

impl Outcome {
    pub fn lines(&self, is_dry_run: bool) -> Vec<String> {
        let name = text::path(&self.path);
        let doubt = |part: &String| format!("  unverified: {part}");
        match &self.ending {
            Ending::Valid => vec![format!("{name}: valid, so nothing is changed")],
            Ending::Repaired { changes, unverified } => {
                let verb = if is_dry_run { "can be repaired" } else { "repaired" };
                let heading = format!("{name}: {verb}, with {}:", count(changes.len(), "change"));
                let changes = changes.iter().map(|change| format!("  {change}"));
                [heading].into_iter().chain(changes).chain(unverified.iter().map(doubt)).collect()
            }
            Ending::NeedsFlag { reason, unverified } => {
                [format!("{name}: not repaired: {reason}")].into_iter().chain(unverified.iter().map(doubt)).collect()
            }
            Ending::Refused(reason) => vec![format!("{name}: can't be repaired: {reason}")],
            Ending::Undone(problem) => vec![format!("{name}: {problem}")],
        }
    }

    pub fn json_line(&self) -> String {
        let mut fields = match &self.ending {
            Ending::Valid => json!({ "success": true, "changes": [] }),
            Ending::Repaired { changes, .. } => json!({ "success": true, "changes": changes }),
            Ending::Refused(reason) | Ending::NeedsFlag { reason, .. } => {
                json!({ "success": false, "changes": [], "reason": reason })
            }
            Ending::Undone(problem) => json!({ "success": false, "changes": [], "problem": problem }),
        };
        if let Ending::Repaired { unverified, .. } | Ending::NeedsFlag { unverified, .. } = &self.ending {
            if !unverified.is_empty() {
                fields["unverified"] = json!(unverified);
            }
        }
        json_of_file(&self.path, fields)
    }
}

#[derive(Default)]
pub struct Totals {
    valid: usize,
    repaired: usize,
    pub needing_flag: usize,
    pub refused: usize,
    pub undone: usize,
}

impl Totals {
    pub fn add(&mut self, outcome: &Outcome) {
        match outcome.ending {
            Ending::Valid => self.valid += 1,
            Ending::Repaired { .. } => self.repaired += 1,
            Ending::NeedsFlag { .. } => self.needing_flag += 1,
            Ending::Refused(_) => self.refused += 1,
            Ending::Undone(_) => self.undone += 1,
        }
    }

    pub fn files(&self) -> usize {
        self.valid + self.repaired + self.needing_flag + self.refused + self.undone
    }

    pub fn summary(&self, is_dry_run: bool) -> String {
        let Self { valid, repaired, needing_flag, refused, undone } = self;
        let verb = if is_dry_run { "can be repaired" } else { "repaired" };
        let waiting = if *needing_flag > 0 { format!(", {needing_flag} waiting for a flag") } else { String::new() };
        let undone = if *undone > 0 { format!(", {undone} not done") } else { String::new() };
        format!(
            "{}: {valid} valid, {repaired} {verb}{waiting}, {refused} beyond repair{undone}",
            count(self.files(), "file")
        )
    }
}

/// The flag that makes a choice, and what it does.
pub fn flag_for(choice: Choice) -> (&'static str, &'static str) {
    match choice {
        Choice::Trust(Trust::Data) => ("--trust data", "sets the height to fit the rows"),
        Choice::Trust(Trust::Header) => ("--trust header", "drops the data past the declared height"),
        Choice::DropNegativeChrm => ("--drop cHRM", "drops the chunk"),
        _ => ("--help", "lists the choices"),
    }
}

/// What `check` says of `repair`.
pub enum Hint {
    /// It repairs the file, given these choices.
    Mends { edition: Edition, choices: Vec<Choice> },
    /// The file is too large to be tried within the memory that `check` allows itself.
    Untried,
}

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Mends { edition, choices } = self else {
            return f.write_str("`pngcert repair --dry-run` says whether a file this large can be mended");
        };
        f.write_str("`pngcert repair")?;
        if *edition != Edition::Third {
            write!(f, " --edition {}", edition.name())?;
        }
        for &choice in choices {
            write!(f, " {}", flag_for(choice).0)?;
        }
        f.write_str("` may mend this")
    }
}
