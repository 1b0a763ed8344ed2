//! Groups a target's crashing inputs by cause, and keeps a small one of each.

use super::build::BOUNDS;
use crate::replies;
use anyhow::Result;
use pngcert_support::text::digest;
use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

/// Why the input fails, and all that the target said; `None` if it passes. The file at fault goes to `fault_file`.
fn cause(binary: &Path, input: &Path, fault_file: &Path) -> Result<Option<(String, String)>> {
    let output = Command::new(binary)
        .args(BOUNDS)
        .arg(input)
        .env("PNGCERT_FAULT_FILE", fault_file)
        .env("RUST_BACKTRACE", "0")
        .output()?;
    let said = String::from_utf8_lossy(&output.stderr);
    let mut lines = said.lines().skip_while(|line| !line.contains("panicked at") && !line.contains("ERROR: libFuzzer"));
    let first = lines.next().unwrap_or("it died without a word");
    let cause = match first.split_once("panicked at ") {
        // A check names its cause. Any other panic is told apart by its place, since its message may hold values.
        Some((_, place)) if place.contains("checks/src/fault.rs") => lines.next().unwrap_or(place).to_string(),
        Some((_, place)) => format!("panic at {}", place.rsplit("/src/").next().unwrap_or(place).trim_end_matches(':')),
        None => first.rsplit("libFuzzer: ").next().unwrap_or(first).replace(|c: char| c.is_ascii_digit(), ""),
    };
    Ok((!output.status.success()).then(|| (cause.escape_debug().to_string(), said.into_owned())))
}

/// Returns a line for each cause. Inputs that no longer fail are removed, so a run after a fix is clean.
pub fn sort(binary: &Path, crashes: &Path, finds: &Path) -> Result<Vec<String>> {
    let scratch = tempfile::tempdir()?;
    // For each cause, the size and the path of each input.
    let mut groups: BTreeMap<String, Vec<(u64, PathBuf)>> = BTreeMap::new();
    for path in replies::files(crashes)? {
        match cause(binary, &path, &scratch.path().join("file"))? {
            Some((cause, _)) => groups.entry(cause).or_default().push((path.metadata()?.len(), path)),
            None => fs::remove_file(path)?,
        }
    }
    let mut lines = Vec::new();
    for (why, mut inputs) in groups {
        inputs.sort();
        fs::create_dir_all(finds)?;
        let kept = finds.join(&digest(why.as_bytes())[..8]);
        let smaller = scratch.path().join("smaller");
        fs::copy(&inputs[0].1, &smaller)?;
        let destination = format!("-exact_artifact_path={}", smaller.display());
        let minimise = ["-minimize_crash=1", "-max_total_time=5", &destination];
        Command::new(binary).args(BOUNDS).args(minimise).arg(&inputs[0].1).current_dir(&scratch).output()?;
        // Minimising may slip into another cause.
        let is_same = cause(binary, &smaller, &scratch.path().join("file"))?.is_some_and(|(other, _)| other == why);
        fs::copy(if is_same { &smaller } else { &inputs[0].1 }, &kept)?;
        let said = cause(binary, &kept, &kept.with_extension("png"))?.map(|(_, said)| said);
        fs::write(kept.with_extension("txt"), said.unwrap_or_default())?;
        lines.push(format!("{why} ({} inputs): {}", inputs.len(), kept.display()));
    }
    Ok(lines)
}
