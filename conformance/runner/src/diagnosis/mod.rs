//! Turns failing cases into faults, in any role, from how each case was made and what came of it.
//!
//! A failure on a valid input is put down to the features that it shares with other failures and that passing inputs
//! lack. One on an invalid input is put down to the rule that the input breaks. `docs/diagnosis.md` has the method.

mod cause;
mod citation;
mod clue;
mod cluster;
mod conventions;
mod grouping;
mod hints;
mod invalid;
mod joining;
mod observation;
mod search;

pub use {
    cause::Cause,
    grouping::{Group, groups, groups_given_probes},
    hints::hints,
    observation::{Facts, Observation},
};
