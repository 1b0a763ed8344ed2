//! `decode`.

use super::{
    Status,
    input::{open, read_whole},
    options::{EditionOption, LimitOptions, limit_message},
    output::{self, diagnose},
};
use anyhow::{Context, Result, bail};
use clap::Args;
use pngcert_codec::{Canvas, Decoded, Image, Limit, Partial, Severity, Unrepairable, decode_partial};
use pngcert_support::{Error, text};
use std::{
    io::{self, Read},
    num::NonZeroUsize,
    path::PathBuf,
};

#[derive(Args)]
pub struct Decode {
    /// The file, or - for standard input
    file: PathBuf,
    /// Where to write RGBA PAM, or a PNG if it ends in .png; - is standard output
    #[arg(short, long = "out", alias = "output", value_name = "OUT")]
    output: PathBuf,
    /// Write this composed frame of an animation, counting from 1, in place of the static image
    #[arg(long, value_name = "N")]
    frame: Option<NonZeroUsize>,
    /// Write the rows that are left of a damaged file, and leave the rest transparent
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    edition: EditionOption,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Decode {
    pub fn execute(self) -> Result<Status> {
        output::protect_input(&self.file, &self.output)?;
        if self.partial {
            return self.execute_partial();
        }
        let decoded = open(&self.file).and_then(|file| self.read(file)).map_err(Error::io("read", &self.file))?;
        self.write_whole(&decoded)
    }

    fn say(&self, words: impl std::fmt::Display) {
        diagnose(&format!("{}: {words}", text::path(&self.file)));
    }

    fn past<T>(&self, limit: Limit) -> Result<T> {
        bail!("{}: {}", text::path(&self.file), limit_message(limit))
    }

    fn read(&self, file: impl Read) -> io::Result<Decoded> {
        let mut reader = self.limits.reader(self.edition.edition);
        if self.frame.is_some() { reader.read(file) } else { reader.decode(file) }
    }

    /// Writes the image or the frame, if the reader gave it.
    fn write_whole(&self, Decoded { report, image, frames, .. }: &Decoded) -> Result<Status> {
        if let Some(limit) = report.limit {
            return self.past(limit);
        }
        let Some(image) = image else {
            self.say(format_args!("refused: {}", report.refusal.as_ref().map(ToString::to_string).unwrap_or_default()));
            return Ok(Status::Fault);
        };
        for error in report.findings.iter().filter(|finding| finding.severity == Severity::Error) {
            self.say(format_args!("decoded in spite of an error: {error}"));
        }
        match self.frame.map(usize::from) {
            None => self.write(image)?,
            Some(number) if number > frames.len() => {
                let good = text::count(frames.len(), "good frame");
                self.say(format_args!("there is no frame {number}; it has {good}"));
                return Ok(if report.valid() == Some(true) { Status::Undone } else { Status::Fault });
            }
            Some(number) => {
                let mut canvas = Canvas::new(image);
                frames[..number - 1].iter().for_each(|frame| _ = canvas.draw(frame));
                self.write(canvas.draw(&frames[number - 1]).context("the frame doesn't fit the image")?)?;
            }
        }
        Ok(Status::Fine)
    }

    fn execute_partial(&self) -> Result<Status> {
        let limits = self.limits.limits();
        let Some(bytes) = read_whole(&self.file, limits.decoded).map_err(Error::io("read", &self.file))? else {
            return self.past(Limit::Decoded);
        };
        let decoded = self.read(&bytes[..])?;
        let is_valid = decoded.report.valid() == Some(true);
        let has_frame = self.frame.is_none_or(|number| number.get() <= decoded.frames.len());
        if decoded.report.limit.is_some() || (decoded.image.is_some() && (has_frame || is_valid)) {
            let status = self.write_whole(&decoded)?;
            if let (Status::Fine, Some(image)) = (status, &decoded.image) {
                self.say(format_args!("all {} rows came, and a checksum vouches for them", image.height()));
            }
            return Ok(status.max(Status::fine_if(is_valid)));
        }
        let Decoded { report, .. } = decoded;
        let first_error = report.findings.iter().find(|finding| finding.severity == Severity::Error);
        if let Some(error) = report.refusal.as_ref().or(first_error) {
            self.say(error);
        }
        match decode_partial(&bytes, self.frame, self.edition.edition, limits) {
            Ok(partial) => {
                self.write(&partial.image)?;
                describe(&partial).iter().for_each(|line| self.say(line));
            }
            Err(Unrepairable::Limit(limit)) => return self.past(limit),
            Err(reason) => self.say(format_args!("nothing is written: {reason}")),
        }
        Ok(Status::Fault)
    }

    fn write(&self, image: &Image) -> Result<()> {
        if self.output.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png")) {
            output::write(&self.output, &[&image.to_png()])
        } else {
            output::write(&self.output, &[image.pam_header().as_bytes(), image.bytes()])
        }
    }
}

/// Which rows came, and what vouches for them.
fn describe(Partial { rows, verified_rows, unverified, .. }: &Partial) -> Vec<String> {
    let rest = if rows.is_all() { "" } else { "; the rest is transparent" };
    let evidence = if verified_rows == rows {
        "a checksum vouches for these rows".into()
    } else if verified_rows.is_empty() {
        "unverified: no checksum vouches for these rows, so they may be wrong".into()
    } else {
        format!("a checksum vouches for {verified_rows}; the later ones are unverified, and may be wrong")
    };
    let doubts = unverified.iter().map(|part| format!("unverified: {part}"));
    [format!("{rows} came{rest}"), evidence].into_iter().chain(doubts).collect()
}
