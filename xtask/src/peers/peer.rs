//! A program on the scoreboard, and how to get it ready to run.

use super::{
    build::{Adapter, Native},
    tool::Tool,
    tools::{Folders, probe},
};
use anyhow::{Context, Result};
use pngcert::Run;
use pngcert_support::text::shell_word;
use std::path::Path;

pub struct Peer {
    pub id: &'static str,
    /// The line to print when it is missing.
    pub install: &'static str,
    pub(super) connection: Connection,
}

/// A program that is ready to run.
pub enum Prepared {
    /// The arguments to add to `pngcert run`, for a program that gives its own name and stays running.
    LongLived(Vec<String>),
    /// The same for a command, with its name and version.
    Command(Vec<String>),
    InProcess(Run),
}

pub(super) enum Connection {
    Adapter(Adapter),
    Tool(Tool),
    InProcess(fn() -> Run),
    /// The names that its program may have. The peer's id is the word for `--browser`.
    Browser(&'static [&'static str]),
}

/// No adapter guards its decoder against an absurd header, so the runner guards the machine.
const MOST_MEMORY: &str = "--max-memory=2G";

pub const RUST: &str = "rustup toolchain install stable";
pub const PYTHON: &str = "apt-get install python3 python3-venv";
pub const NODE: &str = "apt-get install nodejs npm";

impl Peer {
    pub(super) const fn adapter(id: &'static str, install: &'static str, adapter: Adapter) -> Self {
        Self { id, install, connection: Connection::Adapter(adapter) }
    }

    pub(super) const fn native(id: &'static str, install: &'static str, native: Native) -> Self {
        Self::adapter(id, install, Adapter::Native(native))
    }

    pub(super) const fn tool(id: &'static str, install: &'static str, tool: Tool) -> Self {
        Self { id, install, connection: Connection::Tool(tool) }
    }

    pub(super) const fn browser(id: &'static str, install: &'static str, programs: &'static [&'static str]) -> Self {
        Self { id, install, connection: Connection::Browser(programs) }
    }

    /// The command line of a tool.
    pub fn command(&self) -> Option<&'static str> {
        match &self.connection {
            Connection::Tool(tool) => Some(tool.command),
            _ => None,
        }
    }

    /// Builds what the decoder needs under `<root>/target/peers`. `None` means that a toolchain or library is missing.
    pub fn prepare(&self, root: &Path) -> Result<Option<Prepared>> {
        match &self.connection {
            Connection::Adapter(adapter) => {
                let words = adapter.build(self.id, &Folders::new(root)?);
                Ok(words.with_context(|| format!("cannot build the {} adapter", self.id))?.map(|words| {
                    Prepared::LongLived(vec!["--adapter".into(), command_line(&words), MOST_MEMORY.into()])
                }))
            }
            Connection::InProcess(run) => Ok(Some(Prepared::InProcess(run()))),
            Connection::Browser(programs) => {
                let is_installed = programs.iter().any(|program| probe(program, &["--version"]).is_some());
                Ok(is_installed.then(|| Prepared::LongLived(vec!["--browser".into(), self.id.into()])))
            }
            Connection::Tool(tool) => Ok(tool.arguments(self.id.trim_end_matches("-encoder")).map(Prepared::Command)),
        }
    }
}

/// A command as one string, which `pngcert` splits into these words again.
pub fn command_line(words: &[String]) -> String {
    words.iter().map(|word| shell_word(word)).collect::<Vec<_>>().join(" ")
}
