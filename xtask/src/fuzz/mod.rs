//! Runs the libFuzzer targets on stable Rust, and sorts out what they find.

mod build;
pub mod comparison;
mod seeds;
pub mod starters;
mod triage;

use anyhow::{Context, Result};
use build::{BOUNDS, Input};
use clap::Args;
use pngcert_support::time::duration;
use std::{
    fs,
    io::{BufRead, BufReader},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::{Duration, Instant},
};

const TARGETS: [&str; 7] = ["codec", "roundtrip", "valid", "broken", "differential", "deflate", "repair"];
const PROGRESS_INTERVAL: Duration = Duration::from_secs(30);

#[derive(Args)]
pub struct Fuzz {
    /// One target [default: each in turn]
    #[arg(value_parser = TARGETS)]
    target: Option<String>,
    /// How long each target runs: seconds, or a span such as 15m
    #[arg(long, default_value = "60", value_parser = duration)]
    time: Duration,
    /// How many processes fuzz at once
    #[arg(long, default_value = "1", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: u16,
    /// Where corpora and finds are kept from run to run
    #[arg(long, value_name = "DIR", default_value = "target/fuzz")]
    out: PathBuf,
    /// Only write the seed corpora
    #[arg(long)]
    seed_only: bool,
}

impl Fuzz {
    pub fn execute(self, root: &Path) -> Result<bool> {
        let targets: Vec<_> =
            TARGETS.into_iter().filter(|target| self.target.as_ref().is_none_or(|chosen| chosen == target)).collect();
        let out = root.join(&self.out);
        targets.iter().try_for_each(|target| seeds::write(target, &out.join("corpus").join(target)))?;
        if self.seed_only {
            return Ok(true);
        }
        let mut summary = String::new();
        let mut is_clean = true;
        for target in targets {
            let binary = build::instrumented(root, target)?;
            let [corpus, crashes, finds] = ["corpus", "crashes", "finds"].map(|kind| out.join(kind).join(target));
            fs::create_dir_all(&crashes)?;
            let inputs =
                self.run(&binary, Input::of(target), &corpus, &crashes).with_context(|| format!("fuzzing {target}"))?;
            let causes = triage::sort(&binary, &crashes, &finds)?;
            let time = humantime::format_duration(self.time);
            summary += &format!(
                "{target}: {inputs} inputs in {time}, {} in the corpus, {} causes\n",
                fs::read_dir(&corpus)?.count(),
                causes.len()
            );
            summary.extend(causes.iter().map(|cause| format!("  {cause}\n")));
            is_clean &= causes.is_empty();
        }
        print!("{summary}");
        Ok(is_clean)
    }

    /// Returns how many inputs ran. In fork mode libFuzzer goes on after a find, and adds to the corpus as it goes.
    fn run(&self, binary: &Path, input: Input, corpus: &Path, crashes: &Path) -> Result<u64> {
        let scratch = tempfile::tempdir()?;
        let mut command = Command::new(binary);
        command
            .args(BOUNDS)
            .args(input.options())
            .args(["-ignore_crashes=1", "-ignore_timeouts=1", "-ignore_ooms=1"])
            .env("TMPDIR", scratch.path());
        command.args([
            format!("-fork={}", self.jobs),
            format!("-max_total_time={}", self.time.as_secs().max(1)),
            format!("-artifact_prefix={}/", crashes.display()),
        ]);
        let mut child = command.arg(corpus).env("RUST_BACKTRACE", "0").stderr(Stdio::piped()).spawn()?;
        let mut inputs: Option<u64> = None;
        let mut shown = Instant::now();
        let mut last_line = String::new();
        for line in BufReader::new(child.stderr.take().context("no pipe")?).split(b'\n') {
            last_line = line?.escape_ascii().to_string();
            let Some(count) = last_line.strip_prefix('#').and_then(|rest| rest.split(':').next()?.parse().ok()) else {
                continue;
            };
            inputs = Some(count);
            if shown.elapsed() >= PROGRESS_INTERVAL {
                eprintln!("{}: {last_line}", binary.file_name().unwrap_or_default().to_string_lossy());
                shown = Instant::now();
            }
        }
        child.wait()?;
        inputs.with_context(|| format!("libFuzzer ran nothing: {last_line}"))
    }
}
