//! What the caller of a repair decides.

use crate::{Edition, Limits};

/// The settings of [`repair_with`](crate::repair_with). By default no choice is made.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct RepairOptions {
    /// The text that the result has to meet.
    pub edition: Edition,
    /// Bounds on the work.
    pub limits: Limits,
    /// Which is right where a declared height and the data disagree by whole rows.
    pub trust: Option<Trust>,
    /// Whether to drop a cHRM with a negative value, which only the next edition's draft allows.
    pub drops_negative_chrm: bool,
}

impl RepairOptions {
    /// Options that make no choice.
    pub fn new(edition: Edition, limits: Limits) -> Self {
        Self { edition, limits, ..Self::default() }
    }

    /// The same options, with this choice made.
    pub fn with(self, choice: Choice) -> Self {
        match choice {
            Choice::Trust(trust) => Self { trust: Some(trust), ..self },
            Choice::DropNegativeChrm => Self { drops_negative_chrm: true, ..self },
        }
    }
}

/// Which is right where the height in IHDR or fcTL and the data disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trust {
    /// The height stays, and the rows past it are dropped.
    Header,
    /// The rows stay, and the height is set to their number.
    Data,
}

/// A decision that a repair leaves to its caller, because it loses or changes something that could be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// See [`RepairOptions::trust`].
    Trust(Trust),
    /// See [`RepairOptions::drops_negative_chrm`].
    DropNegativeChrm,
}
