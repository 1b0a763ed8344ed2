//! The rule catalogue: findings, cases, reports and docs all come from it.

mod catalogue;
mod clause;
mod edition;
mod handling;
mod level;
mod subject;

pub use catalogue::Rule;
pub use clause::Clause;
pub use edition::{Edition, UnknownEdition};
pub use handling::Handling;
pub use level::{Level, Party, Severity, Strength};
pub use subject::{Aspect, Subject};

impl Rule {
    fn entry(self) -> &'static catalogue::Entry {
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

    /// The part of the format that the rule is about.
    #[doc(hidden)]
    pub fn subject(self) -> Subject {
        self.entry().subject
    }

    /// What the rule asks of its subject.
    #[doc(hidden)]
    pub fn aspect(self) -> Aspect {
        self.entry().aspect
    }

    /// Whom the rule binds.
    pub fn binds(self) -> Party {
        self.entry().party
    }

    /// How strongly an edition states the rule, or `None` if that edition doesn't have it.
    pub fn strength(self, edition: Edition) -> Option<Strength> {
        level::strength_in(self.entry().strengths, edition)
    }

    /// The rule's level in an edition, or `None` if that edition doesn't have the rule.
    pub fn level(self, edition: Edition) -> Option<Level> {
        self.strength(edition).map(|strength| Level::of(self.binds(), strength))
    }

    /// The level in words, with the strength if the rule binds a program by less than a "shall": `editor should`.
    #[doc(hidden)]
    pub fn label(self, edition: Edition) -> Option<String> {
        Some(match (self.binds(), self.strength(edition)?) {
            (Party::Datastream, strength) => strength.name().into(),
            (party, Strength::Shall) => party.name().into(),
            (party, strength) => format!("{} {}", party.name(), strength.name()),
        })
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_id_names_one_rule() {
        for &rule in Rule::ALL {
            assert_eq!(Rule::from_id(rule.id()), Some(rule));
        }
    }

    /// Nothing is decided by an id. But users filter by it, and this finds a line that is in the wrong group.
    #[test]
    fn an_id_starts_with_its_subject_or_its_party() {
        for &rule in Rule::ALL {
            let (start, _) = rule.id().split_once('.').unwrap();
            assert!(start == rule.subject().name() || start == rule.binds().name(), "{rule}");
        }
    }

    #[test]
    fn a_rule_on_decoders_has_a_strength_beside_its_level() {
        let rule = Rule::ColourPrecedence;
        assert_eq!(rule.binds(), Party::Decoder);
        assert_eq!(rule.strength(Edition::Third), Some(Strength::Should));
        assert_eq!(rule.level(Edition::Third), Some(Level::Decoder));
        assert_eq!(rule.label(Edition::Third).unwrap(), "decoder should");
        assert_eq!(rule.level(Edition::V1_0), None);
    }
}
