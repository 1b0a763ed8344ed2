//! The revisions of the suite. Each time that ids are added, the revision rises.

use std::sync::LazyLock;

/// That of the first release, whose baselines had format 1.
pub const FIRST: u32 = 1;
/// That of the last release whose baselines had format 1, which records no revision.
pub const LAST_UNRECORDED: u32 = 2;

/// The ids in order, cut into stretches that one revision added: the first id of each, and that revision.
static STRETCHES: LazyLock<Vec<(&str, u32)>> = LazyLock::new(|| {
    let rows = include_str!("revisions.tsv").lines().filter_map(|line| line.split_once('\t'));
    rows.map(|(id, revision)| (id, revision.parse().expect("the gate holds this generated file"))).collect()
});

pub fn current() -> u32 {
    STRETCHES.iter().map(|&(_, revision)| revision).max().unwrap_or(FIRST)
}

/// The revision that added this case or rule of the suite.
pub fn that_added(id: &str) -> u32 {
    let begun = STRETCHES.partition_point(|&(first, _)| first <= id);
    STRETCHES[..begun].last().map_or(FIRST, |&(_, revision)| revision)
}
