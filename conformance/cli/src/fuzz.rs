//! `fuzz`.

use super::{
    Status,
    options::{EditionOption, JobsOption},
    output,
    testee::{Job, TesteeOptions},
};
use anyhow::Result;
use clap::Args;
use pngcert_core::{
    case::Shard,
    role::{Connect, Expectation, Role},
    verdict::{Harm, Verdict},
};
use pngcert_runner::{
    campaign::{Campaign, Find, Shrinking, Tally},
    results::{AT_EXIT, AtExit, REFUSES_EVERYTHING, mostly_skipped, terminal::field},
};
use pngcert_support::{
    cleanup,
    text::{self, count},
    time::duration,
};
use std::{
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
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
    /// How long to run, shrinking included: seconds, or a span such as 15m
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
    testee: TesteeOptions,
}

impl Fuzz {
    pub fn execute(self) -> Result<Status> {
        self.testee.engage(&self)
    }
}

impl Job for &Fuzz {
    type Output = Status;

    fn with<R: Role>(self, connect: Connect<R>, arguments: &str) -> Result<Status> {
        let bar = output::progress_of_cases("{spinner} {human_pos} cases, {per_sec:0} {msg}");
        let (shown, out) = (bar.clone(), text::path(&self.out));
        let interrupt = cleanup::say_last(move || {
            shown.finish_and_clear();
            output::diagnose(&format!("interrupted after {} cases {}; see {out}", shown.position(), shown.message()));
        });
        let shown_finds = AtomicU64::new(0);
        let usual = Campaign::connecting(connect, self.out.clone());
        let (tally, finds) = Campaign {
            arguments: arguments.into(),
            edition: self.edition.edition,
            seed: self.seed,
            cases: if self.time.is_none() { self.cases.or(Some(DEFAULT_CASES)) } else { self.cases },
            time: self.time,
            jobs: self.jobs.count(),
            shard: self.shard,
            timeout: self.testee.timeout,
            threshold: Verdict::failing(self.strict),
            most_finds: if self.fail_fast { 1 } else { usual.most_finds },
            progress: Arc::new(move |cases, finds| {
                if cases == 1 || shown_finds.swap(finds, Relaxed) != finds {
                    bar.set_message(format!("({})", count(finds as usize, "find")));
                }
                bar.set_position(cases);
            }),
            ..usual
        }
        .run()?;
        drop(interrupt);
        show(&tally, &finds, &self.out)
    }
}

pub fn show<E: Expectation>(tally: &Tally, finds: &[Find<E>], out: &Path) -> Result<Status> {
    let mut text = String::new();
    for find @ Find { name, case, story } in finds {
        let path = text::path(&find.input_path(out));
        let hits = tally.hits.get(name).map_or(1, |&hits| hits as usize);
        let broken = if case.findings.is_empty() { String::new() } else { format!("; breaks {}", case.rule) };
        text += &format!("{path} ({} bytes, {})\n", case.bytes.len(), count(hits, "case"));
        let note = if story.shrinking == Shrinking::Finished { "" } else { story.how_far_shrunk() };
        let facts = [
            ("harm", story.harm.map_or("", Harm::word)),
            ("cause", &story.cause),
            ("file", &format!("{}{broken}", story.features)),
            ("expected", &story.expected),
            ("got", &story.actual),
            ("note", note),
            ("probe", if story.fails_alone.is_none() { "none, so the cause is untested" } else { "" }),
            ("replay", &find.replay_command(out)),
        ];
        for (label, words) in facts.into_iter().filter(|(_, words)| !words.is_empty()) {
            text += &field(label, words);
        }
        text += "\n";
    }
    text.extend(tally.stopped.iter().map(|reason| format!("{reason}\n")));
    text += &closing_lines(&tally.at_exit, tally.refuses_everything, &tally.pngcert);
    output::print(&format!(
        "{text}{}: {} with {}, {}{}\n",
        tally.decoder,
        count(tally.cases as usize, "case"),
        tally.seeds(),
        count(finds.len(), "find"),
        mostly_skipped(tally.skipped, tally.cases).unwrap_or_default()
    ))?;
    let has_failed = !finds.is_empty() || tally.at_exit.has_report();
    Ok(Status::fine_if(!has_failed && !tally.refuses_everything && tally.stopped.is_none()))
}

/// What a campaign and a replay print before their last line.
pub fn closing_lines(at_exit: &AtExit, refuses_everything: bool, version: &str) -> String {
    let mut text: String = at_exit.hints().map(|hint| format!("hint: {}\n", hint.text)).collect();
    if at_exit.has_report() {
        text += &format!("FAIL {AT_EXIT}: {}\n", AtExit::HEADING);
        text.extend(at_exit.lines().iter().map(|line| format!("  {line}\n")));
    }
    if refuses_everything {
        text += &format!("error: {REFUSES_EVERYTHING}\n");
    }
    text + &format!("judged by pngcert {version}\n")
}
