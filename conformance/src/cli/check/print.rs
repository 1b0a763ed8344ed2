//! Prints outcomes as they come. Only the formats that are one document wait for the end.

use crate::{
    cli::{Status, options::Format, output},
    report::{
        check::{Outcome, Totals, formats},
        xunit,
    },
    support::text,
};
use anyhow::{Result, bail};
use indicatif::ProgressBar;
use pngcert_codec::ChunkRecord;
use std::{
    io::{self, BufWriter, IsTerminal, Write},
    path::Path,
};

pub struct Printer {
    format: Format,
    lists_notes: bool,
    colour: bool,
    out: BufWriter<io::Stdout>,
    progress: ProgressBar,
    totals: Totals,
    status: Option<Status>,
    tests: Vec<xunit::Test>,
    rows: Vec<formats::Row>,
}

impl Printer {
    pub fn new(format: Format, lists_notes: bool) -> Self {
        let out = BufWriter::with_capacity(if io::stdout().is_terminal() { 0 } else { 1 << 13 }, io::stdout());
        Self {
            format,
            lists_notes,
            colour: output::has_colour(),
            out,
            progress: output::progress("{spinner} {human_pos} files"),
            totals: Totals::default(),
            status: None,
            tests: Vec::new(),
            rows: Vec::new(),
        }
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        if text.is_empty() { Ok(()) } else { self.progress.suspend(|| self.out.write_all(text.as_bytes())) }
    }

    pub fn heading(&mut self, path: &Path) -> io::Result<()> {
        self.write(&format!("{}\n", text::path(path)))
    }

    pub fn chunk(&mut self, record: &ChunkRecord) -> io::Result<()> {
        self.write(&formats::chunk_line(record))
    }

    pub fn file(&mut self, outcome: Outcome) -> io::Result<()> {
        let status = if outcome.problem.is_some() { Status::Undone } else { Status::fine_if(!outcome.fails()) };
        self.status = self.status.max(Some(status));
        self.totals.add(&outcome, self.lists_notes);
        self.progress.inc(1);
        match self.format {
            Format::Text => self.write(&formats::lines(&outcome, self.lists_notes, self.colour))?,
            Format::Json => self.write(&format!("{}\n", formats::json_line(&outcome)))?,
            Format::Junit => self.tests.push(formats::test(&outcome, self.lists_notes)),
            Format::Markdown | Format::Html => self.rows.extend(formats::rows(&outcome, self.lists_notes)),
        }
        if let Some(problem) = &outcome.problem {
            self.out.flush()?;
            self.progress.suspend(|| output::diagnose(&format!("{}: {problem}", text::path(&outcome.path))));
        }
        Ok(())
    }

    pub(in crate::cli) fn finish(mut self) -> Result<Status> {
        self.progress.finish_and_clear();
        let Some(status) = self.status else { bail!("there is no .png or .apng file to check") };
        let summary = self.totals.summary();
        let end = match self.format {
            Format::Text => summary + "\n",
            Format::Json => String::new(),
            Format::Junit => xunit::document("pngcert check", &[], &self.tests)?,
            Format::Html => formats::page(&summary, &self.rows)?,
            Format::Markdown => formats::markdown(&summary, &self.rows),
        };
        self.out.write_all(end.as_bytes())?;
        self.out.flush()?;
        Ok(status)
    }
}
