//! Prints outcomes as they come. Only the formats that are one document wait for the end.

use super::hint;
use crate::{
    cli::{Status, options::Format, output},
    report::{
        check::{Listing, Outcome, Source, Totals, formats, values},
        terminal::{BAD, GOOD},
        xunit,
    },
    support::text,
};
use anyhow::{Result, bail};
use indicatif::ProgressBar;
use pngcert_codec::{ChunkRecord, Detail, Inflating, RepairOptions, Severity};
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
    /// For the hint to `repair`.
    pub repair: RepairOptions,
}

pub struct Printer {
    settings: Settings,
    /// What comes before the next thing that is listed: the file's name, or in JSON a comma.
    lead: String,
    inflating: Inflating,
    out: Out,
    progress: ProgressBar,
    totals: Totals,
    status: Option<Status>,
    tests: Vec<xunit::Test>,
    rows: Vec<formats::Row>,
}

impl Printer {
    pub fn new(settings: Settings) -> Self {
        let stream = BufWriter::with_capacity(if io::stdout().is_terminal() { 0 } else { 1 << 13 }, io::stdout());
        let to_ascii: fn(&str) -> String = if settings.format == Format::Json { text::ascii_json } else { text::ascii };
        let out = Out { stream, to_ascii: settings.is_ascii.then_some(to_ascii) };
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
        self.progress.suspend(|| self.out.write_all(text.as_bytes()))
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
            self.out.write_all(std::mem::take(&mut self.lead).as_bytes())?;
            self.out.write_all(text.as_bytes())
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
                let hint = if is_quiet { None } else { hint::find(&outcome, self.settings.repair) };
                if let Some(hint) = hint {
                    self.write(&format!("{}: hint: {hint}\n", outcome.source.name()))?;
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
            let line = format!("{}: {problem}", outcome.source.name());
            let line = if self.settings.is_ascii { text::ascii(&line) } else { line };
            self.progress.suspend(|| output::diagnose(&line));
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
            Format::Junit => xunit::document("pngcert check", &[xunit::VERSION], &self.tests)?,
            Format::Html => formats::page(&summary, &self.rows)?,
            Format::Markdown => formats::markdown(&summary, &self.rows),
        };
        self.out.write_all(end.as_bytes())?;
        self.out.flush()?;
        Ok(status)
    }
}

/// Standard output. Under `-7` all that passes is escaped, so each write has to be whole characters.
struct Out {
    stream: BufWriter<io::Stdout>,
    to_ascii: Option<fn(&str) -> String>,
}

impl Write for Out {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.to_ascii.filter(|_| !bytes.is_ascii()) {
            Some(to_ascii) => self.stream.write_all(to_ascii(&String::from_utf8_lossy(bytes)).as_bytes())?,
            None => self.stream.write_all(bytes)?,
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
