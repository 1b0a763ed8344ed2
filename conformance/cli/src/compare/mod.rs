//! `compare`.

mod pairs;
mod policy;

use super::{
    Status,
    batch::Batch,
    options::{EditionOption, Format, JobsOption, LimitOptions},
    output,
};
use anyhow::{Result, bail};
use clap::Args;
use pngcert_codec::Edition;
use pngcert_report::batch::Command;
use policy::Policy;
use std::path::PathBuf;

#[derive(Args)]
pub struct Compare {
    /// The original file, or a folder of .png and .apng files
    before: PathBuf,
    /// The edited file, or a folder with the same names
    after: PathBuf,
    #[command(flatten)]
    edition: EditionOption,
    /// The edit was allowed to change pixels
    #[arg(long)]
    lossy: bool,
    /// The edit was meant to drop chunks
    #[arg(long)]
    strips: bool,
    /// Private chunks that the editor knows, and so may keep, move or change
    #[arg(long, value_name = "CHUNKS", value_delimiter = ',')]
    supports: Vec<String>,
    /// Neither list nor fail on the rules that match this id, prefix or glob; may repeat
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Let advisories fail too
    #[arg(long)]
    strict: bool,
    /// List harmless changes too, as is done anyway for a single pair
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

impl Compare {
    pub fn execute(self) -> Result<Status> {
        let edition = self.edition.edition;
        if edition == Edition::Draft6 {
            bail!("the sixth draft has no rules for editors");
        }
        let policy = Policy::new(&self)?;
        let pairs = pairs::find(&self.before, &self.after)?;
        let mut batch = Batch::new(Command::Compare, self.format, &[]);
        batch.progress = output::progress("{wide_bar} {human_pos} of {human_len} files");
        batch.progress.set_length(pairs.len() as u64);
        let jobs = self.jobs.count().min(pairs.len());
        let reader = || self.limits.reader(edition);
        batch.run(pairs.into_iter(), jobs, reader, |reader, paths| policy.compare(paths, reader))?;
        batch.finish()
    }
}
