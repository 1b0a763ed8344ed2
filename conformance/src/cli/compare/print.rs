//! Prints outcomes as they come. Only the formats that are one document wait for the end.

use crate::{
    cli::{Status, options::Format, output},
    report::{
        compare::{Outcome, Totals, formats},
        xunit,
    },
    support::text,
};
use anyhow::Result;
use indicatif::ProgressBar;
use std::io;

pub struct Printer {
    format: Format,
    lists_changes: bool,
    has_colour: bool,
    progress: ProgressBar,
    totals: Totals,
    status: Status,
    tests: Vec<xunit::Test>,
    listed: Vec<Outcome>,
}

impl Printer {
    pub fn new(format: Format, lists_changes: bool, pairs: usize) -> Self {
        let progress = output::progress("{wide_bar} {human_pos} of {human_len} files");
        progress.set_length(pairs as u64);
        Self {
            format,
            lists_changes,
            has_colour: output::has_colour(),
            progress,
            totals: Totals::default(),
            status: Status::Fine,
            tests: Vec::new(),
            listed: Vec::new(),
        }
    }

    fn write(&self, text: &str) -> io::Result<()> {
        if text.is_empty() { Ok(()) } else { self.progress.suspend(|| output::print(text)) }
    }

    pub fn pair(&mut self, outcome: Outcome) -> io::Result<()> {
        // A copy that is known to be wrong is a result, even if more of it couldn't be compared.
        let status = if outcome.is_open() { Status::Undone } else { Status::fine_if(!outcome.fails()) };
        self.status = self.status.max(status);
        self.totals.add(&outcome);
        self.progress.inc(1);
        if let Some(problem) = &outcome.problem {
            self.progress.suspend(|| output::diagnose(&format!("{}: {problem}", text::path(&outcome.paths.name))));
        }
        let is_listed = self.lists_changes || outcome.problem.is_some() || !outcome.findings.is_empty();
        match self.format {
            Format::Json => self.write(&format!("{}\n", formats::json_line(&outcome)))?,
            Format::Junit => self.tests.push(formats::test(&outcome)),
            Format::Text if is_listed => self.write(&formats::lines(&outcome, self.has_colour))?,
            Format::Markdown | Format::Html if is_listed => self.listed.push(outcome),
            Format::Text | Format::Markdown | Format::Html => {}
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Status> {
        self.progress.finish_and_clear();
        let summary = self.totals.summary();
        self.write(&match self.format {
            Format::Text => summary + "\n",
            Format::Json => String::new(),
            Format::Junit => xunit::document("pngcert compare", &[xunit::VERSION], &self.tests)?,
            Format::Html => formats::page(&summary, &self.listed)?,
            Format::Markdown => formats::markdown(&summary, &self.listed),
        })?;
        Ok(self.status)
    }
}
