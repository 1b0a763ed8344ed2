//! The report while it grows. An interrupt can take it as it stands.

use super::Settings;
use crate::results::{CaseFacts, CaseResult, Report};
use pngcert_core::verdict::{Symptom, Verdict};
use pngcert_support::{cleanup, parallel::lock};
use std::sync::{Arc, Mutex};

/// After this many replies of the wrong length to valid files, the adapter has to be mended before more can be learnt.
/// That holds only while they outnumber the valid files that pass: a few among many are the decoder's own.
const MOST_WRONG_LENGTHS: usize = 3;

/// Given the report of a run that a signal is ending.
pub type OnInterrupt = Arc<dyn Fn(&Report) + Send + Sync>;

pub struct Record {
    report: Arc<Mutex<Report>>,
    fail_fast: bool,
    wrong_lengths: usize,
    valid_passes: usize,
    _interrupt: Option<cleanup::Guard>,
}

impl Record {
    /// `planned` is how many cases are to run.
    pub fn new(mut report: Report, case_facts: Arc<CaseFacts>, planned: usize, settings: &Settings) -> Self {
        report.summary.not_run = planned;
        let report = Arc::new(Mutex::new(report));
        let _interrupt = settings.on_interrupt.clone().map(|tell| {
            let report = report.clone();
            cleanup::say_last(move || {
                let mut partial = lock(&report).clone();
                partial.stopped = Some("interrupted".into());
                tell(&partial.tallied(&case_facts));
            })
        });
        Self { report, fail_fast: settings.fail_fast, wrong_lengths: 0, valid_passes: 0, _interrupt }
    }

    /// Adds the next result, and returns whether the run goes on.
    pub fn add(&mut self, result: CaseResult, is_valid_input: bool, gave_up: Option<String>) -> bool {
        // We have killed the program ourselves by now, and that is no fault of its own.
        if cleanup::is_exiting() {
            return false;
        }
        let mut report = lock(&self.report);
        if is_valid_input && !result.known && matches!(result.symptom, Symptom::ShortReply | Symptom::LongReply) {
            self.wrong_lengths += 1;
        }
        self.valid_passes += usize::from(is_valid_input && result.verdict == Verdict::Pass);
        let keeps_miscounting = self.wrong_lengths >= MOST_WRONG_LENGTHS && self.wrong_lengths > self.valid_passes;
        report.summary.not_run -= 1;
        report.stopped = if gave_up.is_some() {
            gave_up
        } else if keeps_miscounting && report.summary.not_run > 0 {
            Some(format!("stopped, since the adapter keeps miscounting its bytes ({})", result.actual))
        } else if self.fail_fast && result.is_breach(report.strict) {
            Some("stopped at the first failure".into())
        } else {
            None
        };
        report.cases.push(result);
        report.stopped.is_none()
    }

    /// The report so far. If an interrupt is under way, dropping the record waits for the exit.
    pub fn report(&self) -> Report {
        lock(&self.report).clone()
    }
}
