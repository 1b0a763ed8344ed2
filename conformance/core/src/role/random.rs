//! What a campaign needs of a role: random cases that can be shrunk, and a stored form for its finds.

use crate::case::Case;
use pngcert_codec::Edition;
use pngcert_forge::{Format, Rng};
use pngcert_protocol::RoleName;
use serde::{Serialize, de::DeserializeOwned};

/// The structure of a random case.
pub trait Recipe<E>: Clone + Send {
    /// Any choices make a recipe, and zeros make a plain one.
    fn draw(rng: &Rng) -> Self;

    /// Case number `index` of a campaign.
    fn numbered(seed: u64, index: u64) -> Self {
        Self::draw(&Rng::new(&[seed, index]))
    }

    fn case(&self, edition: Edition) -> Case<E>;

    /// Recipes that are one step plainer, the boldest steps first. A [`Shrinker`](super::Shrinker) lists them.
    fn plainer(&self) -> Vec<Self>;

    fn format(&self) -> Format;

    /// The format and the size, for people.
    fn describe(&self) -> String;
}

/// What a role expects on a case. A find holds it whole, and so outlives any change to the generator.
pub trait Expectation: Clone + Send + Sync + 'static {
    /// The role that makes such cases. Roles that share their cases can replay each other's finds.
    const OWNER: RoleName;
    /// The ending of a file that holds an input.
    const INPUT_ENDING: &'static str;
    /// The ending of the file that [`Self::attachment`] fills.
    const ATTACHMENT_ENDING: &'static str;

    /// Its fields stand in a find's record beside the common ones.
    type Stored: Serialize + DeserializeOwned;

    fn store(&self) -> Self::Stored;

    /// `None` if the record is damaged.
    fn restore(stored: Self::Stored) -> Option<Self>;

    /// Whether a stored input is whole enough to be judged by this.
    fn suits(&self, _input: &[u8]) -> bool {
        true
    }

    /// The right result, as a file for a bug report.
    fn attachment(&self) -> Option<Vec<u8>>;

    /// Sentences in Markdown that say what is owed on the find called `name`.
    fn owed(&self, name: &str) -> String;
}
