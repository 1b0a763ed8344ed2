//! Runs other programs.

use anyhow::{Context, Result, ensure};
use std::{
    path::{Path, PathBuf},
    process::Command,
};

pub fn cargo(root: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root);
    command
}

/// Runs a command that has to succeed.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("can't start {}", command.get_program().display()))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// Builds `pngcert` for speed, and returns where it is.
pub fn release_binary(root: &Path) -> Result<PathBuf> {
    run(cargo(root).args(["build", "--quiet", "--release", "--package", "pngcert", "--target-dir", "target"]))?;
    Ok(root.join("target/release/pngcert"))
}
