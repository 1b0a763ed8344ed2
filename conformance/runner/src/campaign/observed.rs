//! What came of a campaign's cases, kept so that the diagnosis can tell which finds are one fault.

use crate::diagnosis::{self, Observation};

/// These bound the memory, and the time that the diagnosis takes. Later cases would add little.
const MOST_CASES: usize = 10_000;
const MOST_LATER_FAILURES: usize = 2_000;

/// The finds that one fault accounts for.
pub struct FindGroup {
    /// Their places among those that were given.
    pub members: Vec<usize>,
    pub cause: String,
}

#[derive(Default)]
pub struct Observed {
    observations: Vec<Observation>,
}

impl Observed {
    pub fn add(&mut self, observation: Observation) {
        let room = if observation.fails() { MOST_CASES + MOST_LATER_FAILURES } else { MOST_CASES };
        if self.observations.len() < room {
            self.observations.push(observation);
        }
    }

    /// Each of the finds is in exactly one group.
    pub fn find_groups(&self, finds: &[Observation]) -> Vec<FindGroup> {
        let observations = [finds, &self.observations].concat();
        let find_group = |group: diagnosis::Group| FindGroup {
            members: group.places.into_iter().filter(|&place| place < finds.len()).collect(),
            cause: group.cause.to_string(),
        };
        diagnosis::groups(&observations).into_iter().map(find_group).filter(|it| !it.members.is_empty()).collect()
    }
}
