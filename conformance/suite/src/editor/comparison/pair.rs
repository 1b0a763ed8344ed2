//! A file before and after an edit.

use super::{ParsedFile, Policy};
use pngcert_codec::{Edition, Rule, Strength};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use pngcert_support::text::brief;

pub struct Pair<'a> {
    pub before: &'a ParsedFile,
    pub after: &'a ParsedFile,
    pub policy: &'a Policy,
    /// The limit on one file's decoded bytes.
    pub most_bytes: u64,
}

impl Pair<'_> {
    /// The original and the copy, each with its name in messages.
    pub fn sides(&self) -> [(&'static str, &ParsedFile); 2] {
        [("the original", self.before), ("the copy", self.after)]
    }

    /// Why the first side of which `is_read` doesn't hold wasn't read.
    pub fn obstacle(&self, is_read: impl Fn(&ParsedFile) -> bool) -> Option<String> {
        let (name, side) = self.sides().into_iter().find(|(_, side)| !is_read(side))?;
        Some(format!("{name} can't be read: {}", side.obstacle()))
    }

    /// A difference that breaks `rule`: a failure if the edition says "shall", and else an advisory.
    pub fn breach(&self, rule: Rule, symptom: Symptom, expected: &str, actual: &str) -> Judgement {
        Judgement::new(verdict(rule, self.policy.edition), symptom, brief(expected), brief(actual)).breaking(rule)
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
