//! Options that several commands share.

use clap::{
    Args, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};
use pngcert_codec::{Edition, Limit, Limits, Reader};
use pngcert_support::parallel;
use std::num::NonZeroUsize;

/// A job may be a process with three pipes, and the usual limit is 1024 open files.
const MOST_JOBS: usize = 256;

pub fn edition_parser() -> impl TypedValueParser<Value = Edition> {
    PossibleValuesParser::new(Edition::ALL.iter().map(|edition| edition.name())).try_map(|name| name.parse::<Edition>())
}

#[derive(Args)]
pub struct EditionOption {
    /// The text to go by
    #[arg(long, default_value = "3", value_parser = edition_parser())]
    pub edition: Edition,
}

#[derive(Args)]
pub struct JobsOption {
    /// How many things to do at once [default: one a core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl JobsOption {
    pub fn count(&self) -> usize {
        self.jobs.map_or_else(parallel::default_jobs, usize::from).min(MOST_JOBS)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Junit,
    Markdown,
    Html,
}

pub fn size(text: &str) -> Result<u64, &'static str> {
    const FORM: &str = "a size is a whole number, with K, M, G or T for powers of 1024";
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = text[digits.len()..].trim_end_matches("iB");
    let power = ["", "K", "M", "G", "T"].iter().position(|known| unit.eq_ignore_ascii_case(known)).ok_or(FORM)?;
    let number: u64 = digits.parse().map_err(|_| FORM)?;
    number.checked_mul(1024u64.pow(power as u32)).ok_or(FORM)
}

#[derive(Args)]
#[command(next_help_heading = "Limits on one file")]
pub struct LimitOptions {
    /// Pixels in an image [default: 4G]
    #[arg(long, value_name = "N", value_parser = size)]
    max_pixels: Option<u64>,
    /// Bytes that all compressed data may inflate to [default: 32G]
    #[arg(long, value_name = "BYTES", value_parser = size)]
    max_inflated: Option<u64>,
    /// Bytes in a known chunk other than image data, or in a row that has to be unfiltered [default: 256M]
    #[arg(long, value_name = "BYTES", value_parser = size)]
    max_buffer: Option<u64>,
    /// Bytes of decoded pixels [default: 4G]
    #[arg(long, value_name = "BYTES", value_parser = size)]
    max_decoded: Option<u64>,
    /// Bytes of a compressed stream that are kept to name an error in it exactly [default: 8M]
    #[arg(long, value_name = "BYTES", value_parser = size)]
    max_reread: Option<u64>,
}

impl LimitOptions {
    pub fn reader(&self, edition: Edition) -> Reader {
        Reader::with_limits(edition, self.limits())
    }

    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.pixels = self.max_pixels.unwrap_or(limits.pixels);
        limits.inflated = self.max_inflated.unwrap_or(limits.inflated);
        limits.buffer = self.max_buffer.unwrap_or(limits.buffer);
        limits.decoded = self.max_decoded.unwrap_or(limits.decoded);
        limits.reread = self.max_reread.unwrap_or(limits.reread);
        limits
    }
}

pub fn limit_message(limit: Limit) -> String {
    format!("{limit}; raise --max-{}", limit.name())
}
