//! `man`.

use super::output;
use anyhow::Result;
use clap::{Args, Command};
use pngcert_support::{Error, files, text};
use std::path::PathBuf;

#[derive(Args)]
pub struct Manual {
    /// The folder to write to, such as ~/.local/share/man/man1
    dir: PathBuf,
}

impl Manual {
    pub fn write(&self, command: Command) -> Result<()> {
        std::fs::create_dir_all(&self.dir).map_err(Error::io("make", &self.dir))?;
        let mut command = command.disable_help_subcommand(true);
        command.build();
        for command in command.get_subcommands().chain([&command]).filter(|command| !command.is_hide_set()) {
            let page = clap_mangen::Man::new(command.clone());
            let mut roff = Vec::new();
            page.render(&mut roff)?;
            files::write(&self.dir.join(page.get_filename()), &[&roff])?;
        }
        Ok(output::print(&format!("wrote pngcert.1, and a page for each command, to {}\n", text::path(&self.dir)))?)
    }
}
