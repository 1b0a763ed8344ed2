use super::CaseResult;
use pngcert_core::verdict::{Symptom, Verdict};
use serde::{Deserialize, Serialize};
use std::fmt;

/// Counts of cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    pub pass: usize,
    pub fail: usize,
    pub advisory: usize,
    pub skip: usize,
    /// The failures and advisories that the baseline lists.
    pub known: usize,
    /// The cases after an early end.
    pub not_run: usize,
    /// The passes in which an editor gave back the very file that it was given, and so showed nothing.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub unchanged: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Summary {
    #[doc(hidden)]
    pub fn of<'a>(cases: impl IntoIterator<Item = &'a CaseResult>) -> Self {
        let mut summary = Self::default();
        for case in cases {
            match case.verdict {
                Verdict::Pass => summary.pass += 1,
                Verdict::Skip => summary.skip += 1,
                Verdict::Advisory => summary.advisory += 1,
                _ => summary.fail += 1,
            }
            summary.known += usize::from(case.known);
            summary.unchanged += usize::from(case.verdict == Verdict::Pass && case.symptom == Symptom::Unchanged);
        }
        summary
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} pass, {} fail, {} advisory, {} skip", self.pass, self.fail, self.advisory, self.skip)?;
        if self.unchanged > 0 {
            write!(f, "; {} of the passes made no edit", self.unchanged)?;
        }
        if self.known > 0 {
            write!(f, "; {} known from the baseline", self.known)?;
        }
        if self.not_run > 0 {
            write!(f, "; {} not run", self.not_run)?;
        }
        Ok(())
    }
}

/// The end of a last line, if more than half of the cases were skipped. Such a pass says little.
pub fn mostly_skipped(skipped: u64, all: u64) -> Option<String> {
    (skipped > all / 2).then(|| format!("; most cases were skipped ({skipped} of {all})"))
}
