//! A Rust adapter as a package of its own, so that it can be built against any release of a crate.

use crate::shell::{cargo, run};
use anyhow::Result;
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

pub struct Package {
    folder: PathBuf,
    target: PathBuf,
    name: String,
}

impl Package {
    /// Writes the package under `home`. `source` is within the adapters' folder, and uses the first crate of `pins`.
    pub fn new(root: &Path, home: &Path, source: &str, pins: &[(&str, &str)]) -> Result<Self> {
        let words: Vec<_> = pins.iter().map(|(name, version)| format!("{name}-{version}")).collect();
        let name = words.join("-").replace('.', "_");
        let package = Self { folder: home.join(&name), target: home.join("build"), name };
        let path = |within| serde_json::to_string(&root.join("conformance/adapters").join(within));
        let mut manifest = format!(
            "workspace = {{}}\n\
             package = {{ name = \"{0}\", edition = \"2024\" }}\n\
             lib = {{ name = \"pngcert_peers\", path = {1} }}\n\
             bin = [{{ name = \"{0}\", path = {2} }}]\n\
             profile.dev = {{ debug = false, debug-assertions = false, overflow-checks = false, incremental = false }}\n\
             [dependencies]\n",
            package.name,
            path("rust/src/lib.rs")?,
            path(source)?,
        );
        for (name, version) in pins {
            let series = version.rsplit_once('.').map_or(*version, |(series, _)| series);
            let features = if *name == "image" { ", default-features = false, features = [\"png\"]" } else { "" };
            manifest += &format!("{name} = {{ version = \"{series}\"{features} }}\n");
        }
        fs::create_dir_all(&package.folder)?;
        let file = package.folder.join("Cargo.toml");
        if fs::read_to_string(&file).ok().as_ref() != Some(&manifest) || !package.binary().exists() {
            fs::write(file, manifest)?;
            // Unlike a requirement in the manifest, this can select a release that was yanked for its bug.
            for (name, version) in pins {
                run(package.cargo("update").args([name, "--precise", version]))?;
            }
        }
        Ok(package)
    }

    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut command = cargo(&self.folder);
        command.args([subcommand, "--quiet"]).env("CARGO_TARGET_DIR", &self.target);
        command
    }

    /// Where `cargo build` puts the adapter.
    pub fn binary(&self) -> PathBuf {
        self.target.join("debug").join(&self.name)
    }
}
