//! Why reading by clause can't go on.

use crate::Rule;

pub(super) enum Stop {
    NeedsInput,
    Broken(Rule, String),
}

/// Findings that don't stop the reading. They count only once their step is whole.
pub(super) type Remarks = Vec<(Rule, String)>;

pub(super) fn require(holds: bool, rule: Rule, message: impl FnOnce() -> String) -> Result<(), Stop> {
    if holds { Ok(()) } else { Err(Stop::Broken(rule, message())) }
}
