//! Catches `pngcert FILE` and `pngcert -v FILE`, which is how pngcheck is called.

use super::check::glob::is_glob;
use clap::error::ErrorKind;
use pngcert_support::text;
use std::{env, path::Path};

/// A shell may have expanded a glob to thousands of names. This many fit a line.
const MOST_WORDS: usize = 8;

/// What to say in place of the parser's error, if the user forgot `check`.
pub fn advice(error: &clap::Error, commands: &clap::Command) -> Option<String> {
    if !matches!(error.kind(), ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument) {
        return None;
    }
    let words: Vec<_> = env::args_os().skip(1).collect();
    let first = words.iter().find(|word| !word.as_encoded_bytes().starts_with(b"-"))?;
    let path = Path::new(first);
    let is_file = path.exists() || path.extension().is_some() || is_glob(path);
    if !is_file || commands.find_subcommand(first).is_some() {
        return None;
    }
    let shown: Vec<_> = words.iter().take(MOST_WORDS).map(|word| text::shell_word(&word.to_string_lossy())).collect();
    let more = if shown.len() < words.len() { " ..." } else { "" };
    Some(format!("error: a command comes first; to validate files, run: pngcert check {}{more}", shown.join(" ")))
}
