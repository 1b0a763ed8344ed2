//! `repair`.

use super::{
    Status,
    batch::Batch,
    check::{glob, paths},
    input::{is_dash, open, read_whole},
    options::{self, EditionOption, JobsOption, LimitOptions, limit_message},
    output,
};
use anyhow::{Result, bail};
use clap::{ArgGroup, Args, ValueEnum};
use pngcert_codec::{Choice, Limit, Reader, RepairOptions, Repaired, Trust, Unrepairable, repair_with};
use pngcert_report::{
    batch::{Command, Count},
    repair::{Ending, flag_for},
};
use pngcert_support::files;
use std::{
    io,
    path::{Path, PathBuf},
};

#[derive(Args)]
#[command(group = ArgGroup::new("target").required(true))]
pub struct Repair {
    /// The file, or - for standard input; with --in-place or --dry-run, any number of files and folders
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Where to write the valid file; - is standard output
    #[arg(short, long = "out", alias = "output", value_name = "OUT", group = "target")]
    output: Option<PathBuf>,
    /// Replace each invalid file, whole or not at all
    #[arg(long, group = "target")]
    in_place: bool,
    /// List the changes, and write nothing
    #[arg(long, group = "target")]
    dry_run: bool,
    /// Replace a file even if no checksum confirms some part of the result
    #[arg(long)]
    accept_unverified: bool,
    /// Which is right where the declared height and the image data disagree by whole rows
    #[arg(long, value_name = "SIDE")]
    trust: Option<Side>,
    /// Allow the loss of something that is otherwise kept; may repeat
    #[arg(long, value_name = "PART", value_delimiter = ',', ignore_case = true)]
    drop: Vec<Part>,
    /// The form of the report
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    edition: EditionOption,
    #[command(flatten)]
    jobs: JobsOption,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
enum Side {
    /// Keep the height, and drop the rows past it
    Header,
    /// Keep the rows, and set the height to their number
    Data,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// A cHRM with a negative value, which only the next edition's draft allows
    #[value(name = "cHRM")]
    Chrm,
    /// Another file or picture after IEND, under --in-place
    Appended,
}

fn undecided(reason: &str, choices: &[Choice]) -> Ending {
    let offers = choices.iter().map(|&choice| flag_for(choice)).map(|(flag, effect)| format!("{flag} {effect}"));
    let offers = offers.collect::<Vec<_>>().join(", and ");
    Ending::NeedsFlag { reason: format!("{reason}; {offers}"), unverified: Vec::new() }
}

impl Repair {
    pub fn execute(self) -> Result<Status> {
        let given = glob::expand(&self.paths);
        let is_one_file = paths::is_one_file(&given);
        if self.output.is_some() && !is_one_file {
            bail!("--out takes one file; for several, or a folder, use --in-place");
        }
        if let Some(output) = &self.output {
            output::protect_input(&given[0], output)?;
        }
        if self.in_place && given.iter().any(|path| is_dash(path)) {
            bail!("standard input can't be repaired in place; use --out");
        }
        let jobs = if is_one_file { 1 } else { self.jobs.count() };
        let format = if self.format == Format::Json { options::Format::Json } else { options::Format::Text };
        let repaired = if self.dry_run { Count::Repairable } else { Count::Repaired };
        let mut batch = Batch::new(Command::Repair, format, &[Count::Valid, repaired, Count::BeyondRepair]);
        batch.has_summary = !is_one_file;
        batch.out.is_taken = self.output.as_deref().is_some_and(output::is_standard);
        let reader = || self.limits.reader(self.edition.edition);
        batch.run(paths::expand(&given), jobs, reader, |reader, (path, found)| {
            let ending = self.mend(&path, found, reader).unwrap_or_else(Ending::Undone);
            ending.into_outcome(path, repaired, is_one_file)
        })?;
        batch.finish()
    }

    /// The `Err` says why the job could not be done.
    fn mend(&self, path: &Path, found: io::Result<()>, reader: &mut Reader) -> Result<Ending, String> {
        let unreadable = |error| format!("can't read it: {error}");
        found.map_err(unreadable)?;
        if self.in_place && !path.metadata().map_err(unreadable)?.is_file() {
            return Err("only a regular file can be repaired in place; use --out".into());
        }
        // Most files in a folder are valid, and need not be held.
        if self.output.is_none() && path.is_file() {
            let report = open(path).and_then(|file| reader.check(file)).map_err(unreadable)?;
            if report.valid() == Some(true) {
                return Ok(Ending::Valid);
            }
        }
        let options = self.options();
        let bytes = read_whole(path, options.limits.decoded).map_err(unreadable)?;
        let bytes = bytes.ok_or_else(|| limit_message(Limit::Decoded))?;
        let repaired = match repair_with(&bytes, options) {
            Ok(repaired) => repaired,
            Err(Unrepairable::Undecided { reason, choices }) => return Ok(undecided(&reason, &choices)),
            Err(Unrepairable::Limit(limit)) => return Err(limit_message(limit)),
            Err(fault) => return Ok(Ending::Refused(fault.to_string())),
        };
        if let Some(reason) = self.reason_to_keep_input(&repaired) {
            return Ok(Ending::NeedsFlag { reason, unverified: repaired.unverified });
        }
        if let Some(target) = &self.output {
            output::write(target, &[&repaired.bytes]).map_err(|error| match error.downcast_ref::<io::Error>() {
                Some(error) => format!("can't write to standard output: {error}"),
                None => error.to_string(),
            })?;
        } else if self.in_place {
            files::replace(path, &repaired.bytes).map_err(|error| error.to_string())?;
        }
        let Repaired { changes, unverified, .. } = repaired;
        Ok(if changes.is_empty() { Ending::Valid } else { Ending::Repaired { changes, unverified } })
    }

    fn options(&self) -> RepairOptions {
        let mut options = RepairOptions::new(self.edition.edition, self.limits.limits());
        options.trust = self.trust.map(|side| match side {
            Side::Header => Trust::Header,
            Side::Data => Trust::Data,
        });
        options.drops_negative_chrm = self.drop.contains(&Part::Chrm);
        options
    }

    /// Why the result may not replace what may be the only copy, if it would.
    fn reason_to_keep_input(&self, repaired: &Repaired) -> Option<String> {
        if !self.in_place {
            return None;
        }
        let (risk, flag) = if !repaired.unverified.is_empty() && !self.accept_unverified {
            ("no checksum confirms some of the result", "--accept-unverified")
        } else if repaired.drops_appended_file && !self.drop.contains(&Part::Appended) {
            ("another file or picture follows IEND, and would be lost", "--drop appended")
        } else {
            return None;
        };
        Some(format!("{risk}; write to a new file with --out, or replace this one with {flag}"))
    }
}
