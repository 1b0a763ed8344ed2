//! Results go to standard output; progress and diagnostics go to standard error.

use crate::support::{files, text::printable};
use indicatif::{ProgressBar, ProgressStyle};
use std::{
    io::{self, Write},
    path::Path,
    time::Duration,
};

/// The first pause between lines of progress, which doubles up to the second.
const PAUSES: [Duration; 2] = [Duration::from_secs(5), Duration::from_secs(60)];

/// Whether results may have colour: only on a terminal, and as `NO_COLOR` and `CLICOLOR_FORCE` say.
pub fn has_colour() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

pub fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()
}

/// Writes the parts to a file, or for - to standard output.
pub fn write(path: &Path, parts: &[&[u8]]) -> anyhow::Result<()> {
    if path != Path::new("-") {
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
            let [mut pause, longest] = PAUSES;
            loop {
                std::thread::sleep(pause);
                let Some(bar) = watched.upgrade() else { break };
                let total = bar.length().map(|total| format!(" of {total}")).unwrap_or_default();
                let line = format!("{} s: {}{total} cases {}", bar.elapsed().as_secs(), bar.position(), bar.message());
                diagnose(line.trim_end());
                pause = longest.min(2 * pause);
            }
        });
    }
    bar
}
