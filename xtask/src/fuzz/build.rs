//! Builds the targets with libFuzzer's instrumentation, which stable Rust can do.

use crate::shell::{cargo, run};
use anyhow::{Context, Result};
use std::{
    path::{Path, PathBuf},
    process::Command,
};

/// Any input is read in milliseconds and a few megabytes, so these only trip on a fault.
pub const BOUNDS: [&str; 3] = ["-timeout=20", "-rss_limit_mb=1024", "-max_len=8192"];

/// No `--cfg fuzzing`: under it the `png` crate and `miniz_oxide` skip checksums, which would bend the verdicts.
const INSTRUMENTATION: &str = "-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=4 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares -Cdebug-assertions -Coverflow-checks";

/// Returns the folder with the binaries.
pub fn instrumented(root: &Path) -> Result<PathBuf> {
    let folder = "target/fuzz/build";
    let version = String::from_utf8(Command::new("rustc").arg("-vV").output()?.stdout)?;
    // With a target named, build scripts are left uninstrumented.
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).context("rustc names no host")?;
    let mut command = cargo(root);
    command.args([
        "build",
        "--quiet",
        "--release",
        "--package",
        "pngcert-fuzz",
        "--target",
        host,
        "--target-dir",
        folder,
    ]);
    run(command.env("RUSTFLAGS", INSTRUMENTATION))?;
    Ok(root.join(folder).join(host).join("release"))
}
