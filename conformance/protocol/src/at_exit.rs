//! What the program's processes said when they exited, after their last case.

use crate::Slip;
use pngcert_support::text::{fingerprint, printable};
use serde::{Deserialize, Serialize};

/// The baseline entry that excuses a sanitizer's report at exit, and that report's name in every format.
pub const AT_EXIT: &str = "at-exit";
/// Each process of a run usually reports the same bug, so a few different texts are enough.
const MOST_KEPT: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AtExit {
    /// Each report as its lines. Any one of them fails the run.
    pub sanitizer_reports: Vec<Vec<String>>,
    /// How a process ended, if that was not with status 0 and no sanitizer spoke.
    pub bad_statuses: Vec<String>,
}

impl AtExit {
    pub const HEADING: &str = "a sanitizer reported a bug when the program exited";

    pub fn is_clean(&self) -> bool {
        *self == Self::default()
    }

    pub fn has_report(&self) -> bool {
        !self.sanitizer_reports.is_empty()
    }

    pub fn join(&mut self, other: Self) {
        // Reports that differ only in their numbers, such as a process id or a count of bytes, are one.
        let words = |report: &[String]| report.iter().map(|line| fingerprint(line)).collect::<Vec<_>>();
        for report in other.sanitizer_reports {
            if self.sanitizer_reports.iter().all(|kept| words(kept) != words(&report)) {
                self.sanitizer_reports.push(report);
            }
        }
        for status in other.bad_statuses {
            if !self.bad_statuses.contains(&status) {
                self.bad_statuses.push(status);
            }
        }
        self.sanitizer_reports.truncate(MOST_KEPT);
        self.bad_statuses.truncate(MOST_KEPT);
    }

    /// The lines of all the reports, safe to show.
    pub fn lines(&self) -> Vec<String> {
        self.sanitizer_reports.iter().flatten().map(|line| printable(line)).collect()
    }

    pub fn hints(&self) -> impl Iterator<Item = Slip> {
        self.bad_statuses.iter().map(|status| Slip {
            id: "bad-exit-status".into(),
            text: format!("The program didn't exit cleanly after its last case ({status}). It should exit with 0."),
        })
    }
}
