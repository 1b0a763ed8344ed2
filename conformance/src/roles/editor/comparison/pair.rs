//! A file before and after an edit.

use super::reading::Reading;
use crate::{
    exchange::Claims,
    support::text::brief,
    verdict::{Judgement, Symptom, Verdict},
};
use pngcert_codec::{Edition, Rule, Strength};

pub struct Pair<'a> {
    pub before: &'a Reading,
    pub after: &'a Reading,
    pub edition: Edition,
    /// What the editor knows, and what its user allowed.
    pub claims: &'a Claims,
}

impl Pair<'_> {
    /// A difference that breaks `rule`: a failure if the edition says "shall", and else an advisory.
    pub fn breach(&self, rule: Rule, symptom: Symptom, expected: &str, actual: &str) -> Judgement {
        Judgement::new(verdict(rule, self.edition), symptom, brief(expected), brief(actual)).breaking(rule)
    }

    /// A chunk that remains, and says something else.
    pub fn changed(&self, rule: Rule, expected: &str, actual: &str) -> Judgement {
        self.breach(rule, Symptom::WrongMetadata, expected, actual)
    }
}

/// The most that comes of breaking a rule.
pub fn verdict(rule: Rule, edition: Edition) -> Verdict {
    if rule.strength(edition) == Some(Strength::Shall) { Verdict::Fail } else { Verdict::Advisory }
}
