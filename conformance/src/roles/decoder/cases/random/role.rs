//! A recipe as a campaign uses it.

use super::recipe::Recipe;
use crate::{
    forge::Format,
    role,
    roles::decoder::suite::{Case, Expectation},
};
use pngcert_codec::Edition;

impl role::Recipe<Expectation> for Recipe {
    fn numbered(seed: u64, index: u64) -> Self {
        Recipe::numbered(seed, index)
    }

    fn case(&self, edition: Edition) -> Case {
        Recipe::case(self, edition)
    }

    fn plainer(&self) -> Vec<Self> {
        Recipe::plainer(self)
    }

    fn format(&self) -> Format {
        self.fitted(Edition::default()).format
    }

    fn describe(&self) -> String {
        let Recipe { format, width, height, .. } = self.fitted(Edition::default());
        format!("{format} {width}x{height}")
    }
}
