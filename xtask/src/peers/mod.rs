//! Other people's programs: which there are, and how their adapters are built and linted.

mod build;
mod editors;
mod lint;
mod list;
mod tool;
mod tools;

pub use {
    lint::lint,
    list::{PEERS, Peer, command_line},
    tools::probe,
};

/// The programs that write files, by the page that compares them. No id is that of a decoder too.
pub const WRITERS: &[(&str, &[Peer])] = &[("scoreboard-editors.md", editors::EDITORS)];

/// The programs of every role.
pub fn all() -> impl Iterator<Item = &'static Peer> {
    PEERS.iter().chain(WRITERS.iter().flat_map(|(_, peers)| *peers))
}
