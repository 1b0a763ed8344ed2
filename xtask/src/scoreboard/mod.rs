//! Certifies other people's programs, and writes the pages that compare them.

mod board;
mod caveats;
mod certifier;
mod pages;
mod record;
mod validators;

pub use record::Record;

use crate::{
    peers::{self, Peer, Prepared},
    shell,
};
use anyhow::Result;
use certifier::Certifier;
use clap::{Args, builder::PossibleValuesParser};
use std::path::{Path, PathBuf};

/// Stands for both validators on the command line.
const VALIDATORS: &str = "validators";

#[derive(Args)]
pub struct Scoreboard {
    /// What to run [default: everything]. The pages take the rest from earlier runs
    #[arg(value_name = "PEER", value_parser = PossibleValuesParser::new(peers::all().map(|peer| peer.id).chain([VALIDATORS])))]
    names: Vec<String>,
    /// Write no page, and fail unless each program is installed and matches its baseline
    #[arg(long, conflicts_with_all = ["pages_only", "fuzz"])]
    check: bool,
    /// Run nothing, and write the pages from earlier runs and the baselines as they are now
    #[arg(long, conflicts_with_all = ["names", "fuzz"])]
    pages_only: bool,
    /// Give each adapter this many random cases in place of the suite, and write no page
    #[arg(long, value_name = "N")]
    fuzz: Option<u64>,
    /// Use this binary, and build none
    #[arg(long, value_name = "PATH")]
    pngcert: Option<PathBuf>,
    /// How many cases to run at once [default: one a core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<usize>,
}

impl Scoreboard {
    /// Returns whether all is well.
    pub fn execute(self, root: &Path) -> Result<bool> {
        if self.pages_only {
            return pages::write(root).map(|()| true);
        }
        let binary = self.pngcert.clone().map_or_else(|| shell::release_binary(root), Ok)?;
        let certifier = Certifier { root, binary, jobs: self.jobs };
        let mut is_well = true;
        for peer in peers::all().filter(|peer| self.wants(peer.id)) {
            is_well &= self.examine(peer, &certifier)?;
        }
        if self.check || self.fuzz.is_some() {
            return Ok(is_well);
        }
        if self.wants(VALIDATORS) {
            validators::run(&certifier)?;
        }
        pages::write(root).map(|()| true)
    }

    fn wants(&self, id: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|name| name == id)
    }

    fn examine(&self, peer: &Peer, certifier: &Certifier) -> Result<bool> {
        let Some(prepared) = peer.prepare(certifier.root)? else {
            println!("{} is missing: {}", peer.id, peer.install);
            return Ok(!self.check);
        };
        match (prepared, self.fuzz) {
            (Prepared::LongLived(args), Some(cases)) => return certifier.fuzz(peer.id, &args, cases),
            // A command takes too long to start for that many cases.
            (_, Some(_)) => return Ok(true),
            (Prepared::LongLived(args) | Prepared::Command(args), None) => certifier.run(peer.id, &args)?,
            (Prepared::InProcess(run), None) => certifier.run_in_process(peer.id, run)?,
        }
        let record = Record::read(certifier.root, peer.id)?;
        let unexplained: Vec<_> = record.baseline.entries().filter(|entry| !entry.is_explained()).collect();
        let is_well = record.report.is_success() && unexplained.is_empty();
        println!("{} {}: {}", if is_well { "ok  " } else { "FAIL" }, record.report.decoder.name, record.report.summary);
        unexplained.iter().for_each(|entry| println!("     {} needs a reason in its baseline", entry.pattern));
        if !record.report.is_success() {
            println!("{}", record.report);
        }
        Ok(is_well)
    }
}
