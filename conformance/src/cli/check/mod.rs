//! `check`.

pub(super) mod paths;
pub(super) mod policy;
mod print;

use super::{
    Status,
    input::open,
    options::{EditionOption, Format, JobsOption, LimitOptions},
};
use crate::support::parallel;
use anyhow::{Result, bail};
use clap::Args;
use pngcert_codec::Reader;
use policy::Policy;
use print::Printer;
use std::{io, path::PathBuf};

#[derive(Args)]
pub struct Check {
    /// Files, folders to search for .png and .apng, or - for standard input
    #[arg(required = true, value_name = "PATH")]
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
    /// List every chunk with its fields, one file at a time
    #[arg(short, long)]
    verbose: bool,
    /// The form of the report
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    jobs: JobsOption,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Check {
    pub fn execute(self) -> Result<Status> {
        if self.verbose && self.format != Format::Text {
            bail!("--verbose needs --format text");
        }
        if self.paths.iter().filter(|path| path.as_os_str() == "-").count() > 1 {
            bail!("standard input can be read only once");
        }
        let policy = Policy::new(self.strict, &self.allow, &self.deny)?;
        let is_one_file = matches!(&self.paths[..], [path] if !path.is_dir());
        let mut printer = Printer::new(self.format, self.notes || self.verbose || is_one_file);
        let jobs = if self.verbose || is_one_file { 1 } else { self.jobs.count() };
        let mut readers: Vec<_> =
            (0..jobs).map(|_| Reader::with_limits(self.edition.edition, self.limits.limits())).collect();
        if self.verbose {
            for (path, found) in paths::expand(&self.paths) {
                let mut written = printer.heading(&path);
                let visit =
                    |chunk: &_| written = std::mem::replace(&mut written, Ok(())).and_then(|()| printer.chunk(chunk));
                let report = found.and_then(|()| open(&path)).and_then(|file| readers[0].inspect(file, visit));
                written.and_then(|()| printer.file(policy.apply(path, report)))?;
            }
        } else {
            let work = |reader: &mut Reader, (path, found): (PathBuf, io::Result<()>)| {
                let report = found.and_then(|()| open(&path)).and_then(|file| reader.check(file));
                policy.apply(path, report)
            };
            let mut written = Ok(());
            parallel::in_order(&mut readers, paths::expand(&self.paths), work, |outcome| {
                written = printer.file(outcome);
                written.is_ok()
            });
            written?;
        }
        printer.finish()
    }
}
