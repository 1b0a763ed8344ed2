//! Builds the targets with libFuzzer's instrumentation, which stable Rust can do.

use crate::shell::{cargo, host, run};
use anyhow::Result;
use std::path::{Path, PathBuf};

/// Any input is read in milliseconds and a few megabytes, so these only trip on a fault.
pub const BOUNDS: [&str; 2] = ["-timeout=20", "-rss_limit_mb=1024"];

/// No `--cfg fuzzing`: under it the `png` crate and `miniz_oxide` skip checksums, which would bend the verdicts.
const INSTRUMENTATION: &str = "-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-inline-8bit-counters \
    -Cllvm-args=-sanitizer-coverage-pc-table -Cdebug-assertions -Coverflow-checks";

const FOLDER: &str = "target/fuzz/build";

/// What a target takes its input for.
#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Bytes,
    Recipe,
}

impl Input {
    pub fn of(target: &str) -> Self {
        if matches!(target, "valid" | "broken" | "roundtrip") { Self::Recipe } else { Self::Bytes }
    }

    /// Comparisons are traced so that their operands can be put into the input. In a recipe those would mean nothing.
    fn tracing(self) -> &'static str {
        match self {
            Self::Bytes => "-Cllvm-args=-sanitizer-coverage-level=4 -Cllvm-args=-sanitizer-coverage-trace-compares",
            Self::Recipe => "-Cllvm-args=-sanitizer-coverage-level=3",
        }
    }

    /// libFuzzer's options for a search.
    pub fn options(self) -> &'static [&'static str] {
        match self {
            Self::Bytes => &["-max_len=8192"],
            // No recipe reads further. Its length says nothing of its cost, so the time has to.
            Self::Recipe => &["-max_len=162", "-entropic_scale_per_exec_time=1"],
        }
    }
}

/// Returns the target's binary.
pub fn instrumented(root: &Path, target: &str) -> Result<PathBuf> {
    let input = Input::of(target);
    let host = host()?;
    let mut command = cargo(root);
    command.args(["build", "--quiet", "--release", "--package", "pngcert-fuzz", "--bin", target]);
    command.args(["--target", &host, "--target-dir", FOLDER]);
    command.env("RUSTFLAGS", format!("{INSTRUMENTATION} {}", input.tracing()));
    run(command.env("RUSTC_WORKSPACE_WRAPPER", root.join("fuzz/spare-the-forge")))?;
    Ok(root.join(FOLDER).join(host).join("release").join(target))
}
