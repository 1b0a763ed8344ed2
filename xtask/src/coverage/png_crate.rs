//! The `png` crate and its inflater behind the scoreboard's adapter, measured with LLVM's source-based coverage.

use super::places::Places;
use crate::{
    releases::Package,
    replies,
    shell::{self, output},
};
use anyhow::{Context, Result};
use serde_json::Value;
use std::{
    ops::Range,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

const PINS: [(&str, &str); 2] = [("png", "0.18.1"), ("fdeflate", "0.3.7")];

/// The decoding code in those releases. The lines left out are the encoder's, or the progressive display of passes.
const DECODING: [(&str, Range<u64>); 6] = [
    ("png-0.18.1/src/decoder/", 0..u64::MAX),
    ("png-0.18.1/src/adam7.rs", 100..446),
    ("png-0.18.1/src/filter/mod.rs", 102..361),
    ("png-0.18.1/src/filter/paeth.rs", 88..u64::MAX),
    ("fdeflate-0.3.7/src/decompress.rs", 0..u64::MAX),
    ("fdeflate-0.3.7/src/huffman.rs", 0..u64::MAX),
];

pub fn name() -> String {
    PINS.map(|(name, version)| format!("`{name}` {version}")).join(" with ")
}

pub struct PngCrate {
    adapter: PathBuf,
    /// The major version of the compiler's LLVM, whose tools alone read its profiles.
    llvm: String,
}

impl PngCrate {
    pub fn build(root: &Path, home: &Path) -> Result<Self> {
        let package = Package::new(root, home, "rust/src/bin/png.rs", &PINS)?;
        let mut build = package.cargo("build");
        // Build scripts are instrumented too, and would leave their profiles among the crates' sources.
        build.env("RUSTFLAGS", "-C instrument-coverage").env("LLVM_PROFILE_FILE", home.join("build/script.profraw"));
        shell::run(&mut build)?;
        let compiler = output(Command::new("rustc").arg("-vV"))?;
        let llvm = compiler.split_once("LLVM version: ").and_then(|(_, version)| version.split('.').next());
        let llvm = llvm.context("rustc names no LLVM version")?;
        output(Command::new(format!("llvm-cov-{llvm}")).arg("--version"))
            .with_context(|| format!("coverage needs: apt-get install llvm-{llvm}"))?;
        Ok(Self { adapter: package.binary(), llvm: llvm.into() })
    }

    /// Lines, then regions.
    pub fn measure(&self, files: &[PathBuf]) -> Result<[Places; 2]> {
        let raw = tempfile::tempdir()?;
        let merged = tempfile::NamedTempFile::new()?;
        let mut adapter = Command::new(&self.adapter);
        // A panic unwinds to an orderly exit, which writes the profile. With %m each process adds to the one file.
        replies::collect(adapter.env("LLVM_PROFILE_FILE", raw.path().join("%m.profraw")).stdout(Stdio::null()), files)?;
        let tool = |name| Command::new(format!("llvm-{name}-{}", self.llvm));
        output(tool("profdata").arg("merge").args(replies::files(raw.path())?).arg("-o").arg(merged.path()))?;
        let export = |format| {
            output(tool("cov").args(["export", format, "--instr-profile"]).arg(merged.path()).arg(&self.adapter))
        };
        Ok([lines(&export("--format=lcov")?), regions(&serde_json::from_str(&export("--format=text")?)?)])
    }
}

fn add(places: &mut Places, path: &str, position: &[u64], count: u64) {
    let mut parts = DECODING.iter().filter(|(_, lines)| lines.contains(&position[0]));
    if let Some(start) = parts.find_map(|(part, _)| path.find(part)) {
        places.add(&path[start..], position, count);
    }
}

fn lines(lcov: &str) -> Places {
    let mut places = Places::default();
    let mut path = "";
    for record in lcov.lines() {
        path = record.strip_prefix("SF:").unwrap_or(path);
        let Some((line, count)) = record.strip_prefix("DA:").and_then(|fields| fields.split_once(',')) else {
            continue;
        };
        if let (Ok(line), Ok(count)) = (line.parse(), count.parse()) {
            add(&mut places, path, &[line], count);
        }
    }
    places
}

fn regions(export: &Value) -> Places {
    let mut places = Places::default();
    for function in export["data"][0]["functions"].as_array().into_iter().flatten() {
        for region in function["regions"].as_array().into_iter().flatten() {
            let numbers: Vec<_> = region.as_array().into_iter().flatten().filter_map(Value::as_u64).collect();
            // The last number is the kind, and 0 is code.
            if let [_, _, _, _, count, file, _, 0] = numbers[..] {
                add(&mut places, function["filenames"][file as usize].as_str().unwrap_or(""), &numbers[..4], count);
            }
        }
    }
    places
}
