//! Runs old releases of other decoders, to show that the suite would have caught their bugs.

mod bugs;
mod bundled;
mod install;

use crate::{peers::command_line, replies, shell};
use anyhow::{Context, Result, ensure};
use bugs::{BUGS, Bug, Releases};
use pngcert::{Report, Verdict};
use std::{
    path::{Path, PathBuf},
    process::Command,
};

/// Every release has to pass this, so that a broken adapter can't count as a caught bug.
const CONTROL: &str = "basic/rgb8";

#[derive(clap::Args)]
pub struct History {
    /// An existing binary, in place of a release build
    #[arg(long, value_name = "PATH")]
    pngcert: Option<PathBuf>,
    /// Only the bugs whose report contains this text
    #[arg(default_value = "")]
    report: String,
}

impl History {
    /// Returns whether each affected release was caught, and each fixed one passed.
    pub fn execute(self, root: &Path) -> Result<bool> {
        let bugs: Vec<_> = BUGS.iter().filter(|bug| bug.report.contains(&self.report)).collect();
        ensure!(!bugs.is_empty(), "no report contains {:?}", self.report);
        let pngcert = self.pngcert.map_or_else(|| shell::release_binary(root), Ok)?;
        let pngsuite = replies::pngsuite()?;
        let mut is_well = true;
        println!("| Report | The file | Affected | Fixed | PngSuite files that differ |\n|---|---|---|---|---|");
        for bug in &bugs {
            let Releases::Published(decoder, affected, fixed) = bug.releases else { continue };
            let old = decoder.install(root, affected)?;
            let report = run(&pngcert, &old, bug)?;
            is_well &= report.summary.fail + report.summary.advisory > 0;
            let affected = format!("`{}` {affected}: {}", decoder.name(), outcome(&report));
            let mut fixed_cell = String::from("not released");
            let mut differing = String::from("-");
            if let Some(fixed) = fixed {
                let new = decoder.install(root, fixed)?;
                let report = run(&pngcert, &new, bug)?;
                for case in report.cases.iter().filter(|case| case.verdict != Verdict::Pass) {
                    eprintln!("{} {fixed} doesn't pass {}: {}", decoder.name(), case.id, case.actual);
                    is_well = false;
                }
                fixed_cell = format!("{fixed}: {}", outcome(&report));
                if let Some(files) = &pngsuite {
                    differing = differences(&old, &new, files)?.to_string();
                }
            }
            println!("| {} | {} | {affected} | {fixed_cell} | {differing} |", bug.report, bug.file);
        }
        println!();
        for Bug { report, file, cases, releases } in bugs {
            if let Releases::Unavailable(reason) = releases {
                println!("- Not reproduced: {report}, because {reason}. {file}: `{}`.", cases.join("`, `"));
            }
        }
        Ok(is_well)
    }
}

/// Lints the adapters in Rust and C, each against the releases that it serves.
pub fn lint(root: &Path) -> Result<()> {
    for bug in BUGS {
        let Releases::Published(decoder, affected, _) = bug.releases else { continue };
        if let Some(package) = decoder.package(root, affected)? {
            shell::run(package.cargo("clippy").args(["--", "-D", "warnings"]))?;
        }
    }
    // Building it treats warnings as errors.
    install::Decoder::Bundled("Wuffs").install(root, "wuffs-sys 0.1.0").map(drop)
}

fn run(pngcert: &Path, adapter: &[String], bug: &Bug) -> Result<Report> {
    let filtered = |filters: &[&str]| -> Result<Report> {
        let mut command = Command::new(pngcert);
        command.args(["run", "--jobs", "1", "--format", "json", "--adapter", &command_line(adapter)]);
        command.args(filters.iter().flat_map(|filter| ["--filter", filter]));
        let output = command.output().with_context(|| format!("can't start {}", pngcert.display()))?;
        serde_json::from_slice(&output.stdout)
            .with_context(|| format!("{command:?} gave no report:\n{}", String::from_utf8_lossy(&output.stderr)))
    };
    let control = filtered(&[CONTROL])?;
    ensure!(control.summary.pass == 1, "{adapter:?} can't decode an ordinary file:\n{control}");
    filtered(bug.cases)
}

fn outcome(Report { summary, cases, .. }: &Report) -> String {
    match (summary.fail, summary.advisory, cases.len()) {
        (0, 0, all) => format!("passes {} of {all}", summary.pass),
        (fail, 0, all) => format!("fails {fail} of {all}"),
        (0, advisory, all) => format!("advisory on {advisory} of {all}"),
        (fail, advisory, all) => format!("fails {fail} and advisory on {advisory} of {all}"),
    }
}

/// How many files two adapters answer differently. That may be for any change between the releases, not just the fix.
fn differences(old: &[String], new: &[String], files: &[PathBuf]) -> Result<usize> {
    let answers = |words: &[String]| replies::collect(Command::new(&words[0]).args(&words[1..]), files);
    Ok(answers(old)?.into_iter().zip(answers(new)?).filter(|(old, new)| old != new).count())
}
