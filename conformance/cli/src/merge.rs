//! `merge`.

use super::{
    Status, fuzz,
    options::Format,
    output,
    run::{show, suite_of},
};
use anyhow::{Result, bail};
use clap::Args;
use pngcert_core::role::{Role, Task};
use pngcert_runner::{
    campaign::folder::{self, CampaignResults},
    results::{CaseFacts, Report},
};
use pngcert_support::text::count;
use std::path::{Path, PathBuf};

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
        if let Some(out) = &self.out {
            return pngcert_suite::perform(folder::role(&self.paths)?, JoinFinds { folders: &self.paths, out });
        }
        if self.paths.iter().any(|path| path.is_dir()) {
            bail!("folders of finds need --out DIR");
        }
        let parts = self.paths.iter().map(|path| Report::read(path)).collect::<Result<_, _>>()?;
        let whole = Report::merge(parts)?;
        let case_facts = CaseFacts::of(&suite_of(&whole)?);
        show(&whole.tallied(&case_facts), self.format)
    }
}

struct JoinFinds<'a> {
    folders: &'a [PathBuf],
    out: &'a Path,
}

impl Task for JoinFinds<'_> {
    type Output = Result<Status>;

    fn perform<R: Role>(self) -> Result<Status> {
        let CampaignResults { tally, finds, left_out } = folder::merge::<R::Expectation>(self.folders, self.out)?;
        if left_out > 0 {
            output::diagnose(&format!("left out: {} of earlier campaigns in these folders", count(left_out, "find")));
        }
        fuzz::show(&tally, &finds, self.out)
    }
}
