//! `encode`.

use super::{
    Status,
    input::read_whole,
    options::{self, EditionOption},
    output,
};
use anyhow::{Result, bail, ensure};
use clap::Args;
use pngcert_codec::{Edition, Limits};
use pngcert_suite::encoder::{ReferenceEncoder, Source};
use pngcert_support::{Error, netpbm, text};
use std::{hint::black_box, path::PathBuf};

const LARGEST_INPUT: u64 = 1 << 30;
/// The packed rows are held twice. They are then filtered and compressed, each into a buffer that may grow to twice its
/// content.
const COPIES_OF_ROWS: u64 = 6;
/// Filtering holds a row, the one above it and a trial.
const ROWS_IN_FILTERING: u64 = 3;
/// A frame's fcTL and fdAT, and its entries in three lists, rounded up.
const BYTES_A_FRAME: u64 = 512;
/// The sixth draft's encoder may widen a pixel to RGBA (8 bytes), scales that (8), and decodes its result to check it (16).
const DRAFT_BYTES_A_PIXEL: u64 = 32;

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
    /// Bytes of memory for the input, its samples and the PNG [default: 4G]
    #[arg(long, value_name = "BYTES", value_parser = options::size)]
    max_decoded: Option<u64>,
}

impl Encode {
    pub fn execute(self) -> Result<Status> {
        output::protect_input(&self.file, &self.output)?;
        let name = text::path(&self.file);
        let limit = self.max_decoded.unwrap_or(Limits::default().decoded);
        let most = LARGEST_INPUT.min(limit);
        let Some(mut input) = read_whole(&self.file, most).map_err(Error::io("read", &self.file))? else {
            ensure!(most == LARGEST_INPUT, "{name} is larger than the limit; raise --max-decoded");
            bail!("{name} is larger than the 1 GiB that encode takes");
        };
        let size = input.len() as u64;
        input.shrink_to_fit();

        let refuse = |reason: String| {
            output::diagnose(&format!("{name}: refused: {reason}"));
            Ok(Status::Fault)
        };
        let mut needed = 0;
        if let Err(reason) = netpbm::validate(&input, |image| needed += self.memory_for(image)) {
            return refuse(reason);
        }
        let mib = (size + needed).div_ceil(1 << 20);
        ensure!(size + needed <= limit, "{name} needs {mib} MiB of memory, more than the limit; raise --max-decoded");
        ensure!(is_available(needed), "{name} needs {mib} MiB of memory, more than the system gives");

        let encoder = ReferenceEncoder { edition: self.edition.edition, interlaced: self.interlace };
        match Source::from_netpbm(&input).and_then(|source| encoder.write(&source)) {
            Ok(file) => output::write(&self.output, &[&file]).map(|()| Status::Fine),
            Err(reason) => refuse(reason),
        }
    }

    /// The most bytes that encoding one image takes.
    fn memory_for(&self, image: &netpbm::Header) -> u64 {
        let samples = image.samples() * size_of::<u16>() as u64;
        let row = image.row_bytes() + 1;
        let rows = COPIES_OF_ROWS * u64::from(image.height) + ROWS_IN_FILTERING;
        let draft = if self.edition.edition == Edition::Draft6 { DRAFT_BYTES_A_PIXEL * image.pixels() } else { 0 };
        samples + rows * row + draft + BYTES_A_FRAME
    }
}

/// Asking first turns an abort under `ulimit` into a refusal.
fn is_available(bytes: u64) -> bool {
    let mut trial = Vec::<u8>::new();
    let is_granted = usize::try_from(bytes).is_ok_and(|bytes| trial.try_reserve_exact(bytes).is_ok());
    black_box(trial);
    is_granted
}
