//! `encode`.

use super::{Status, input::open, options::EditionOption, output};
use crate::{
    Error,
    roles::encoder::{ReferenceEncoder, Source},
    support::text,
};
use anyhow::{Result, ensure};
use clap::Args;
use std::{io::Read, path::PathBuf};

/// The whole picture is held in memory, several times over.
const LARGEST_INPUT: u64 = 1 << 30;

#[derive(Args)]
pub struct Encode {
    /// A PAM or PNM file of any MAXVAL, or - for standard input. Several images in one file become an animation
    file: PathBuf,
    /// Where to write the PNG; - is standard output
    #[arg(short, long = "out", alias = "output", value_name = "OUT")]
    output: PathBuf,
    /// Interlace the image
    #[arg(long)]
    interlace: bool,
    #[command(flatten)]
    edition: EditionOption,
}

impl Encode {
    pub fn execute(self) -> Result<Status> {
        let name = text::path(&self.file);
        let mut netpbm = Vec::new();
        let read = open(&self.file).and_then(|file| file.take(LARGEST_INPUT + 1).read_to_end(&mut netpbm));
        let size = read.map_err(Error::io("read", &self.file))?;
        ensure!(size as u64 <= LARGEST_INPUT, "{name} is larger than the 1 GiB that encode takes");

        let encoder = ReferenceEncoder { edition: self.edition.edition, interlaced: self.interlace };
        match Source::from_netpbm(&netpbm).and_then(|source| encoder.write(&source)) {
            Ok(file) => {
                output::write(&self.output, &[&file])?;
                Ok(Status::Fine)
            }
            Err(reason) => {
                output::diagnose(&format!("{name}: refused: {reason}"));
                Ok(Status::Fault)
            }
        }
    }
}
