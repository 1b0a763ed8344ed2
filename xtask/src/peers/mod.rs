//! Other people's decoders: which there are, and how their adapters are built and linted.

mod build;
mod lint;
mod list;
mod tools;

pub use {
    lint::lint,
    list::{PEERS, Peer, command_line},
    tools::probe,
};
