//! Gets one release of a decoder from its registry, behind an adapter.

use crate::{releases::Package, shell::run};
use anyhow::Result;
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

#[derive(Clone, Copy)]
pub enum Decoder {
    /// A crate and its adapter.
    Crate(&'static str, &'static str),
    /// The inflater under a release of `png` that takes either version.
    Fdeflate,
    /// With its adapter.
    Pillow(&'static str),
    Npm(&'static str),
    /// A C library. Its versions are those of packages that bundle it.
    Bundled(&'static str),
}

pub const PNG_0_17: &str = "history/png_0_17.rs";

impl Decoder {
    pub fn name(self) -> &'static str {
        match self {
            Self::Crate(name, _) | Self::Npm(name) | Self::Bundled(name) => name,
            Self::Fdeflate => "fdeflate",
            Self::Pillow(_) => "Pillow",
        }
    }

    /// Its Cargo package, if it is in Rust.
    pub fn package(self, root: &Path, version: &str) -> Result<Option<Package>> {
        let (source, pins) = match self {
            Self::Crate(name, source) => (source, vec![(name, version)]),
            Self::Fdeflate => (PNG_0_17, vec![("png", "0.17.13"), ("fdeflate", version)]),
            _ => return Ok(None),
        };
        Package::new(root, &home(root), source, &pins).map(Some)
    }

    /// Installs a release, and returns the words of the command that starts its adapter.
    pub fn install(self, root: &Path, version: &str) -> Result<Vec<String>> {
        let text = |path: &Path| path.display().to_string();
        if let Some(package) = self.package(root, version)? {
            run(&mut package.cargo("build"))?;
            return Ok(vec![text(&package.binary())]);
        }
        let name = self.name();
        let sources = root.join("conformance/adapters");
        if let Self::Bundled(_) = self {
            return Ok(vec![text(&super::bundled::build(&sources, &home(root), version)?)]);
        }
        let folder = home(root).join(format!("{}-{version}", name.replace('/', "-")));
        if let Self::Pillow(source) = self {
            if !folder.join("PIL").exists() {
                let flags = ["--quiet", "--disable-pip-version-check", "--no-compile", "--only-binary", ":all:"];
                let mut pip = Command::new("python3");
                pip.args(["-m", "pip", "install"]).args(flags).arg("--target").arg(&folder);
                run(pip.arg(format!("{name}=={version}")).env("PIP_ROOT_USER_ACTION", "ignore"))?;
            }
            let path = format!("PYTHONPATH={}", text(&folder));
            return Ok(vec!["env".into(), path, "python3".into(), text(&sources.join(source))]);
        }
        fs::create_dir_all(&folder)?;
        if !folder.join("node_modules").join(name).exists() {
            let flags = ["--silent", "--no-audit", "--no-fund", "--ignore-scripts", "--prefix"];
            run(Command::new("npm").arg("install").args(flags).arg(&folder).arg(format!("{name}@{version}")))?;
        }
        // Node looks for packages beside the script.
        fs::copy(sources.join("history/npm.js"), folder.join("adapter.js"))?;
        Ok(vec!["node".into(), text(&folder.join("adapter.js")), name.into()])
    }
}

fn home(root: &Path) -> PathBuf {
    root.join("target/history")
}
