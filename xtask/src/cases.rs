//! The cases of every role and edition, for the checks and pages that don't care what each expects.

use pngcert_codec::{Edition, Party, Rule};
use pngcert_core::case::Suite as RoleSuite;
use pngcert_protocol::RoleName;
use pngcert_suite::{inputs, owners};
use std::collections::HashSet;

/// What is kept of one case.
pub struct Listed {
    pub role: RoleName,
    pub id: String,
    pub rule: Rule,
}

pub struct Cases {
    pub edition: Edition,
    pub cases: Vec<Listed>,
}

impl Cases {
    /// From the oldest edition to the newest.
    pub fn of_each_edition() -> Vec<Self> {
        let of_role = |role, edition| {
            let RoleSuite { cases, .. } = inputs(role, edition);
            cases.into_iter().map(move |case| Listed { role, id: case.id, rule: case.rule })
        };
        let of_edition = |&edition| Self { edition, cases: owners().flat_map(|role| of_role(role, edition)).collect() };
        Edition::ALL.iter().map(of_edition).collect()
    }

    /// Each rule on programs that has no case, and each id that is not a case's own.
    pub fn gaps(&self) -> Vec<String> {
        let mut gaps = Vec::new();
        let has_case: HashSet<_> = self.cases.iter().map(|case| case.rule).collect();
        for rule in Rule::ALL.iter().filter(|rule| rule.level(self.edition).is_some()) {
            if rule.binds() != Party::Datastream && !has_case.contains(rule) {
                gaps.push(format!("{rule} has no case"));
            }
        }
        let mut ids = HashSet::new();
        for Listed { id, rule, .. } in &self.cases {
            let is_portable = id.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'/'));
            if !is_portable || !ids.insert(id) {
                gaps.push(format!("{id} is taken, or is no portable file name"));
            }
            if rule.level(self.edition).is_none() {
                gaps.push(format!("{id} is about {rule}, which the edition doesn't have"));
            }
        }
        gaps
    }
}
