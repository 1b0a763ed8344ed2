//! Results go to standard output; progress and diagnostics go to standard error.

use crate::support::text::printable;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, Write};

/// Whether results may have colour: only on a terminal, and as `NO_COLOR` and `CLICOLOR_FORCE` say.
pub fn has_colour() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

pub fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()
}

pub fn diagnose(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// Drawn only if standard error is a terminal, and gone when dropped.
pub fn progress(template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::no_length().with_style(style).with_finish(indicatif::ProgressFinish::AndClear)
}
