//! `replay`.

use super::{
    Status,
    fuzz::closing_lines,
    output,
    testee::{Job, TesteeOptions},
};
use anyhow::{Result, bail};
use clap::Args;
use pngcert_core::{
    role::{Connect, Role, StartOptions},
    verdict::Verdict,
};
use pngcert_runner::{
    campaign::{Find, folder},
    results::{AtExit, VERSION, mostly_skipped},
    run::Instance,
};
use pngcert_support::text::{self, count};
use std::path::PathBuf;

#[derive(Args)]
pub struct Replay {
    /// A folder that `pngcert fuzz` wrote, or the JSON file of one find in it
    dir: PathBuf,
    /// Let advisories fail too
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    testee: TesteeOptions,
}

impl Replay {
    pub fn execute(self) -> Result<Status> {
        self.testee.engage(&self)
    }
}

impl Job for &Replay {
    type Output = Status;

    fn with<R: Role>(self, connect: Connect<R>, _: &str) -> Result<Status> {
        let finds = folder::finds::<R::Expectation>(&self.dir)?;
        if finds.is_empty() {
            bail!("{} holds no finds", text::path(&self.dir));
        }
        let (mut failing, mut skipped) = (0, 0);
        let (mut took_anything, mut refuses_basic_cases) = (false, false);
        let mut at_exit = AtExit::default();
        for finds in finds.chunk_by(|first, second| first.case.edition == second.case.edition) {
            let start_options = StartOptions { edition: finds[0].case.edition, timeout: self.testee.timeout };
            let mut instance = Instance::start(&connect, start_options)?;
            for Find { name, case, .. } in finds {
                let judgement = instance.examine(case);
                let fails = judgement.verdict >= Verdict::failing(self.strict);
                failing += usize::from(fails);
                skipped += u64::from(judgement.verdict == Verdict::Skip);
                took_anything |= judgement.verdict != Verdict::Skip && !judgement.died;
                output::print(&match judgement.verdict {
                    _ if fails => format!("FAIL {name}: expected {}; got {}\n", judgement.expected, judgement.actual),
                    Verdict::Skip => format!("skip {name}: {}\n", judgement.actual),
                    _ => format!("ok   {name}\n"),
                })?;
            }
            refuses_basic_cases |= !took_anything && instance.refuses_basic_cases();
            at_exit.join(Instance::finish([instance]));
        }

        let refuses_everything = refuses_basic_cases && !took_anything;
        let text = closing_lines(&at_exit, refuses_everything, VERSION);
        let (all, note) = (count(finds.len(), "find"), mostly_skipped(skipped, finds.len() as u64).unwrap_or_default());
        output::print(&format!("{text}{failing} of {all} still fail{note}\n"))?;
        Ok(Status::fine_if(failing == 0 && !refuses_everything && !at_exit.has_report()))
    }
}
