//! Results go to standard output; progress and diagnostics go to standard error.

use super::input::is_dash;
use indicatif::{ProgressBar, ProgressStyle};
use pngcert_support::{
    destination::{self, Identity},
    files,
    text::{self, printable},
};
use std::{
    io::{self, Write},
    path::Path,
    time::Duration,
};

/// The pause between lines of progress doubles: a short run stays silent, and a long one shows CI that it is alive.
const FIRST_PAUSE: Duration = Duration::from_secs(5);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// Whether results may have colour: only on a terminal, and as `NO_COLOR` and `CLICOLOR_FORCE` say.
pub fn has_colour() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

pub fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()
}

/// Whether the path is -, or another name for standard output.
pub fn is_standard(path: &Path) -> bool {
    is_dash(path) || destination::is_standard_output(path)
}

/// Refuses an output that is the input, under any name or link. Either may be -.
pub fn protect_input(input: &Path, output: &Path) -> anyhow::Result<()> {
    let read = if is_dash(input) { Identity::of_stream(io::stdin()) } else { Identity::of(input) };
    let written = if is_dash(output) { Identity::of_stream(io::stdout()) } else { Identity::of(output) };
    // A socket is both, and loses nothing by it.
    if destination::are_same(read.filter(|read| read.is_regular_file), written) {
        anyhow::bail!("can't write {}: it is the same file as the input; give another output", text::path(output));
    }
    Ok(())
}

/// Writes the parts to a file, or for - to standard output.
pub fn write(path: &Path, parts: &[&[u8]]) -> anyhow::Result<()> {
    if !is_standard(path) {
        return Ok(files::write(path, parts)?);
    }
    let mut out = io::stdout().lock();
    parts.iter().try_for_each(|part| out.write_all(part))?;
    Ok(out.flush()?)
}

pub fn diagnose(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// What another program printed, line by line.
pub fn quote(text: &str) {
    for line in text.trim_end().lines() {
        diagnose(&format!("  {}", line.replace('\t', "    ")));
    }
}

/// Drawn only if standard error is a terminal, and gone when dropped.
pub fn progress(template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::no_length().with_style(style).with_finish(indicatif::ProgressFinish::AndClear)
}

/// The same, but where no bar can be drawn, as in a log, a line says now and then how many cases are done.
pub fn progress_of_cases(template: &str) -> ProgressBar {
    let bar = progress(template);
    if bar.is_hidden() {
        let watched = bar.downgrade();
        std::thread::spawn(move || {
            let mut pause = FIRST_PAUSE;
            loop {
                std::thread::sleep(pause);
                let Some(bar) = watched.upgrade() else { break };
                let total = bar.length().map(|total| format!(" of {total}")).unwrap_or_default();
                let line = format!("{} s: {}{total} cases {}", bar.elapsed().as_secs(), bar.position(), bar.message());
                diagnose(line.trim_end());
                pause = LONGEST_PAUSE.min(2 * pause);
            }
        });
    }
    bar
}
