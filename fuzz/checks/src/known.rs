//! The one list of known differences: proven faults of the other side, and where the text lets two readers differ.
//! Each entry is as narrow as its cause, so that it hides no new one.

use crate::{
    fault::{Fault, Outcome},
    readers::read,
};
use pngcert_codec::{
    ChunkType, Decoded, Edition, Rule, StoredChunk, StoredFile,
    chunks::{Chunk, ColourType, Header},
};
use pngcert_core::verdict::Symptom;

/// A file as the reference reads it, and what the `png` crate said.
pub struct Difference<'a> {
    decoded: Decoded,
    chunks: Vec<StoredChunk>,
    message: &'a str,
}

pub struct Known {
    pub reason: &'static str,
    /// A suite case that shows it.
    pub case: &'static str,
    symptoms: &'static [Symptom],
    applies: fn(&Difference) -> bool,
}

pub const PNG_CRATE: &[Known] = &[
    Known {
        reason: "An interlaced frame that is narrower than the canvas is laid out with the canvas's row length.",
        case: "fdat/formats/rgb8-interlaced",
        symptoms: &[Symptom::WrongFrame],
        applies: |it| {
            let width = it.decoded.image.as_ref().map_or(0, |image| image.width());
            it.header().is_some_and(|header| header.interlaced)
                && it.decoded.frames.iter().any(|frame| frame.control.width < width)
        },
    },
    Known {
        reason: "Another chunk between two fdAT chunks ends the frame's stream, though only IDAT has to be consecutive.",
        case: "fdat/split/text-between-fdats",
        symptoms: &[Symptom::Refused],
        applies: |it| {
            let mut frames = it.chunks.split(|chunk| &chunk.kind.0 == b"fcTL");
            frames.any(|frame| {
                let runs = frame.chunk_by(|one, next| one.kind == next.kind);
                runs.filter(|run| run[0].kind == ChunkType::FDAT).count() > 1
            })
        },
    },
    Known {
        reason: "The bits of a grey tRNS value between a depth under 8 and the eighth bit are not masked.",
        case: "trns/high-bits/grey4-lowest",
        symptoms: &[Symptom::WrongPixels, Symptom::WrongFrame],
        applies: |it| it.header().is_some_and(|header| header.bit_depth < 8) && it.breaks(Rule::TrnsHighBits),
    },
    Known {
        reason: "A four-byte integer with its top bit set is reported as good.",
        case: "gama/value-range/gamma-80000000",
        symptoms: &[Symptom::IllegalValue],
        applies: |it| {
            use Rule::*;
            let ranges = [ChrmValueRange, GamaValueRange, MdcvValueRange, ClliValueRange, PhysValueRange];
            ranges.into_iter().any(|rule| it.breaks(rule))
        },
    },
    Known {
        reason: "A lone one-bit code for end-of-block is refused. The text is silent; we report every other bad code.",
        case: "deflate/codes/lone-end-of-block",
        symptoms: &[Symptom::Refused],
        applies: |it| it.message.ends_with("BadCodeLengthHuffmanTree"),
    },
];

impl Difference<'_> {
    fn header(&self) -> Option<Header> {
        match self.decoded.chunks.first()? {
            Chunk::Header(header) => Some(*header),
            _ => None,
        }
    }

    fn breaks(&self, rule: Rule) -> bool {
        self.decoded.report.findings.iter().any(|finding| finding.rule == rule)
    }
}

/// The entry that explains a failure of the `png` crate, if any does.
pub fn explanation(file: &[u8], symptom: Symptom, message: &str) -> Option<&'static Known> {
    let difference =
        Difference { decoded: read(Edition::Third, file), chunks: StoredFile::parse(file)?.chunks, message };
    PNG_CRATE.iter().find(|known| known.symptoms.contains(&symptom) && (known.applies)(&difference))
}

/// A fault, unless an entry explains it. `message` is the crate's reason for a refusal, or else what was wrong.
pub(crate) fn excuse(file: &[u8], symptom: Symptom, message: &str) -> Outcome {
    if explanation(file, symptom, message).is_some() {
        return Ok(());
    }
    let mut cause = format!("the png crate: {symptom}");
    if symptom == Symptom::Refused {
        // Without its numbers, a reason is the same from file to file.
        let words = message.split(|letter: char| !letter.is_alphabetic()).filter(|word| word.len() > 2);
        cause.extend(words.take(10).map(|word| format!(" {word}")));
    }
    Err(Fault::new(&cause, file, message))
}

/// The `png` crate panics on an indexed image whose palette is not whole entries or has more than 256 (`plte/length/4`).
/// libFuzzer can't go on after a panic, so these files are kept from it.
pub fn panics_the_png_crate(file: &[u8]) -> bool {
    const COLOUR_TYPE: usize = 25;
    if file.get(COLOUR_TYPE) != Some(&(ColourType::Indexed as u8)) {
        return false;
    }
    let chunks = StoredFile::parse(file).unwrap_or_default().chunks;
    let mut palettes = chunks.iter().filter(|chunk| chunk.kind == ChunkType::PLTE);
    palettes.any(|palette| palette.data.len() % 3 != 0 || palette.data.len() > 768)
}
