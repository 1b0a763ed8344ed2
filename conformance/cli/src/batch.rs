//! Runs `check`, `compare` or `repair` over many files, and prints the outcomes in order as they come. Only the formats
//! that are one document wait for the end.

use super::{Status, options::Format, output};
use anyhow::{Result, ensure};
use indicatif::ProgressBar;
use pngcert_codec::Reader;
use pngcert_report::{
    batch::{Command, Count, Outcome, Totals, formats},
    xunit,
};
use pngcert_runner::results::terminal::{BAD, GOOD};
use pngcert_support::{parallel, text};
use std::io::{self, BufWriter, IsTerminal, Write};

pub struct Batch {
    command: Command,
    pub format: Format,
    pub has_colour: bool,
    /// Whether the text ends with the totals.
    pub has_summary: bool,
    /// Whether a listing has begun the next JSON line, with its brace and a field.
    pub is_line_open: bool,
    pub out: Out,
    pub progress: ProgressBar,
    totals: Totals,
    status: Status,
    tests: Vec<xunit::Test>,
    listed: Vec<Outcome>,
}

impl Batch {
    /// The totals give the counts in `shown` even if they are 0.
    pub fn new(command: Command, format: Format, shown: &[Count]) -> Self {
        // Only `check` is fast enough to gain from a buffer, and an interrupt must not lose what `repair` has changed.
        let is_buffered = command == Command::Check && !io::stdout().is_terminal();
        let stream = if is_buffered { BufWriter::new(io::stdout()) } else { BufWriter::with_capacity(0, io::stdout()) };
        Self {
            command,
            format,
            has_colour: output::has_colour(),
            has_summary: true,
            is_line_open: false,
            out: Out { stream, format, is_ascii: false, is_taken: false },
            progress: ProgressBar::hidden(),
            totals: Totals::showing(shown),
            status: Status::Fine,
            tests: Vec::new(),
            listed: Vec::new(),
        }
    }

    /// Does the work on `jobs` threads, each with a reader of its own.
    pub fn run<Item>(
        &mut self,
        items: impl Iterator<Item = Item> + Send,
        jobs: usize,
        new_reader: impl Fn() -> Reader,
        work: impl Fn(&mut Reader, Item) -> Outcome + Sync,
    ) -> io::Result<()> {
        let mut readers: Vec<_> = (0..jobs).map(|_| new_reader()).collect();
        let mut printed = Ok(());
        parallel::in_order(&mut readers, items, work, |outcome| {
            printed = self.add(outcome);
            printed.is_ok()
        });
        printed
    }

    pub fn add(&mut self, outcome: Outcome) -> io::Result<()> {
        let is_undone = outcome.deciding_problem(self.command).is_some();
        self.status = self.status.max(if is_undone { Status::Undone } else { Status::fine_if(!outcome.fails) });
        self.totals.add(&outcome);
        self.progress.inc(1);
        let problem = outcome.problem.as_ref().map(|problem| format!("{}: {problem}", outcome.name));
        let is_refusal = self.command == Command::Repair && outcome.fails;
        match self.format {
            Format::Text if is_refusal => formats::lines(&outcome, false).lines().for_each(output::diagnose),
            Format::Text => self.print(&formats::lines(&outcome, self.has_colour))?,
            Format::Json if std::mem::take(&mut self.is_line_open) => {
                self.print(&formats::json_line(&outcome).replacen('{', ",", 1))?;
            }
            Format::Json => self.print(&formats::json_line(&outcome))?,
            Format::Junit => self.tests.push(formats::test(self.command, &outcome)),
            _ if outcome.findings.is_empty() && outcome.remark.is_none() && problem.is_none() => {}
            Format::Markdown | Format::Html => self.listed.push(outcome),
        }
        // The JSON of `repair` may go to standard error, where nothing else may stand between its lines.
        let is_said = self.command == Command::Repair && self.format == Format::Json;
        if let Some(problem) = problem.filter(|_| !is_said) {
            self.out.flush()?;
            let problem = if self.out.is_ascii { text::ascii(&problem) } else { problem };
            self.progress.suspend(|| output::diagnose(&problem));
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.totals.files == 0
    }

    fn print(&mut self, text: &str) -> io::Result<()> {
        if text.is_empty() { Ok(()) } else { self.progress.suspend(|| self.out.write_all(text.as_bytes())) }
    }

    pub fn finish(mut self) -> Result<Status> {
        self.progress.finish_and_clear();
        ensure!(!self.is_empty(), "there is no .png or .apng file to {}", self.command.name());
        let summary = self.totals.summary();
        let end = match self.format {
            Format::Json => String::new(),
            Format::Text if !self.has_summary => String::new(),
            Format::Text if self.has_colour => {
                let style = if self.status == Status::Fine { GOOD } else { BAD };
                format!("{style}{summary}{style:#}\n")
            }
            Format::Text => summary + "\n",
            Format::Junit => {
                xunit::document(&format!("pngcert {}", self.command.name()), &[xunit::VERSION], &self.tests)?
            }
            Format::Markdown => formats::markdown(self.command, &summary, &self.listed),
            Format::Html => formats::page(self.command, &summary, &self.listed)?,
        };
        self.print(&end)?;
        self.out.flush()?;
        Ok(self.status)
    }
}

/// Where the report goes.
pub struct Out {
    stream: BufWriter<io::Stdout>,
    format: Format,
    /// Escapes all that is not ASCII. Each write then has to be whole characters.
    pub is_ascii: bool,
    /// Standard output carries a PNG, so the report goes to standard error.
    pub is_taken: bool,
}

impl Write for Out {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_taken {
            return io::stderr().write(bytes);
        }
        if self.is_ascii && !bytes.is_ascii() {
            let escape = if self.format == Format::Json { text::ascii_json } else { text::ascii };
            self.stream.write_all(escape(&String::from_utf8_lossy(bytes)).as_bytes())?;
        } else {
            self.stream.write_all(bytes)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
