//! The rule catalogue: findings, cases, reports and docs all come from it.

mod catalogue;
mod clause;
mod edition;
mod level;

pub use catalogue::Rule;
pub use clause::Clause;
pub use edition::{Edition, UnknownEdition};
pub use level::Level;

struct Entry {
    id: &'static str,
    levels: level::Levels,
    source: clause::Source,
    statement: &'static str,
}

impl Rule {
    fn entry(self) -> &'static Entry {
        &catalogue::ENTRIES[self as usize]
    }

    /// The stable id, such as `time.second-range`.
    pub fn id(self) -> &'static str {
        self.entry().id
    }

    /// The rule with this id.
    pub fn from_id(id: &str) -> Option<Rule> {
        Self::ALL.iter().copied().find(|rule| rule.id() == id)
    }

    /// What the rule asks, in one line.
    pub fn statement(self) -> &'static str {
        self.entry().statement
    }

    /// The rule's level in an edition, or `None` if that edition doesn't have the rule.
    pub fn level(self, edition: Edition) -> Option<Level> {
        level::level_in(self.entry().levels, edition)
    }

    /// Where an edition states the rule, or `None` if it doesn't have it.
    pub fn clause(self, edition: Edition) -> Option<Clause> {
        self.level(edition).map(|_| self.entry().source.clause(edition))
    }
}

impl std::fmt::Display for Rule {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.id())
    }
}
