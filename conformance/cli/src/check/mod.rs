//! `check`.

mod archive;
mod checker;
mod flags;
pub(super) mod glob;
mod hint;
pub(super) mod paths;
pub(super) mod policy;
mod search;

use super::{
    Status,
    batch::Batch,
    input::is_dash,
    options::{EditionOption, Format, JobsOption, LimitOptions},
    output, signals,
};
use anyhow::{Result, bail};
use checker::Checker;
use clap::Args;
use flags::Flags;
use hint::open;
use pngcert_codec::{Inflating, RepairOptions, Rule, Severity};
use pngcert_report::batch::{Command, Count};
use policy::{Policy, rules};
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
        let is_one_file = paths::is_one_file(&given);
        let policy = self.policy(is_one_file)?;
        let mut batch = Batch::new(Command::Check, self.format, &[Count::Valid, Count::Invalid]);
        batch.has_colour |= self.flags.colour;
        batch.has_summary = !self.flags.quiet;
        batch.out.is_ascii = self.flags.ascii;
        // A listing writes parts of lines, which a spinner would draw over.
        if listing.is_empty() && !self.flags.quiet {
            batch.progress = output::progress("{spinner} {human_pos} files");
        }
        let reader = || self.limits.reader(self.edition.edition);
        if listing.is_empty() && !self.flags.searches() {
            let jobs = if is_one_file { 1 } else { self.jobs.count() };
            batch.run(paths::expand(&given), jobs, reader, |reader, (path, found)| {
                let read = found.and_then(|()| open(&path)).and_then(|file| reader.image_info(file));
                policy.apply(path.into(), read, None)
            })?;
            return batch.finish();
        }
        let inflating = Inflating::default();
        let mut checker = Checker { reader: reader(), policy: &policy, listing, inflating, batch: &mut batch };
        if self.flags.extract {
            signals::watch();
        }
        if self.flags.searches() {
            for (path, found) in paths::expand_to(&given, |_| true) {
                checker.search(path, found, self.flags.extract)?;
            }
            if batch.is_empty() {
                output::diagnose("found no PNG");
                return Ok(Status::Fault);
            }
        } else {
            paths::expand(&given).try_for_each(|(path, found)| checker.file(path, found))?;
        }
        batch.finish()
    }

    fn given_paths(&self) -> Result<Vec<PathBuf>> {
        if self.paths.iter().filter(|path| is_dash(path)).count() > 1 {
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

    fn policy(&self, is_one_file: bool) -> Result<Policy> {
        let is_detailed = is_one_file || self.flags.verbose > 0;
        let least_listed = match (self.notes, self.flags.quiet) {
            (true, _) => Some(Severity::Note),
            (false, true) => None,
            (false, false) if is_detailed => Some(Severity::Note),
            (false, false) => Some(Severity::Warning),
        };
        let is_chatty = self.format == Format::Text && !self.flags.quiet;
        Ok(Policy {
            failing: if self.strict { Severity::Warning } else { Severity::Error },
            allowed: rules(&self.allow)?,
            denied: rules(&self.deny)?,
            least_listed,
            describes: is_chatty && (is_detailed || self.flags.searches()),
            repair: is_chatty.then(|| RepairOptions::new(self.edition.edition, self.limits.limits())),
        })
    }
}
