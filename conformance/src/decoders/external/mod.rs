//! Decoders in other processes.

mod adapter;
mod command;
mod pnm;
mod process;
mod protocol;

pub use {adapter::adapter, command::command};

use crate::{Error, support::text::printable};

/// The most that a reply may hold. The pixels of the largest case take a fraction of it.
const REPLY_LIMIT: u64 = 64 << 20;
/// How many warnings of one answer are kept.
const MOST_WARNINGS: usize = 1000;

/// Splits a command as a shell would.
fn words(command: &str) -> Result<Vec<String>, Error> {
    match shlex::split(command) {
        Some(words) if !words.is_empty() => Ok(words),
        Some(_) => Err(Error::new("the command is empty")),
        None => Err(Error::new(format_args!("the command has an unclosed quote: {}", printable(command)))),
    }
}
