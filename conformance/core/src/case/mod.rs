//! What a case is, for any role, and the ways to select some. Nothing here knows a particular case.

mod pattern;
mod shard;

pub use {pattern::Pattern, shard::Shard};

use pngcert_codec::{Edition, Level, Rule};
use pngcert_forge::Features;
use std::sync::Arc;

/// One input, and everything that is known about it because of how it was made. `E` is what its role expects.
#[derive(Clone)]
pub struct Case<E> {
    pub id: String,
    pub rule: Rule,
    pub edition: Edition,
    /// Why the case exists.
    pub reason: String,
    /// What the program under test is given.
    pub bytes: Arc<[u8]>,
    /// The rules that the input breaks or, for notes, meets.
    pub findings: Vec<Rule>,
    /// What the input is made of.
    pub features: Features,
    /// Whether a program may plead a limit of its own.
    pub is_large: bool,
    pub is_random: bool,
    pub expectation: E,
}

impl<E> Case<E> {
    pub fn level(&self) -> Option<Level> {
        self.rule.level(self.edition)
    }

    /// Whether the input has a finding of this level.
    pub fn draws(&self, level: Level) -> bool {
        self.findings.iter().any(|rule| rule.level(self.edition) == Some(level))
    }

    /// Whether the input conforms.
    pub fn is_valid(&self) -> bool {
        !self.draws(Level::Shall)
    }

    /// The top folder that the case is published in.
    pub fn topic(&self) -> &str {
        self.id.split('/').next().unwrap_or_default()
    }

    /// The same input, of which something else is expected.
    pub fn expecting<Other>(self, expectation: Other) -> Case<Other> {
        let Self { id, rule, edition, reason, bytes, findings, features, is_large, is_random, .. } = self;
        Case { id, rule, edition, reason, bytes, findings, features, is_large, is_random, expectation }
    }
}

/// Every case of one role and edition, in a fixed order.
pub struct Suite<E> {
    pub edition: Edition,
    pub cases: Vec<Case<E>>,
}

impl<E> Suite<E> {
    pub fn case(&self, id: &str) -> Option<&Case<E>> {
        self.cases.iter().find(|case| case.id == id)
    }

    /// The cases without what their role expects, for code that serves every role at once.
    pub fn inputs(self) -> Suite<()> {
        Suite { edition: self.edition, cases: self.cases.into_iter().map(|case| case.expecting(())).collect() }
    }
}
