//! `man`.

use super::output;
use crate::{Error, support::text};
use anyhow::Result;
use clap::{Args, Command};
use std::path::PathBuf;

#[derive(Args)]
pub struct Manual {
    /// The folder to write to, such as ~/.local/share/man/man1
    dir: PathBuf,
}

impl Manual {
    pub fn write(&self, command: Command) -> Result<()> {
        std::fs::create_dir_all(&self.dir).map_err(Error::io("make", &self.dir))?;
        clap_mangen::generate_to(command, &self.dir).map_err(Error::io("write to", &self.dir))?;
        Ok(output::print(&format!("wrote pngcert.1, and a page for each command, to {}\n", text::path(&self.dir)))?)
    }
}
