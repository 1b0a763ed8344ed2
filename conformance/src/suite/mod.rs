//! The suite: cases, what a decoder owes on each, and the folder that they are published in.

pub mod canvas;
mod case;
mod duty;
pub mod folder;
mod gaps;
mod group;
pub mod manifest;
mod misreading;
mod pattern;

pub use {
    case::{Case, Unfit},
    duty::Duty,
    gaps::{OUT_OF_REACH, gaps},
    group::Group,
    misreading::misreading,
    pattern::Pattern,
};

use pngcert_codec::{Edition, Rule};

/// Every case of one edition, in a fixed order.
pub struct Suite {
    pub edition: Edition,
    pub cases: Vec<Case>,
}

impl Suite {
    pub fn new(edition: Edition) -> Self {
        let mut suite = Self { edition, cases: Vec::new() };
        crate::cases::add(&mut suite);
        suite
    }

    /// Starts a group of cases about a rule, which are there for the reason given.
    pub fn group(&mut self, rule: Rule, reason: &'static str) -> Group<'_> {
        Group::new(self, rule, reason)
    }

    pub fn case(&self, id: &str) -> Option<&Case> {
        self.cases.iter().find(|case| case.id == id)
    }
}
