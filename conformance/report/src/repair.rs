//! What `repair` has to say of a file.

use super::batch::{Count, Outcome};
use pngcert_codec::{Choice, Edition, Trust};
use pngcert_support::text::{count, printable};
use serde_json::json;
use std::{fmt, path::PathBuf};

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

impl Ending {
    /// `repaired` is how a repair is counted, which differs in a dry run.
    pub fn into_outcome(self, path: PathBuf, repaired: Count, mentions_valid: bool) -> Outcome {
        let mut outcome = Outcome { fields: json!({ "changes": [] }), ..Outcome::new(path) };
        let mut lines = Vec::new();
        let (counted_as, reason, unverified) = match self {
            Self::Valid => {
                lines.extend(mentions_valid.then(|| "valid, so nothing is changed".into()));
                (Count::Valid, None, Vec::new())
            }
            Self::Repaired { changes, unverified } => {
                let verb = if repaired == Count::Repairable { "can be repaired" } else { "repaired" };
                lines.push(format!("{verb}, with {}:", count(changes.len(), "change")));
                outcome.fields["changes"] = json!(changes);
                lines.extend(changes);
                (repaired, None, unverified)
            }
            Self::NeedsFlag { reason, unverified } => {
                lines.push(format!("not repaired: {reason}"));
                (Count::NeedsFlag, Some(reason), unverified)
            }
            Self::Refused(reason) => {
                lines.push(format!("can't be repaired: {reason}"));
                (Count::BeyondRepair, Some(reason), Vec::new())
            }
            Self::Undone(problem) => {
                outcome.problem = Some(problem);
                (Count::NotDone, None, Vec::new())
            }
        };
        if let Some(reason) = reason {
            outcome.fails = true;
            outcome.fields["reason"] = reason.into();
        }
        if !unverified.is_empty() {
            lines.extend(unverified.iter().map(|part| format!("unverified: {part}")));
            outcome.fields["unverified"] = unverified.into();
        }
        let lines: Vec<_> = lines.iter().map(|line| printable(line)).collect();
        Outcome { remark: (!lines.is_empty()).then(|| lines.join("\n  ")), counts: vec![(counted_as, 1)], ..outcome }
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
