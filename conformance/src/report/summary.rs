use super::CaseResult;
use crate::verdict::Verdict;
use serde::{Deserialize, Serialize};
use std::fmt;

/// Counts of cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Summary {
    pub pass: usize,
    pub fail: usize,
    pub advisory: usize,
    pub skip: usize,
    /// The failures and advisories that the baseline lists.
    pub known: usize,
    /// The cases after an early end.
    pub not_run: usize,
}

impl Summary {
    pub(crate) fn of<'a>(cases: impl IntoIterator<Item = &'a CaseResult>) -> Self {
        let mut summary = Self::default();
        for case in cases {
            match case.verdict {
                Verdict::Pass => summary.pass += 1,
                Verdict::Skip => summary.skip += 1,
                Verdict::Advisory => summary.advisory += 1,
                Verdict::Fail => summary.fail += 1,
            }
            summary.known += usize::from(case.known);
        }
        summary
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} pass, {} fail, {} advisory, {} skip", self.pass, self.fail, self.advisory, self.skip)?;
        if self.known > 0 {
            write!(f, "; {} known from the baseline", self.known)?;
        }
        if self.not_run > 0 {
            write!(f, "; {} not run", self.not_run)?;
        }
        Ok(())
    }
}
