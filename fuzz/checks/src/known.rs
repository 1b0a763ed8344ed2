//! The one list of known differences: proven faults of the other side, and where the text lets two readers differ.
//! Each entry is as narrow as its cause, so that it hides no new one.

use crate::{Outcome, bytes::with_reader, chunks, require};
use pngcert::internal::Chunk;
use pngcert_codec::{Decoded, Edition, Rule};

/// A file as the reference reads it, and what the `png` crate said.
pub struct Difference<'a> {
    decoded: Decoded,
    chunks: Vec<Chunk>,
    message: &'a str,
}

pub struct Known {
    pub reason: &'static str,
    /// A suite case that shows it.
    pub case: &'static str,
    symptoms: &'static [&'static str],
    applies: fn(&Difference) -> bool,
}

pub const PNG_CRATE: &[Known] = &[
    Known {
        reason: "An interlaced frame that is narrower than the canvas is laid out with the canvas's row length.",
        case: "fdat/formats/rgb8-interlaced",
        symptoms: &["wrong frame"],
        applies: |it| {
            let width = it.decoded.image.as_ref().map_or(0, |image| image.width());
            it.header(12) == 1 && it.decoded.frames.iter().any(|frame| frame.control.width < width)
        },
    },
    Known {
        reason: "Another chunk between two fdAT chunks ends the frame's stream, though only IDAT has to be consecutive.",
        case: "fdat/split/text-between-fdats",
        symptoms: &["refused"],
        applies: |it| {
            let mut runs =
                it.chunks.split(|chunk| &chunk.kind == b"fcTL").map(|frame| frame.chunk_by(|a, b| a.kind == b.kind));
            runs.any(|runs| runs.filter(|run| &run[0].kind == b"fdAT").count() > 1)
        },
    },
    Known {
        reason: "The bits of a grey tRNS value between a depth under 8 and the eighth bit are not masked.",
        case: "trns/high-bits/grey4-lowest",
        symptoms: &["wrong pixels", "wrong frame"],
        applies: |it| it.header(8) < 8 && it.breaks(Rule::TrnsHighBits),
    },
    Known {
        reason: "A lone one-bit code for end-of-block is refused. The text is silent; we report every other bad code.",
        case: "deflate/codes/lone-end-of-block",
        symptoms: &["refused"],
        applies: |it| it.message.ends_with("BadCodeLengthHuffmanTree"),
    },
];

impl Difference<'_> {
    fn header(&self, offset: usize) -> u8 {
        self.chunks.first().and_then(|header| header.data.get(offset)).copied().unwrap_or(0)
    }

    fn breaks(&self, rule: Rule) -> bool {
        self.decoded.report.findings.iter().any(|finding| finding.rule == rule)
    }
}

/// The entry that explains a failure of the `png` crate, if any does.
pub fn explanation(file: &[u8], symptom: &str, message: &str) -> Option<&'static Known> {
    let decoded = with_reader(Edition::Third, |reader| reader.read(file)).ok()?;
    let difference = Difference { decoded, chunks: chunks::split(file), message };
    PNG_CRATE.iter().find(|known| known.symptoms.contains(&symptom) && (known.applies)(&difference))
}

pub(crate) fn excuse(file: &[u8], symptom: &str, message: &str) -> Outcome {
    let words = message.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 2 && symptom == "refused");
    let cause = format!("the png crate: {symptom} {}", words.take(10).collect::<Vec<_>>().join(" "));
    require(explanation(file, symptom, message).is_some(), cause.trim_end(), file, || message.into())
}

/// The `png` crate panics on an indexed image whose palette is not whole entries or has more than 256 (`plte/length/4`).
/// libFuzzer can't go on after a panic, so these files are kept from it.
pub fn panics_the_png_crate(file: &[u8]) -> bool {
    let chunks = chunks::split(file);
    let is_indexed = chunks.first().is_some_and(|header| header.data.get(9) == Some(&3));
    is_indexed
        && chunks.iter().any(|chunk| &chunk.kind == b"PLTE" && (chunk.data.len() % 3 != 0 || chunk.data.len() > 768))
}
