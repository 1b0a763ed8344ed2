//! What the reference codec promises where the specification leaves a decoder free, and so no judge asks.

mod bound;
mod rewritten;

pub use bound::{Bound, Ending, Resource, Way};

use pngcert_codec::{Canvas, Decoded, Edition, Reader};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::io::{self, ErrorKind, Read};

/// The promises about one file.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Promises {
    pub edition: usize,
    pub file: ByteBuf,
    /// The static image's RGBA, if that has to come.
    pub pixels: Option<ByteBuf>,
    /// Whether the encoder can write the file again.
    pub rewrites: bool,
    /// How many frames come, if that is known.
    pub frames: Option<usize>,
    /// How many chunks of the sixth draft have a value, if that is known.
    pub draft_chunks: Option<usize>,
    /// The index and the value of each sample of the composed frames that comes of exactly one rounding.
    pub nearest: Vec<(usize, u16)>,
    pub bounds: Vec<Bound>,
}

impl Promises {
    pub fn first_broken(&self, reader: &mut Reader) -> io::Result<Option<String>> {
        let file = &self.file[..];
        let read = reader.read(Stumbling { file, error: Some(ErrorKind::Interrupted) })?;
        let decoded = reader.decode(file)?;
        let inspected = reader.inspect(file, |_| {})?;
        let pixels = read.image.as_ref().map(|image| image.bytes());
        let promises = [
            ("the image", self.pixels.as_ref().is_none_or(|expected| pixels == Some(&expected[..]))),
            ("one image from `read` and `decode`", decoded.image == read.image),
            ("one verdict from `read` and `inspect`", inspected.valid() == read.report.valid()),
            ("a reason for a refusal", read.image.is_some() == read.report.refusal.is_none()),
            ("a failed read", reader.check(Stumbling { file, error: Some(ErrorKind::Other) }).is_err()),
            ("the frames before the fault", self.frames.is_none_or(|count| count == read.frames.len())),
            ("the draft's chunks", self.draft_chunks.is_none_or(|count| count == read.draft_chunks.len())),
            ("rounding", self.rounds_to_nearest(&read)),
            ("the PAM header", has_its_pam_header(&read)),
            ("writing it again", !self.rewrites || rewritten::reads_the_same(&read, file.len(), reader)),
        ];
        if let Some((promise, _)) = promises.iter().find(|(_, is_kept)| !is_kept) {
            return Ok(Some(promise.to_string()));
        }
        for bound in &self.bounds {
            if !bound.holds(Edition::ALL[self.edition], file)? {
                return Ok(Some(format!("{bound:?}")));
            }
        }
        Ok(None)
    }

    fn rounds_to_nearest(&self, decoded: &Decoded) -> bool {
        let mut samples: Vec<u16> = Vec::new();
        if let Some(image) = &decoded.image {
            let mut canvas = Canvas::new(image);
            for frame in &decoded.frames {
                samples.extend(canvas.draw(frame).into_iter().flat_map(|shown| shown.pixels().flatten()));
            }
        }
        self.nearest.iter().all(|(index, value)| samples.get(*index) == Some(value))
    }
}

fn has_its_pam_header(decoded: &Decoded) -> bool {
    let Some(image) = &decoded.image else { return true };
    let max: u32 = (1 << image.depth()) - 1;
    image.pam_header().contains(&format!("WIDTH {}\nHEIGHT {}\nDEPTH 4\nMAXVAL {max}\n", image.width(), image.height()))
}

/// A file whose first read fails.
struct Stumbling<'a> {
    file: &'a [u8],
    error: Option<ErrorKind>,
}

impl Read for Stumbling<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.error.take() {
            Some(kind) => Err(kind.into()),
            None => self.file.read(buffer),
        }
    }
}
