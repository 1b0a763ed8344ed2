//! `decode`.

use super::{
    Status,
    input::open,
    options::{EditionOption, LimitOptions, limit_message},
    output::{self, diagnose},
};
use crate::{Error, support::text};
use anyhow::{Context, Result, bail};
use clap::Args;
use pngcert_codec::{Canvas, Reader, Severity};
use std::{num::NonZeroUsize, path::PathBuf};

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
    #[command(flatten)]
    edition: EditionOption,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Decode {
    pub fn execute(self) -> Result<Status> {
        output::protect_input(&self.file, &self.output)?;
        let (mut reader, name) =
            (Reader::with_limits(self.edition.edition, self.limits.limits()), text::path(&self.file));
        let read = |file| if self.frame.is_some() { reader.read(file) } else { reader.decode(file) };
        let decoded = open(&self.file).and_then(read).map_err(Error::io("read", &self.file))?;
        if let Some(limit) = decoded.report.limit {
            bail!("{name}: {}", limit_message(limit));
        }
        let Some(image) = &decoded.image else {
            let reason = decoded.report.refusal.as_ref();
            diagnose(&format!("{name}: refused: {}", reason.map(ToString::to_string).unwrap_or_default()));
            return Ok(Status::Fault);
        };
        let errors: Vec<_> =
            decoded.report.findings.iter().filter(|finding| finding.severity == Severity::Error).collect();
        errors.iter().for_each(|finding| diagnose(&format!("{name}: decoded in spite of an error: {finding}")));
        let mut canvas;
        let image = match self.frame.map(usize::from) {
            None => image,
            Some(number) if number > decoded.frames.len() => {
                diagnose(&format!(
                    "{name}: there is no frame {number}; it has {}",
                    text::count(decoded.frames.len(), "good frame")
                ));
                return Ok(if errors.is_empty() { Status::Undone } else { Status::Fault });
            }
            Some(number) => {
                canvas = Canvas::new(image);
                decoded.frames[..number - 1].iter().for_each(|frame| _ = canvas.draw(frame));
                canvas.draw(&decoded.frames[number - 1]).context("the frame doesn't fit the image")?
            }
        };
        if self.output.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png")) {
            output::write(&self.output, &[&image.to_png()])?;
        } else {
            output::write(&self.output, &[image.pam_header().as_bytes(), image.bytes()])?;
        }
        Ok(Status::Fine)
    }
}
