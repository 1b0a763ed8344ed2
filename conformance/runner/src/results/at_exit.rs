//! What the program's processes said when they exited, after their last case.

use crate::diagnosis::fingerprint;
use pngcert_protocol::{ExitProblem, Slip};
use pngcert_support::text::printable;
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

    pub fn add(&mut self, problem: ExitProblem) {
        match problem {
            ExitProblem::SanitizerReport(text) => self.add_report(text.lines().map(printable).collect()),
            ExitProblem::BadStatus(text) => self.add_status(printable(&text)),
        }
    }

    pub fn join(&mut self, other: Self) {
        other.sanitizer_reports.into_iter().for_each(|report| self.add_report(report));
        other.bad_statuses.into_iter().for_each(|status| self.add_status(status));
    }

    /// Reports that differ only in their numbers, such as a process id or a count of bytes, are one.
    fn add_report(&mut self, report: Vec<String>) {
        let words = |report: &[String]| report.iter().map(|line| fingerprint(line)).collect::<Vec<_>>();
        let is_repeat = self.sanitizer_reports.iter().any(|kept| words(kept) == words(&report));
        if !is_repeat && self.sanitizer_reports.len() < MOST_KEPT {
            self.sanitizer_reports.push(report);
        }
    }

    fn add_status(&mut self, status: String) {
        if !self.bad_statuses.contains(&status) && self.bad_statuses.len() < MOST_KEPT {
            self.bad_statuses.push(status);
        }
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
