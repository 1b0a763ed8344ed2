//! A copy of the harness with the crates under it. The codec there is all that is ever mutated.

use super::{mutant::Mutant, subject::Program, weave::Woven};
use crate::shell;
use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};
use walkdir::WalkDir;

const CRATES: &[&str] = &[
    "codec",
    "conformance",
    "conformance/support",
    "conformance/protocol",
    "conformance/forge",
    "conformance/core",
    "conformance/suite",
    "conformance/runner",
    "conformance/transport",
    "conformance/report",
    "conformance/cli",
    "xtask/mutant-harness",
    "xtask/mutant-switch",
];
/// Of each crate, what a build reads.
const PARTS: [&str; 3] = ["Cargo.toml", "src", "benches"];
const SWITCH: &str = "\n[dependencies.mutant-switch]\npath = \"../xtask/mutant-switch\"\n";

/// How the codec is compiled, and how long it may then take over one file.
#[derive(Clone, Copy)]
struct Build {
    name: &'static str,
    opt_level: u8,
    seconds: u64,
}

const WOVEN: Build = Build { name: "woven", opt_level: 1, seconds: 1 };
const ALONE: Build = Build { name: "alone", opt_level: 0, seconds: 15 };

/// One harness with many mutants, each under its index in the list.
pub struct Weaving {
    pub program: Program,
    pub woven: BTreeSet<usize>,
    /// The mutants that don't compile.
    pub unviable: BTreeSet<usize>,
}

pub struct Scratch {
    pub folder: PathBuf,
    /// The files as they were when the run began.
    sources: BTreeMap<String, String>,
}

impl Scratch {
    pub fn new(root: &Path, folder: PathBuf) -> Result<Self> {
        let mut sources = BTreeMap::new();
        for file in files(root)? {
            let text = fs::read_to_string(root.join(&file)).with_context(|| format!("can't read {file}"))?;
            sources.insert(file, text);
        }
        *sources.entry("codec/Cargo.toml".into()).or_default() += SWITCH;
        for stale in files(&folder)?.iter().filter(|file| !sources.contains_key(*file)) {
            fs::remove_file(folder.join(stale))?;
        }
        let manifest = fs::read_to_string(root.join("Cargo.toml"))?;
        let (_, shared) = manifest.split_once("[workspace.package]").context("Cargo.toml has no workspace.package")?;
        let manifest = format!("[workspace]\nresolver = \"3\"\nmembers = {CRATES:?}\n\n[workspace.package]{shared}");
        sources.insert("Cargo.toml".into(), manifest);

        let scratch = Self { folder, sources };
        for (file, text) in &scratch.sources {
            scratch.write(file, text)?;
        }
        fs::copy(root.join("Cargo.lock"), scratch.folder.join("Cargo.lock"))?;
        Ok(scratch)
    }

    /// Leaves a file alone if it has this text already, so that it isn't compiled again.
    fn write(&self, file: &str, text: &str) -> Result<()> {
        let path = self.folder.join(file);
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
        if !fs::read_to_string(&path).is_ok_and(|old| old == text) {
            fs::write(path, text)?;
        }
        Ok(())
    }

    /// Builds with some files changed, and puts them back. Returns the compiler's errors.
    fn build(&self, changed: &BTreeMap<&str, String>, build: Build) -> Result<Vec<Value>> {
        for (file, text) in changed {
            self.write(file, text)?;
        }
        let mut cargo = shell::cargo(&self.folder);
        cargo.args(["build", "--quiet", "--message-format=json", "--target-dir=target", "--package=mutant-harness"]);
        // Of these only the few lines of the reference decoder run, so optimising them would gain nothing.
        let unoptimised = ["pngcert-forge", "pngcert-core", "pngcert-suite", "pngcert-runner"].map(|name| (name, 0));
        let optimised = ["pngcert-codec", "mutant-harness"].map(|name| (name, build.opt_level));
        for (package, level) in optimised.into_iter().chain(unoptimised) {
            cargo.arg(format!("--config=profile.dev.package.{package}.opt-level={level}"));
            // An interrupted optimised build can leave an incremental cache that no longer links.
            cargo.arg(format!("--config=profile.dev.package.{package}.incremental={}", level == 0));
        }
        let output = cargo.output()?;
        for file in changed.keys() {
            self.write(file, &self.sources[*file])?;
        }

        let lines = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>().flatten();
        let messages = lines.map(|mut line| line["message"].take());
        let errors: Vec<Value> = messages.filter(|message| message["level"] == "error").collect();
        if errors.is_empty() {
            ensure!(output.status.success(), "can't build the harness:\n{}", String::from_utf8_lossy(&output.stderr));
            fs::copy(self.folder.join("target/debug/mutant-harness"), self.program(build).harness)?;
        }
        Ok(errors)
    }

    fn program(&self, build: Build) -> Program {
        Program { harness: self.folder.join(build.name), number: None, seconds: build.seconds }
    }

    /// The harness with one mutant, unless that doesn't compile.
    pub fn build_alone(&self, mutant: &Mutant) -> Result<Option<Program>> {
        let source = &self.sources[&mutant.file];
        let changed = BTreeMap::from([(&*mutant.file, mutant.apply(source, 0..source.len()))]);
        Ok(self.build(&changed, ALONE)?.is_empty().then(|| self.program(ALONE)))
    }

    /// Weaves every mutant that can be woven, and takes out those that the compiler blames until it is content.
    pub fn build_woven(&self, mutants: &[Mutant]) -> Result<Weaving> {
        let mut unviable = BTreeSet::new();
        loop {
            let mut files: BTreeMap<&str, Woven> = BTreeMap::new();
            for (file, source) in &self.sources {
                let is_wanted = |(index, mutant): &(usize, &Mutant)| mutant.file == *file && !unviable.contains(index);
                files.insert(file, Woven::new(source, mutants.iter().enumerate().filter(is_wanted)));
            }
            let changed = files.iter().map(|(&file, woven)| (file, woven.text.clone())).collect();
            let errors = self.build(&changed, WOVEN)?;
            if errors.is_empty() {
                let woven = files.values().flat_map(Woven::numbers).collect();
                return Ok(Weaving { program: self.program(WOVEN), woven, unviable });
            }
            let before = unviable.len();
            unviable.extend(errors.iter().filter_map(|error| blamed(error, &files)));
            if unviable.len() == before {
                bail!("the codec doesn't compile:\n{}", errors[0]["rendered"].as_str().unwrap_or_default());
            }
        }
    }
}

/// The paths, from `root`, of what the crates there are built from.
fn files(root: &Path) -> Result<Vec<String>> {
    let mut files = Vec::new();
    let parts = CRATES.iter().flat_map(|name| PARTS.map(|part| root.join(name).join(part)));
    for entry in parts.filter(|part| part.exists()).flat_map(WalkDir::new) {
        let path = entry?.into_path();
        if path.is_file() {
            files.push(path.strip_prefix(root)?.to_string_lossy().into_owned());
        }
    }
    Ok(files)
}

/// The mutant that an error is in. Its other spans may point at the bodies beside that one.
fn blamed(error: &Value, files: &BTreeMap<&str, Woven>) -> Option<usize> {
    let mut spans: Vec<&Value> = error["spans"].as_array()?.iter().collect();
    spans.sort_by_key(|span| span["is_primary"] != true);
    spans.into_iter().find_map(|mut span| {
        while span["expansion"].is_object() {
            span = &span["expansion"]["span"];
        }
        files.get(span["file_name"].as_str()?)?.at(span["byte_start"].as_u64()? as usize)
    })
}
