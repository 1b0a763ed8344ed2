//! The project's own tasks: one module a command.

mod bench;
mod cases;
mod conformance;
mod coverage;
mod covering;
mod diagnosis;
mod docs;
mod fuzz;
mod history;
mod ids;
mod ledger;
mod mutants;
mod peers;
mod releases;
mod replies;
mod scoreboard;
mod shell;

use anyhow::Result;
use clap::{Parser, Subcommand};
use std::{path::PathBuf, process::ExitCode};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
struct Cli {
    #[command(subcommand)]
    task: Task,
    /// The checkout to work on
    #[arg(long, global = true, hide = true, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/.."))]
    root: PathBuf,
}

#[derive(Subcommand)]
enum Task {
    /// The CI gate: generated files are current, every rule is covered, and both built-in decoders are as expected
    Conformance,
    /// Rewrite suite-images/ and the generated pages in docs/
    Generate,
    /// Add files to combined/ until it has every legal pair of features
    Cover,
    /// Run the libFuzzer targets
    Fuzz(fuzz::Fuzz),
    /// Build the starters for a user's own fuzz target, and run them on zune-png and stb_image
    FuzzStarters(fuzz::starters::Starters),
    /// Mutate the codec, and count the mutants that the suite and PngSuite (in $PNGSUITE_DIR) kill
    Mutants(mutants::Mutants),
    /// Measure how often one bug shows as one fault, and two as two
    Diagnosis(diagnosis::Diagnosis),
    /// Measure speed against peers
    #[command(subcommand)]
    Bench(bench::Bench),
    /// Measure how much of other decoders' code the suite reaches, and PngSuite if PNGSUITE_DIR is set
    Coverage,
    /// Show that the suite tells old releases of other decoders from the ones that fixed their bugs
    History(history::History),
    /// Certify real decoders against their baselines, and write the scoreboard
    Scoreboard(scoreboard::Scoreboard),
    /// Lint the adapters and starters, each with its language's usual tools
    LintAdapters,
}

/// Returns whether all is well.
fn execute(Cli { task, root }: Cli) -> Result<bool> {
    let root = &root.canonicalize()?;
    match task {
        Task::Conformance => conformance::gate(root),
        Task::Generate => conformance::generate(root).map(|()| true),
        Task::Cover => covering::extend(root),
        Task::Fuzz(fuzz) => fuzz.execute(root),
        Task::FuzzStarters(starters) => starters.execute(root).map(|()| true),
        Task::Mutants(mutants) => mutants.execute(root),
        Task::Diagnosis(diagnosis) => diagnosis.execute(root).map(|()| true),
        Task::Bench(bench) => bench.execute(root).map(|()| true),
        Task::Coverage => coverage::compare(root).map(|()| true),
        Task::History(history) => history.execute(root),
        Task::Scoreboard(scoreboard) => scoreboard.execute(root),
        Task::LintAdapters => peers::lint(root).and_then(|()| history::lint(root)).map(|()| true),
    }
}

fn main() -> ExitCode {
    pngcert_runner::in_process::quieten_decoder_panics();
    match execute(Cli::parse()) {
        Ok(is_well) => ExitCode::from(u8::from(!is_well)),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
