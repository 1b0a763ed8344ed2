//! A small decoder that shares no code with the codec, with a switch for each of many bugs.

mod bug;
mod chunks;
mod frames;
mod inflate;
mod metadata;
mod samples;
mod scanlines;

pub use bug::{Bug, Bugs};

use chunks::File;
use pngcert::{Answer, Claims, Decoder, Request};

/// Why a file is refused.
type Result<T> = std::result::Result<T, &'static str>;

const MOST_PIXELS: usize = 1 << 22;

pub struct Planted(pub Bugs);

impl Decoder for Planted {
    fn claims(&self) -> Claims {
        Claims::new("planted", &["tRNS", "acTL", "timing", "meta", "gAMA", "pHYs", "tEXt"])
    }

    fn decode(&mut self, bytes: &[u8], _: &Request) -> Answer {
        let bugs = &self.0;
        let file = match File::read(bytes, bugs) {
            Ok(file) => file,
            Err(reason) => return Answer::error(reason),
        };
        if file.width.saturating_mul(file.height) > MOST_PIXELS {
            return Answer::limit("too many pixels");
        }
        let still = match scanlines::decode(&file, [file.width, file.height], file.is_interlaced, &file.data, bugs) {
            Ok(still) => still,
            Err(reason) => return Answer::error(reason),
        };
        let mut answer = Answer::image(still.image(file.depth));
        if let Err(reason) = frames::play(&file, &still, &mut answer, bugs) {
            answer.warnings.push(reason.into());
        }
        match metadata::report(&file, &mut answer, bugs) {
            Ok(()) => answer,
            Err(reason) => Answer::error(reason),
        }
    }
}

fn require(holds: bool, otherwise: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// A big-endian number.
fn number(bytes: &[u8]) -> usize {
    bytes.iter().fold(0, |number, &byte| number << 8 | usize::from(byte))
}
