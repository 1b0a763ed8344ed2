//! Options that several commands share.

use crate::{
    Claims,
    decoders::{Connect, Reference, external, in_process},
    run::DEFAULT_TIMEOUT,
    support::{parallel, text::shell_word, time::duration},
};
use anyhow::{Result, bail};
use clap::{
    Args, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};
use pngcert_codec::{Edition, Limit, Limits};
use std::{num::NonZeroUsize, time::Duration};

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
        self.jobs.map_or_else(parallel::default_jobs, usize::from).min(256)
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

#[derive(Clone, Copy, ValueEnum)]
enum BuiltIn {
    /// pngcert's own codec
    Reference,
    /// The `png` crate, with its default settings
    Png,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
struct Which {
    /// A built-in decoder
    #[arg(long, value_name = "NAME")]
    decoder: Option<BuiltIn>,
    /// A long-lived process that speaks the adapter protocol; `pngcert adapter` prints one
    #[arg(long, value_name = "COMMAND")]
    adapter: Option<String>,
    /// A converter from {input} or standard input, to PAM or PNM in {output} or standard output
    #[arg(long, value_name = "COMMAND")]
    command: Option<String>,
    /// A program that exits 0 if {input} or standard input is valid
    #[arg(long, value_name = "COMMAND")]
    validator: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "The decoder")]
pub struct DecoderOptions {
    #[command(flatten)]
    which: Which,
    /// What a --command claims: tRNS, and acTL if it writes the frames after the static image
    #[arg(long, value_name = "CHUNKS", value_delimiter = ',', conflicts_with_all = ["decoder", "adapter", "validator"])]
    supports: Vec<String>,
    /// The name of a --command or --validator in reports [default: the command]
    #[arg(long, conflicts_with_all = ["decoder", "adapter"])]
    name: Option<String>,
    /// The time that one case may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = duration)]
    pub timeout: Duration,
}

impl DecoderOptions {
    /// How to start the decoder, and the arguments that said so.
    pub fn connect(&self, edition: Edition) -> Result<(Connect, String)> {
        let supports: Vec<_> = self.supports.iter().flat_map(|words| words.split_whitespace()).collect();
        if let Some(word) = supports.iter().find(|word| word.len() != 4 || matches!(**word, "meta" | "feed")) {
            bail!("--supports takes chunk types, such as tRNS and acTL; \"{word}\" is none");
        }
        if let Some((word, meant)) = ["tRNS", "acTL"].into_iter().find_map(|meant| {
            Some((supports.iter().find(|word| **word != meant && word.eq_ignore_ascii_case(meant))?, meant))
        }) {
            bail!("--supports takes chunk types as they are spelled; for \"{word}\" write {meant}");
        }
        let claims = |command: &String| Claims::new(self.name.as_ref().unwrap_or(command), &supports);
        let (connect, flag, value) = match &self.which {
            Which { adapter: Some(command), .. } => (external::adapter(command)?, "adapter", command.as_str()),
            Which { command: Some(command), .. } => {
                (external::command(command, claims(command))?, "command", command.as_str())
            }
            Which { validator: Some(command), .. } => (
                external::command(command, Claims { validator: true, ..claims(command) })?,
                "validator",
                command.as_str(),
            ),
            #[cfg(feature = "png")]
            Which { decoder: Some(BuiltIn::Png), .. } => (in_process(|| crate::decoders::PngCrate), "decoder", "png"),
            #[cfg(not(feature = "png"))]
            Which { decoder: Some(BuiltIn::Png), .. } => bail!("this pngcert was built without its `png` feature"),
            _ => (in_process(move || Reference::new(edition)), "decoder", "reference"),
        };
        let claims = if supports.is_empty() {
            String::new()
        } else {
            format!(" --supports {}", shell_word(&supports.join(",")))
        };
        let timeout = (self.timeout != DEFAULT_TIMEOUT).then(|| format!(" --timeout {}", self.timeout.as_secs_f64()));
        Ok((connect, format!("--{flag} {}{claims}{}", shell_word(value), timeout.unwrap_or_default())))
    }
}

fn size(text: &str) -> Result<u64, &'static str> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|unit| text[digits.len()..].trim_end_matches("iB").eq_ignore_ascii_case(unit));
    let size = digits.parse::<u64>().ok().zip(power).and_then(|(number, power)| number.checked_mul(1 << (10 * power)));
    size.ok_or("a size is a whole number, with K, M, G or T for powers of 1024")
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
    /// Bytes of a compressed stream that are kept to name a fault in it exactly [default: 8M]
    #[arg(long, value_name = "BYTES", value_parser = size)]
    max_reread: Option<u64>,
}

impl LimitOptions {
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
