//! The command line: parse, call, print.

mod adapter;
mod batch;
mod check;
mod compare;
mod decode;
mod encode;
mod explain;
mod fuzz;
mod generate;
mod input;
mod manual;
mod merge;
mod mistake;
mod options;
mod output;
mod repair;
mod replay;
mod run;
mod signals;
mod status;
mod testee;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use status::Status;
use std::process::ExitCode;

/// A conformance suite, validator and fuzzer for PNG.
#[derive(Parser)]
#[command(
    name = "pngcert",
    version,
    after_help = "Exit status: 0 all is well; 1 the program or file is at fault; 2 the job could not be done."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Certify a decoder, a validator, an encoder or an editor
    Run(run::Run),
    /// Validate files, folders or standard input
    Check(check::Check),
    /// Say what an edit changed, in a file or a folder
    Compare(compare::Compare),
    /// Make a valid file with the same image from an invalid one
    Repair(repair::Repair),
    /// Write a file's reference pixels as PAM or PNG
    Decode(decode::Decode),
    /// Write a PAM or PNM file as PNG, with the reference encoder
    Encode(encode::Encode),
    /// Describe a rule or a case, or list and search the rules
    Explain(explain::Explain),
    /// Write the suite's files, their manifest, and a gallery to try a viewer with
    Generate(generate::Generate),
    /// Try a program on random cases with known answers
    Fuzz(fuzz::Fuzz),
    /// Try a program again on a folder of finds
    Replay(replay::Replay),
    /// Join the JSON reports of a run's shards, or the folders of a campaign's
    Merge(merge::Merge),
    /// Print an adapter or a fuzz target to start from
    Adapter(adapter::Adapter),
    /// Write the manual pages
    Man(manual::Manual),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the `pngcert` command.
pub fn main() -> ExitCode {
    let Cli { command } = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => {
            let Some(advice) = mistake::advice(&error, &Cli::command()) else { error.exit() };
            output::diagnose(&advice);
            return ExitCode::from(Status::Undone as u8);
        }
    };
    pngcert_runner::in_process::quieten_decoder_panics();
    if !matches!(command, Command::Check(_) | Command::Compare(_) | Command::Explain(_)) {
        signals::watch();
    }
    let status = execute(command).unwrap_or_else(|error| {
        // Whoever closed our output has seen enough.
        if error.downcast_ref::<std::io::Error>().is_none_or(|error| error.kind() != std::io::ErrorKind::BrokenPipe) {
            output::diagnose(&format!("error: {error:#}"));
            output::quote(error.downcast_ref::<pngcert_support::Error>().map_or("", pngcert_support::Error::quote));
        }
        Status::Undone
    });
    ExitCode::from(status as u8)
}

fn execute(command: Command) -> Result<Status> {
    match command {
        Command::Run(run) => return run.execute(),
        Command::Check(check) => return check.execute(),
        Command::Compare(compare) => return compare.execute(),
        Command::Repair(repair) => return repair.execute(),
        Command::Decode(decode) => return decode.execute(),
        Command::Encode(encode) => return encode.execute(),
        Command::Fuzz(fuzz) => return fuzz.execute(),
        Command::Replay(replay) => return replay.execute(),
        Command::Merge(merge) => return merge.execute(),
        Command::Explain(explain) => explain.execute()?,
        Command::Adapter(adapter) => output::print(&adapter.text()?)?,
        Command::Generate(generate) => generate.execute()?,
        Command::Man(manual) => manual.write(Cli::command())?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "pngcert", &mut script);
            output::print(&String::from_utf8_lossy(&script))?;
        }
    }
    Ok(Status::Fine)
}
