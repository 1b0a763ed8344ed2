//! Prints outcomes as they come. Only the formats that are one document wait for the end.

use crate::{
    cli::{Status, options::Format, output},
    report::{
        check::{Listing, Outcome, Source, Totals, formats, values},
        terminal::{BAD, GOOD},
        xunit,
    },
};
use anyhow::{Result, bail};
use indicatif::ProgressBar;
use pngcert_codec::{ChunkRecord, Detail, Inflating, Severity};
use std::io::{self, BufWriter, IsTerminal, Write};

#[derive(Clone, Copy)]
pub struct Settings {
    pub format: Format,
    pub listing: Listing,
    /// The least severity that is listed of a finding that doesn't fail.
    pub least: Option<Severity>,
    /// Whether each file gets a line that says what it is.
    pub describes: bool,
    pub is_quiet: bool,
    pub is_ascii: bool,
    pub has_colour: bool,
}

pub struct Printer {
    settings: Settings,
    /// What comes before the next thing that is listed: the file's name, or in JSON a comma.
    lead: String,
    inflating: Inflating,
    out: BufWriter<io::Stdout>,
    progress: ProgressBar,
    totals: Totals,
    status: Option<Status>,
    tests: Vec<xunit::Test>,
    rows: Vec<formats::Row>,
}

impl Printer {
    pub fn new(settings: Settings) -> Self {
        let out = BufWriter::with_capacity(if io::stdout().is_terminal() { 0 } else { 1 << 13 }, io::stdout());
        // A listing writes parts of lines, which a spinner would draw over.
        let has_spinner = settings.listing.is_empty() && !settings.is_quiet;
        Self {
            settings,
            lead: String::new(),
            inflating: Inflating::default(),
            out,
            progress: if has_spinner { output::progress("{spinner} {human_pos} files") } else { ProgressBar::hidden() },
            totals: Totals::default(),
            status: None,
            tests: Vec::new(),
            rows: Vec::new(),
        }
    }

    pub fn is_unused(&self) -> bool {
        self.status.is_none()
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        let is_ascii = self.settings.is_ascii && self.settings.format == Format::Text;
        self.progress.suspend(|| write_text(&mut self.out, text, is_ascii))
    }

    /// What the listing needs of each chunk, if there is to be one.
    pub fn detail(&self) -> Option<Detail> {
        let Settings { format, listing, .. } = self.settings;
        (!listing.is_empty()).then_some(Detail { unknown_data: format == Format::Json, filters: listing.filters })
    }

    /// Chunks are written as they pass, so in JSON they come first in the file's line.
    pub fn start_listing(&mut self, source: &Source) -> io::Result<()> {
        self.lead.clear();
        match self.settings.format {
            Format::Json => self.write("{\"chunks\":["),
            _ => {
                self.lead = format!("{}\n", source.name());
                Ok(())
            }
        }
    }

    pub fn chunk(&mut self, record: &ChunkRecord) -> io::Result<()> {
        if self.settings.format == Format::Json {
            self.out.write_all(self.lead.as_bytes())?;
            self.lead.replace_range(.., ",");
            return values::write(record, &mut self.inflating, &mut self.out);
        }
        self.settings.listing.write(record, &mut self.inflating, &mut |text| {
            write_text(&mut self.out, &std::mem::take(&mut self.lead), self.settings.is_ascii)?;
            write_text(&mut self.out, text, self.settings.is_ascii)
        })
    }

    pub fn file(&mut self, outcome: Outcome) -> io::Result<()> {
        let Settings { format, listing, least, describes, is_quiet, has_colour, .. } = self.settings;
        let status = if outcome.problem.is_some() { Status::Undone } else { Status::fine_if(!outcome.fails()) };
        self.status = self.status.max(Some(status));
        self.totals.add(&outcome, least == Some(Severity::Note));
        self.progress.inc(1);
        match format {
            Format::Text => {
                if describes {
                    self.write(&formats::description(&outcome))?;
                }
                self.write(&formats::lines(&outcome, least, has_colour))?;
                if !is_quiet {
                    self.write(&formats::repair_hint(&outcome))?;
                }
            }
            Format::Json if listing.is_empty() => self.write(&format!("{}\n", formats::json_line(&outcome)))?,
            // The line's opening brace went before the chunks.
            Format::Json => self.write(&format!("],{}\n", &formats::json_line(&outcome)[1..]))?,
            Format::Junit => self.tests.push(formats::test(&outcome, least)),
            Format::Markdown | Format::Html => self.rows.extend(formats::rows(&outcome, least)),
        }
        if let Some(problem) = &outcome.problem {
            self.out.flush()?;
            self.progress.suspend(|| output::diagnose(&format!("{}: {problem}", outcome.source.name())));
        }
        Ok(())
    }

    pub(in crate::cli) fn finish(mut self) -> Result<Status> {
        self.progress.finish_and_clear();
        let Some(status) = self.status else { bail!("there is no .png or .apng file to check") };
        let summary = self.totals.summary();
        let end = match self.settings.format {
            Format::Json => String::new(),
            Format::Text if self.settings.is_quiet => String::new(),
            Format::Text if self.settings.has_colour => {
                let style = if status == Status::Fine { GOOD } else { BAD };
                format!("{style}{summary}{style:#}\n")
            }
            Format::Text => summary + "\n",
            Format::Junit => xunit::document("pngcert check", &[], &self.tests)?,
            Format::Html => formats::page(&summary, &self.rows)?,
            Format::Markdown => formats::markdown(&summary, &self.rows),
        };
        self.out.write_all(end.as_bytes())?;
        self.out.flush()?;
        Ok(status)
    }
}

fn write_text(out: &mut impl Write, text: &str, is_ascii: bool) -> io::Result<()> {
    if !is_ascii || text.is_ascii() {
        return out.write_all(text.as_bytes());
    }
    text.chars().try_for_each(|c| if c.is_ascii() { write!(out, "{c}") } else { write!(out, "{}", c.escape_unicode()) })
}
