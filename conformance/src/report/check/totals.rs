//! The last line of a check.

use super::Outcome;
use crate::support::text::count;
use pngcert_codec::Severity;

#[derive(Default)]
pub struct Totals {
    valid: usize,
    invalid: usize,
    unchecked: usize,
    warnings: usize,
    unlisted_notes: usize,
    /// Files whose exit status is not what their validity implies, because of the flags.
    denied: usize,
    allowed: usize,
}

impl Totals {
    pub fn add(&mut self, outcome: &Outcome, lists_notes: bool) {
        *match outcome.valid {
            Some(true) => &mut self.valid,
            Some(false) => &mut self.invalid,
            None => &mut self.unchecked,
        } += 1;
        self.denied += usize::from(outcome.valid == Some(true) && outcome.fails());
        self.allowed += usize::from(outcome.valid == Some(false) && !outcome.fails());
        for (finding, fails) in &outcome.findings {
            self.warnings += usize::from(finding.severity == Severity::Warning);
            self.unlisted_notes += usize::from(finding.severity == Severity::Note && !lists_notes && !fails);
        }
    }

    pub fn summary(&self) -> String {
        let Totals { valid, invalid, unchecked, warnings, unlisted_notes, denied, allowed } = *self;
        let extras = [
            (unchecked, format!(", {unchecked} not checked")),
            (warnings, format!("; {}", count(warnings, "warning"))),
            (denied, format!("; {denied} valid but denied")),
            (allowed, format!("; {allowed} invalid but allowed")),
            (unlisted_notes, format!("; {} (--notes lists them)", count(unlisted_notes, "note"))),
        ];
        let extras: String = extras.into_iter().filter(|(number, _)| *number > 0).map(|(_, text)| text).collect();
        format!("{}: {valid} valid, {invalid} invalid{extras}", count(valid + invalid + unchecked, "file"))
    }
}
