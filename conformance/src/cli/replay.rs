//! `replay`.

use super::{Status, options::DecoderOptions, output};
use crate::{
    Verdict,
    campaign::{Find, folder},
    run::Examiner,
    support::text::{self, count},
};
use anyhow::{Context, Result};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Replay {
    /// A folder that `pngcert fuzz` wrote
    dir: PathBuf,
    /// Let advisories fail too
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    decoder: DecoderOptions,
}

impl Replay {
    pub fn execute(self) -> Result<Status> {
        let (finds, mut failing) = (folder::finds(&self.dir)?, 0);
        finds.first().with_context(|| format!("{} holds no finds", text::path(&self.dir)))?;
        for finds in finds.chunk_by(|first, second| first.case.edition == second.case.edition) {
            let edition = finds[0].case.edition;
            let mut examiner =
                Examiner::team(&self.decoder.connect(edition)?.0, 1, self.decoder.timeout, edition)?.remove(0);
            for Find { name, case, .. } in finds {
                let judgement = examiner.examine(case);
                let fails = judgement.verdict >= Verdict::failing(self.strict);
                failing += usize::from(fails);
                output::print(&match judgement.verdict {
                    _ if fails => format!("FAIL {name}: expected {}; got {}\n", judgement.expected, judgement.actual),
                    Verdict::Skip => format!("skip {name}: {}\n", judgement.actual),
                    _ => format!("ok   {name}\n"),
                })?;
            }
        }
        output::print(&format!("{failing} of {} still fail\n", count(finds.len(), "find")))?;
        Ok(Status::fine_if(failing == 0))
    }
}
