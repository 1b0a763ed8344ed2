//! `fuzz`.

use super::{
    Status,
    options::{DecoderOptions, EditionOption, JobsOption},
    output,
};
use crate::{
    Verdict,
    campaign::{Campaign, Find, folder::Tally},
    run::Shard,
    support::{
        text::{self, count},
        time::duration,
    },
};
use anyhow::Result;
use clap::Args;
use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

const DEFAULT_CASES: u64 = 10_000;

#[derive(Args)]
pub struct Fuzz {
    #[command(flatten)]
    edition: EditionOption,
    /// The same seed gives the same cases
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// How many cases to run, in all shards together [default: 10000, without --time]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    cases: Option<u64>,
    /// How long to run: seconds, or a span such as 15m
    #[arg(long, value_parser = duration)]
    time: Option<Duration>,
    /// The folder for finds
    #[arg(short, long, value_name = "DIR", default_value = "pngcert-finds")]
    out: PathBuf,
    /// Count advisories as finds too
    #[arg(long)]
    strict: bool,
    /// Stop at the first find
    #[arg(long)]
    fail_fast: bool,
    /// Run part I of N, counting from 1; `pngcert merge --out` joins the folders
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    jobs: JobsOption,
    #[command(flatten)]
    decoder: DecoderOptions,
}

impl Fuzz {
    pub fn execute(self) -> Result<Status> {
        let Self {
            edition: EditionOption { edition },
            seed,
            cases,
            time,
            out,
            strict,
            fail_fast,
            shard,
            jobs,
            decoder,
        } = self;
        let bar = output::progress("{spinner} {human_pos} cases, {per_sec:0}, {msg}");
        let progress = Arc::new(move |cases: u64, finds| {
            if cases.is_multiple_of(64) {
                bar.set_message(count(finds as usize, "find"));
                bar.set_position(cases);
            }
        });
        let (usual, cases) = (
            Campaign::connecting(decoder.connect(edition)?.0, out.clone()),
            cases.or(time.is_none().then_some(DEFAULT_CASES)),
        );
        let (jobs, timeout, threshold, most_finds) =
            (jobs.count(), decoder.timeout, Verdict::failing(strict), if fail_fast { 1 } else { usual.most_finds });
        let (tally, finds) =
            Campaign { edition, seed, cases, time, jobs, shard, timeout, threshold, most_finds, progress, ..usual }
                .run()?;
        show(&tally, &finds, &out)
    }
}

pub fn show(tally: &Tally, finds: &[Find], out: &Path) -> Result<Status> {
    let mut text = String::new();
    for Find { name, case, story } in finds {
        let (path, hits) =
            (text::path(&out.join(format!("{name}.png"))), tally.hits.get(name).map_or(1, |&hits| hits as usize));
        let broken = if case.findings.is_empty() { String::new() } else { format!("; breaks {}", case.rule) };
        text += &format!(
            "{path} ({} bytes, {})\n  file      {}{broken}\n",
            case.bytes.len(),
            count(hits, "case"),
            story.features
        );
        text += &format!("  expected  {}\n  got       {}\n\n", story.expected, story.actual);
    }
    text.extend(tally.stopped.iter().map(|reason| format!("{reason}\n")));
    output::print(&format!(
        "{text}{}: {} with {}, {}\n",
        tally.decoder,
        count(tally.cases as usize, "case"),
        tally.seeds(),
        count(finds.len(), "find")
    ))?;
    Ok(Status::fine_if(finds.is_empty() && tally.stopped.is_none()))
}
