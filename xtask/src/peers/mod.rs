//! Other people's programs: which there are, and how their adapters are built and linted.

mod build;
mod decoders;
mod editors;
mod encoders;
mod lint;
mod peer;
mod tool;
mod tools;

pub use {
    decoders::DECODERS,
    lint::lint,
    peer::{Peer, Prepared, command_line},
    tools::probe,
};

/// The programs that write files, by the page that compares them. No id is that of a decoder too.
pub const WRITERS: &[(&str, &[Peer])] =
    &[("scoreboard-encoders.md", encoders::ENCODERS), ("scoreboard-editors.md", editors::EDITORS)];

/// The programs of every role.
pub fn all() -> impl Iterator<Item = &'static Peer> {
    DECODERS.iter().chain(WRITERS.iter().flat_map(|(_, peers)| *peers))
}
