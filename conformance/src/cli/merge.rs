//! `merge`.

use super::{Status, fuzz, options::Format, output, run::show};
use crate::{Report, campaign, support::text::count};
use anyhow::{Result, bail};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Merge {
    /// Every shard's report, or every shard's folder of finds. One whole report is just converted
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The form of the joined report
    #[arg(long, default_value = "text")]
    format: Format,
    /// The folder for the joined finds
    #[arg(short, long, value_name = "DIR", conflicts_with = "format")]
    out: Option<PathBuf>,
}

impl Merge {
    pub fn execute(self) -> Result<Status> {
        if let Some(out) = self.out {
            let (tally, finds, left) = campaign::folder::merge(&self.paths, &out)?;
            if left > 0 {
                output::diagnose(&format!("left out: {} of earlier campaigns in these folders", count(left, "find")));
            }
            return fuzz::show(&tally, &finds, &out);
        }
        if self.paths.iter().any(|path| path.is_dir()) {
            bail!("folders of finds need --out DIR");
        }
        show(&Report::merge(self.paths.iter().map(|path| Report::read(path)).collect::<Result<_, _>>()?)?, self.format)
    }
}
