//! The last line of a comparison.

use super::outcome::Outcome;
use crate::support::text::count;

#[derive(Default)]
pub struct Totals {
    identical: usize,
    equivalent: usize,
    advised: usize,
    failed: usize,
    missing: usize,
    open: usize,
    /// The bytes of the pairs that have both sides.
    before: usize,
    after: usize,
}

impl Totals {
    pub fn add(&mut self, outcome: &Outcome) {
        let tally = if outcome.paths.before.is_none() || outcome.paths.after.is_none() {
            &mut self.missing
        } else if outcome.fails() {
            &mut self.failed
        } else if outcome.is_open() {
            &mut self.open
        } else if !outcome.findings.is_empty() {
            &mut self.advised
        } else if outcome.is_identical {
            &mut self.identical
        } else {
            &mut self.equivalent
        };
        *tally += 1;
        let [before, after] = outcome.sizes.unwrap_or_default();
        self.before += before;
        self.after += after;
    }

    pub fn summary(&self) -> String {
        let tallies = [
            (self.failed, "failed"),
            (self.missing, "on one side only"),
            (self.open, "not compared"),
            (self.advised, "with advisories"),
            (self.equivalent, "changed without harm"),
            (self.identical, "identical"),
        ];
        let files = count(tallies.iter().map(|(number, _)| number).sum(), "file");
        let parts = tallies.iter().filter(|(number, _)| *number > 0).map(|(number, words)| format!("{number} {words}"));
        let summary = format!("{files}: {}", parts.collect::<Vec<_>>().join(", "));
        if self.before == 0 || self.before == self.after {
            return summary;
        }
        format!("{summary}; size {:+.1}%", 100.0 * (self.after as f64 / self.before as f64 - 1.0))
    }
}
