//! A copy of the codec with the harness, which is all that is ever mutated.

use super::{
    mutant::Mutant,
    weave::{self, Woven},
};
use crate::shell;
use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};
use walkdir::WalkDir;

const MANIFEST: &str = r#"[package]
name = "harness"
edition.workspace = true

[dependencies]
pngcert-codec.workspace = true

[profile.dev.package."*"]
opt-level = 3

[workspace]
resolver = "3"
members = ["codec"]

[workspace.package]"#;

pub struct Scratch {
    pub folder: PathBuf,
    /// The codec's files as they were when the run began.
    sources: BTreeMap<String, String>,
}

impl Scratch {
    pub fn new(root: &Path, folder: PathBuf) -> Result<Self> {
        let read_all = |from: &str, to: &str| -> Result<BTreeMap<_, _>> {
            let mut files = BTreeMap::new();
            for entry in WalkDir::new(root.join(from)) {
                let path = entry?.into_path();
                if path.extension().is_some_and(|extension| extension == "rs" || extension == "toml") {
                    let name = path.strip_prefix(root.join(from))?.to_string_lossy();
                    files.insert(format!("{to}/{name}"), fs::read_to_string(&path)?);
                }
            }
            Ok(files)
        };
        let scratch = Self { folder, sources: read_all("codec", "codec")? };
        for (file, text) in scratch.sources.iter().chain(&read_all("xtask/examples/mutant-harness", "src")?) {
            scratch.write(file, text)?;
        }
        let manifest = fs::read_to_string(root.join("Cargo.toml"))?;
        let (_, shared) = manifest.split_once("[workspace.package]").context("Cargo.toml has no workspace.package")?;
        scratch.write("Cargo.toml", &format!("{MANIFEST}{shared}"))?;
        fs::copy(root.join("Cargo.lock"), scratch.folder.join("Cargo.lock"))?;
        Ok(scratch)
    }

    fn write(&self, file: &str, text: &str) -> Result<()> {
        let path = self.folder.join(file);
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
        if !fs::read_to_string(&path).is_ok_and(|old| old == text) {
            fs::write(path, text)?;
        }
        Ok(())
    }

    /// Builds with some files changed, and puts them back. The harness is kept as `name`. Returns the compiler's errors.
    fn build(&self, changed: &BTreeMap<&str, String>, opt_level: u8, name: &str) -> Result<Vec<Value>> {
        changed.iter().try_for_each(|(file, text)| self.write(file, text))?;
        let output = shell::cargo(&self.folder)
            .args(["build", "--quiet", "--message-format=json", "--target-dir=target", "--config"])
            .arg(format!("profile.dev.package.pngcert-codec.opt-level={opt_level}"))
            // An interrupted optimised build can leave an incremental cache that no longer links.
            .args(["--config", &format!("profile.dev.package.pngcert-codec.incremental={}", opt_level == 0)])
            .output()?;
        changed.keys().try_for_each(|file| self.write(file, &self.sources[*file]))?;
        let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>().flatten();
        let errors: Vec<_> =
            messages.map(|mut line| line["message"].take()).filter(|message| message["level"] == "error").collect();
        if errors.is_empty() {
            ensure!(output.status.success(), "can't build the harness:\n{}", String::from_utf8_lossy(&output.stderr));
            fs::copy(self.folder.join("target/debug/harness"), self.folder.join(name))?;
        }
        Ok(errors)
    }

    /// The harness with one mutant, unless that doesn't compile.
    pub fn build_alone(&self, mutant: &Mutant) -> Result<Option<PathBuf>> {
        let source = &self.sources[&mutant.file];
        let errors = self.build(&[(&*mutant.file, mutant.apply(source, 0..source.len()))].into(), 0, "alone")?;
        Ok(errors.is_empty().then(|| self.folder.join("alone")))
    }

    /// The harness with as many of the mutants as compile side by side, and the indexes of those.
    pub fn build_woven(&self, mutants: &[Mutant]) -> Result<(PathBuf, BTreeSet<usize>)> {
        let mut left_out = BTreeSet::new();
        loop {
            let weave = |file: &str, source| {
                let is_wanted = |&(index, mutant): &(_, &Mutant)| mutant.file == file && !left_out.contains(&index);
                Woven::new(source, mutants.iter().enumerate().filter(is_wanted))
            };
            let woven: BTreeMap<_, _> = self.sources.iter().map(|(file, text)| (&**file, weave(file, text))).collect();
            let mut changed: BTreeMap<_, _> = woven.iter().map(|(&file, woven)| (file, woven.text.clone())).collect();
            changed.entry("codec/src/lib.rs").or_default().push_str(&weave::switch());
            let errors = self.build(&changed, 1, "woven")?;
            if errors.is_empty() {
                return Ok((self.folder.join("woven"), woven.values().flat_map(Woven::numbers).collect()));
            }
            let blamed =
                errors.iter().filter_map(|error| error["spans"].as_array()).flatten().filter_map(|mut span| {
                    while span["expansion"].is_object() {
                        span = &span["expansion"]["span"];
                    }
                    woven.get(span["file_name"].as_str()?)?.at(span["byte_start"].as_u64()? as usize)
                });
            let before = left_out.len();
            left_out.extend(blamed);
            if left_out.len() == before {
                bail!("the codec doesn't compile:\n{}", errors[0]["rendered"].as_str().unwrap_or_default());
            }
        }
    }
}
