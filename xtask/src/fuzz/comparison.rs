//! Our targets beside plain byte fuzzing of the `png` crate, for the same processor time and from the same files.

use super::build::{self, BOUNDS, Input};
use crate::{coverage::png_crate_lines, replies};
use anyhow::{Context, Result};
use pngcert_forge::Rng;
use pngcert_fuzz_checks::{
    case,
    statistics::{Counts, VARIABLE},
};
use pngcert_planted::Layer;
use std::{
    fs,
    io::{BufRead, BufReader},
    path::Path,
    process::{Command, Stdio},
    time::Duration,
};

const SEEDS: usize = 20;
/// The targets, and whether each breaks the file of a recipe.
const TARGETS: [(&str, bool); 4] = [("png_bytes", false), ("differential", false), ("valid", false), ("broken", true)];

/// Recipes of which neither the valid file nor the broken one would set off a planted fault.
fn innocent_seeds(run: u64) -> Vec<Vec<u8>> {
    let is_innocent = |file: &[u8]| !Layer::ALL.iter().any(|layer| layer.is_triggered_by(file));
    let recipes = (0..).map(|index| Rng::new(&[run, index]).bytes(160));
    let has_no_fault = |recipe: &Vec<u8>| [false, true].iter().all(|&breaks| is_innocent(&case(recipe, breaks).bytes));
    recipes.filter(has_no_fault).take(SEEDS).collect()
}

/// Runs a target for `time`, and leaves the files of its last corpus in `corpus`.
fn measure(root: &Path, (target, breaks): (&str, bool), run: u64, time: Duration, corpus: &Path) -> Result<Counts> {
    let input = Input::of(target);
    fs::create_dir(corpus)?;
    for (index, recipe) in innocent_seeds(run).into_iter().enumerate() {
        let seed = if input == Input::Recipe { recipe } else { case(&recipe, false).bytes.to_vec() };
        fs::write(corpus.join(index.to_string()), seed)?;
    }
    let scratch = tempfile::tempdir()?;
    let mut command = Command::new(build::instrumented(root, target)?);
    command.args(BOUNDS).args(input.options()).arg(format!("-seed={run}")).arg(corpus).current_dir(&scratch);
    let mut child = command.env(VARIABLE, "1").stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let mut lines = BufReader::new(child.stdout.take().context("no pipe")?).lines().map_while(Result::ok);
    let counts = lines.find_map(|line| Counts::parse(&line).filter(|counts| counts.seconds >= time.as_secs_f64()));
    child.kill()?;
    child.wait()?;
    if input == Input::Recipe {
        for path in replies::files(corpus)? {
            fs::write(&path, case(&fs::read(&path)?, breaks).bytes)?;
        }
    }
    counts.with_context(|| format!("{target} found a fault; run `cargo xtask fuzz {target}`"))
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn row(target: &str, runs: &[(Counts, (usize, usize))]) -> String {
    let of_counts = |value: &dyn Fn(&Counts) -> f64| median(runs.iter().map(|(counts, _)| value(counts)));
    let rate = of_counts(&|counts| counts.inputs as f64 / counts.seconds);
    let decoded = of_counts(&|counts| 100.0 * counts.decoded as f64 / counts.inputs as f64);
    let lines = median(runs.iter().map(|(_, (covered, _))| *covered as f64));
    let (_, (_, total)) = runs[0];
    let mut row = format!("| `{target}` | {rate:.0} | {decoded:.1}% | {lines} of {total} |");
    for layer in 0..Layer::ALL.len() {
        let seconds = of_counts(&|counts| counts.found_after[layer]);
        row += &if seconds.is_finite() { format!(" {seconds:.2} s |") } else { " never |".into() };
    }
    row
}

pub fn compare(root: &Path, time: Duration, runs: u64) -> Result<()> {
    let mut results = TARGETS.map(|_| Vec::new());
    // The targets take turns, so that a change in the machine's speed meets them all.
    for run in 1..=runs {
        let scratch = tempfile::tempdir()?;
        for (target, results) in TARGETS.into_iter().zip(&mut results) {
            let corpus = scratch.path().join(target.0);
            let counts = measure(root, target, run, time, &corpus)?;
            results.push((counts, png_crate_lines(root, &corpus)?));
            eprintln!("run {run}: {}", row(target.0, &results[results.len() - 1..]));
        }
    }
    println!(
        "| Target | Inputs a second | Reach pixels | Lines of `png` | Pixel bug | Deflate bug | Chunk bug | Animation bug |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for ((target, _), results) in TARGETS.into_iter().zip(results) {
        println!("{}", row(target, &results));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_that_most_runs_miss_is_never_found() {
        let run = |line: &str, lines: usize| (Counts::parse(line).unwrap(), (lines, 90));
        let runs = [run("2 100 50 1 inf 1 1", 10), run("2 400 40 2 inf 1 1", 30), run("2 200 60 inf 3 1 1", 20)];
        assert_eq!(row("t", &runs), "| `t` | 100 | 30.0% | 20 of 90 | 2.00 s | never | 1.00 s | 1.00 s |");
    }
}
