//! Builds the benchmarks for speed and runs them. All but that of fuzzing live in `conformance/benches/`.

use crate::{
    fuzz,
    shell::{cargo, run},
};
use anyhow::{Context, Result};
use clap::Subcommand;
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    time::Duration,
};

const PACKAGES: [&str; 3] = ["gimp-help-en", "mate-backgrounds", "oxygen-icon-theme"];

#[derive(Subcommand)]
pub enum Bench {
    /// `check` beside pngcheck and a bare inflate, and `decode` beside the png crate
    Check {
        /// Folders of PNG files [default: those of three Debian packages, fetched with apt-get]
        folders: Vec<PathBuf>,
    },
    /// `compare` beside decoding both sides, and `repair` beside `check`
    Editing {
        /// Folders of PNG files [default: as for `check`]
        folders: Vec<PathBuf>,
    },
    /// The runner's own cost, in-process and through an adapter, and the speed of `pngcert fuzz`
    Runner,
    /// Our fuzz targets beside plain byte fuzzing of the png crate
    Fuzz {
        /// The processor time of each run
        #[arg(long, default_value = "60", value_parser = pngcert_support::time::duration)]
        time: Duration,
        /// How many runs of each target to take the median of
        #[arg(long, default_value = "5", value_parser = clap::value_parser!(u64).range(1..))]
        runs: u64,
    },
}

impl Bench {
    pub fn execute(self, root: &Path) -> Result<()> {
        let (name, folders) = match self {
            Self::Check { folders } => ("check", or_debians(root, &folders)?),
            Self::Editing { folders } => ("editing", or_debians(root, &folders)?),
            Self::Runner => ("runner", Vec::new()),
            Self::Fuzz { time, runs } => return fuzz::comparison::compare(root, time, runs),
        };
        run(cargo(root)
            .args(["bench", "--quiet", "--package", "pngcert", "--target-dir", "target", "--bench", name, "--"])
            .args(folders))
    }
}

fn or_debians(root: &Path, folders: &[PathBuf]) -> Result<Vec<PathBuf>> {
    if folders.is_empty() {
        return PACKAGES.iter().map(|package| unpack(root, package)).collect();
    }
    Ok(folders.iter().map(std::path::absolute).collect::<Result<_, _>>()?)
}

/// Unpacks a Debian package without installing it.
fn unpack(root: &Path, package: &str) -> Result<PathBuf> {
    let parent = root.join("target/corpora");
    let folder = parent.join(package);
    if !folder.exists() {
        fs::create_dir_all(&parent)?;
        let download = tempfile::tempdir_in(&parent)?;
        run(Command::new("apt-get").args(["download", "--quiet", package]).current_dir(&download))?;
        let archive = fs::read_dir(&download)?.next().context("apt-get downloaded nothing")??.path();
        run(Command::new("dpkg-deb").arg("--extract").arg(archive).arg(download.path().join("files")))?;
        fs::rename(download.path().join("files"), &folder)?;
    }
    Ok(folder)
}
