//! What came of a campaign's cases, kept so that the diagnosis can tell which finds are one fault.

use crate::diagnosis::{self, Observation};

/// These bound the memory, and the time that the diagnosis takes. Later cases would add little.
const MOST_CASES: usize = 10_000;
const MOST_LATER_FAILURES: usize = 2_000;

/// The finds that one fault accounts for.
pub struct Family {
    /// Their places among those that were given.
    pub members: Vec<usize>,
    pub cause: String,
}

#[derive(Default)]
pub struct Census {
    observations: Vec<Observation>,
}

impl Census {
    pub fn add(&mut self, observation: Observation) {
        let room = if observation.fails() { MOST_CASES + MOST_LATER_FAILURES } else { MOST_CASES };
        if self.observations.len() < room {
            self.observations.push(observation);
        }
    }

    /// Each of the finds is in exactly one family.
    pub fn families(&self, finds: &[Observation]) -> Vec<Family> {
        let observations = [finds, &self.observations].concat();
        let family = |group: diagnosis::Group| Family {
            members: group.places.into_iter().filter(|&place| place < finds.len()).collect(),
            cause: group.cause.to_string(),
        };
        diagnosis::groups(&observations).into_iter().map(family).filter(|it| !it.members.is_empty()).collect()
    }
}
