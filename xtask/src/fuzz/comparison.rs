//! Our targets beside plain byte fuzzing of the `png` crate, for the same time and from the same files.

use super::build::{self, BOUNDS};
use crate::coverage::png_crate_lines;
use anyhow::{Context, Result, ensure};
use pngcert::internal::Rng;
use pngcert_fuzz_checks::case;
use std::{fs, path::Path, process::Command, time::Duration};

const SEEDS: u64 = 20;
/// The targets, and for those that read a recipe whether they break its file.
const TARGETS: [(&str, Option<bool>); 4] =
    [("png_bytes", None), ("differential", None), ("valid", Some(false)), ("broken", Some(true))];

pub fn compare(root: &Path, time: Duration) -> Result<()> {
    let binaries = build::instrumented(root)?;
    let scratch = tempfile::tempdir()?;
    let mut rows = Vec::new();
    let mut folders = Vec::new();
    for (target, breaks) in TARGETS {
        let corpus = scratch.path().join(target);
        let counts = scratch.path().join("counts");
        fs::create_dir(&corpus)?;
        for (index, recipe) in (0..SEEDS).map(|index| (index, Rng::new(&[index]).bytes(160))) {
            fs::write(
                corpus.join(index.to_string()),
                if breaks.is_some() { recipe } else { case(&recipe, false).bytes.to_vec() },
            )?;
        }
        let mut command = Command::new(binaries.join(target));
        command.args(BOUNDS).args(["-seed=1", &format!("-max_total_time={}", time.as_secs().max(1))]).arg(&corpus);
        let output = command.env("PNGCERT_FUZZ_STATISTICS", &counts).current_dir(&scratch).output()?;
        ensure!(output.status.success(), "{target} found a fault; run `cargo xtask fuzz {target}`");
        rows.push((target, fs::read_to_string(&counts).context("too few inputs ran")?));
        if let Some(is_broken) = breaks {
            for path in fs::read_dir(&corpus)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()? {
                fs::write(&path, case(&fs::read(&path)?, is_broken).bytes)?;
            }
        }
        folders.push(corpus);
    }
    println!(
        "| Target | Inputs a second | Reach pixels | Lines of `png` | Pixel fault | Deflate fault | Chunk fault | Animation fault |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for ((target, counts), (covered, total)) in rows.into_iter().zip(png_crate_lines(root, &folders)?) {
        let counts: Vec<_> = counts.split_whitespace().collect();
        let inputs: f64 = counts[0].parse()?;
        let decoded: f64 = counts[1].parse()?;
        let faults: Vec<_> = counts[2..]
            .iter()
            .map(|&seconds| if seconds == "-" { "never".into() } else { format!("{seconds} s") })
            .collect();
        println!(
            "| `{target}` | {:.0} | {:.1}% | {covered} of {total} | {} |",
            inputs / time.as_secs_f64(),
            100.0 * decoded / inputs,
            faults.join(" | ")
        );
    }
    Ok(())
}
