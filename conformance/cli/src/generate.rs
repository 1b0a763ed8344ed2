//! `generate`.

use super::{options::EditionOption, output};
use anyhow::Result;
use clap::Args;
use pngcert_report::gallery;
use pngcert_suite::decoder::{
    gallery::topics,
    seeds,
    suite::{Suite, folder},
};
use pngcert_support::text::{self, count};
use std::path::PathBuf;

#[derive(Args)]
pub struct Generate {
    /// The folder to write to
    dir: PathBuf,
    /// Write a seed corpus and a dictionary instead, for a fuzzer that takes plain bytes
    #[arg(long)]
    seeds: bool,
    #[command(flatten)]
    edition: EditionOption,
}

impl Generate {
    pub fn execute(self) -> Result<()> {
        let suite = Suite::new(self.edition.edition);
        if self.seeds { self.write_seeds(&suite) } else { self.write_suite(&suite) }
    }

    fn write_suite(&self, suite: &Suite) -> Result<()> {
        folder::write(suite, &self.dir)?;
        let files = count(suite.cases.len(), "file");
        output::print(&format!("wrote {files} and their manifest to {}\n", text::path(&self.dir)))?;
        let page = self.path(gallery::NAME);
        if gallery::write(suite.edition, &topics(suite), &self.dir)? {
            output::print(&format!("to try a viewer by eye, open {page}\n"))?;
        } else {
            output::diagnose(&format!("warning: {page} is not ours to replace, so there is no gallery"));
        }
        Ok(())
    }

    fn write_seeds(&self, suite: &Suite) -> Result<()> {
        let written = count(seeds::write(suite, &self.dir)?, "seed");
        let [corpus, dictionary] = [seeds::CORPUS, seeds::DICTIONARY].map(|name| self.path(name));
        Ok(output::print(&format!("wrote {written} to {corpus}, and a dictionary to {dictionary}\n"))?)
    }

    fn path(&self, name: &str) -> String {
        text::path(&self.dir.join(name))
    }
}
