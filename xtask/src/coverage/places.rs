//! The lines, regions or branches of a program, and which of them were reached.

use crate::mutants::share;
use std::collections::BTreeMap;

/// Whether each place was reached, by its file and its position there, which starts with the line.
#[derive(Default)]
pub struct Places(BTreeMap<(String, Vec<u64>), bool>);

impl Places {
    /// A place in a generic or inlined function comes up once for each copy.
    pub fn add(&mut self, file: &str, position: &[u64], count: u64) {
        *self.0.entry((file.into(), position.into())).or_default() |= count > 0;
    }

    pub fn counts(&self) -> (usize, usize) {
        (self.0.values().filter(|&&is_reached| is_reached).count(), self.0.len())
    }

    pub fn cell(&self) -> String {
        let (reached, total) = self.counts();
        share(reached, total)
    }

    pub fn missed(&self) -> String {
        let missed = self.0.iter().filter(|(_, is_reached)| !**is_reached);
        missed.map(|((file, position), _)| format!("{file}:{}\n", position[0])).collect()
    }
}
