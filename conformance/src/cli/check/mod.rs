//! `check`.

mod archive;
mod checker;
mod flags;
pub(super) mod glob;
mod hint;
pub(super) mod paths;
pub(super) mod policy;
mod print;
mod search;

use super::{
    Status,
    options::{EditionOption, Format, JobsOption, LimitOptions},
    output, signals,
};
use crate::support::parallel;
use anyhow::{Result, bail};
use checker::Checker;
use clap::Args;
use flags::Flags;
use hint::open;
use pngcert_codec::{Reader, RepairOptions, Rule, Severity};
use policy::Policy;
use print::{Printer, Settings};
use std::{
    io::{self, BufRead, IsTerminal},
    path::PathBuf,
};

#[derive(Args)]
#[command(args_override_self = true)]
pub struct Check {
    /// Files, folders to search for .png and .apng, globs, or - for standard input [default: a pipe]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    edition: EditionOption,
    /// Let warnings fail too
    #[arg(long)]
    strict: bool,
    /// Neither list nor fail on the rules that match this id, prefix or glob; may repeat
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Fail on the rules that match, whatever their severity; may repeat, and outranks --allow
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    deny: Vec<String>,
    /// List notes too, as is done anyway for a single file
    #[arg(long)]
    notes: bool,
    /// The form of the report
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    jobs: JobsOption,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Check {
    pub fn execute(mut self) -> Result<Status> {
        let listing = self.flags.listing();
        if !listing.is_empty() && !matches!(self.format, Format::Text | Format::Json) {
            bail!("--verbose, -t, -7 and -p need --format text or json");
        }
        let given = self.given_paths()?;
        if self.flags.any_window {
            self.allow.push(Rule::ZlibWindowDistance.id().into());
        }
        let policy = Policy::new(self.strict, &self.allow, &self.deny)?;
        let is_one_file = matches!(&given[..], [path] if !path.is_dir());
        let mut printer = Printer::new(self.settings(is_one_file));
        let reader = || Reader::with_limits(self.edition.edition, self.limits.limits());
        if self.flags.searches() {
            if self.flags.extract {
                signals::watch();
            }
            let mut checker = Checker { reader: reader(), policy: &policy, printer: &mut printer };
            for (path, found) in paths::expand_to(&given, |_| true) {
                checker.search(path, found, self.flags.extract)?;
            }
            if printer.is_unused() {
                output::diagnose("found no PNG");
                return Ok(Status::Fault);
            }
        } else if !listing.is_empty() {
            let mut checker = Checker { reader: reader(), policy: &policy, printer: &mut printer };
            paths::expand(&given).try_for_each(|(path, found)| checker.file(path, found))?;
        } else {
            let jobs = if is_one_file { 1 } else { self.jobs.count() };
            let mut readers: Vec<_> = (0..jobs).map(|_| reader()).collect();
            let work = |reader: &mut Reader, (path, found): (PathBuf, io::Result<()>)| {
                let checked = found.and_then(|()| open(&path)).and_then(|file| reader.outline(file));
                policy.apply(path.into(), checked)
            };
            let mut written = Ok(());
            parallel::in_order(&mut readers, paths::expand(&given), work, |outcome| {
                written = printer.file(outcome);
                written.is_ok()
            });
            written?;
        }
        printer.finish()
    }

    fn given_paths(&self) -> Result<Vec<PathBuf>> {
        if self.paths.iter().filter(|path| path.as_os_str() == "-").count() > 1 {
            bail!("standard input can be read only once");
        }
        if !self.paths.is_empty() {
            return Ok(glob::expand(&self.paths));
        }
        // An empty input is more likely a script's empty list of files than an empty file.
        if io::stdin().is_terminal() || io::stdin().lock().fill_buf()?.is_empty() {
            bail!("give a PATH to check, or pipe a file in; `pngcert check --help` says more");
        }
        Ok(vec!["-".into()])
    }

    fn settings(&self, is_one_file: bool) -> Settings {
        let Flags { verbose, quiet, ascii, colour, .. } = self.flags;
        let is_detailed = is_one_file || verbose > 0;
        let least = match (self.notes, quiet) {
            (true, _) => Some(Severity::Note),
            (false, true) => None,
            (false, false) if is_detailed => Some(Severity::Note),
            (false, false) => Some(Severity::Warning),
        };
        Settings {
            format: self.format,
            listing: self.flags.listing(),
            least,
            describes: !quiet && (is_detailed || self.flags.searches()),
            is_quiet: quiet,
            is_ascii: ascii,
            has_colour: colour || output::has_colour(),
            repair: RepairOptions::new(self.edition.edition, self.limits.limits()),
        }
    }
}
