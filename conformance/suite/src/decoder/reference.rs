//! The reference codec as a decoder under test.

use super::{Answer, Decoder, Frame, Request, small_reads::SmallReads, viewer};
use crate::equivalence::{colour::priority, value_in};
use pngcert_codec::{Canvas, Decoded, Edition, Reader, Severity, chunks::Chunk};
use pngcert_protocol::{Claims, Kind, Meta, Placement};

const SUPPORTS: &str = "tRNS acTL cHRM gAMA iCCP sBIT sRGB cICP mDCV cLLI tEXt zTXt iTXt bKGD hIST pHYs sPLT eXIf tIME oFFs pCAL sCAL sTER meta timing feed display";

pub struct Reference(Reader);

impl Reference {
    pub fn new(edition: Edition) -> Self {
        Self(Reader::new(edition))
    }
}

impl Decoder for Reference {
    fn claims(&self) -> Claims {
        Claims::new(concat!("pngcert reference ", env!("CARGO_PKG_VERSION")), &SUPPORTS.split(' ').collect::<Vec<_>>())
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        match self.0.read(SmallReads { rest: file, most: request.feed.unwrap_or(usize::MAX) }) {
            Ok(decoded) => answer(decoded, request),
            Err(error) => Answer::error(error),
        }
    }
}

fn answer(Decoded { report, image, frames, chunks, .. }: Decoded, request: &Request) -> Answer {
    let Some(image) = image else {
        return match report.refusal {
            Some(finding) => Answer::error(finding),
            None => Answer::limit(report.limit.map(|limit| limit.to_string()).unwrap_or_default()),
        };
    };
    if request.display {
        return Answer::image(viewer::show(&image, &chunks));
    }
    let mut canvas = (!frames.is_empty()).then(|| Canvas::new(&image));
    let mut answer = Answer::image(image);
    answer.warnings =
        report.findings.iter().filter(|finding| finding.severity == Severity::Error).map(ToString::to_string).collect();
    for frame in &frames {
        let (control, composed) = (frame.control, canvas.as_mut().and_then(|canvas| canvas.draw(frame)));
        let placement =
            request.subframes.then(|| Placement::new(control.x, control.y, control.dispose as u8, control.blend as u8));
        let image = if request.subframes { Some(&frame.image) } else { composed };
        answer.frames.extend(image.map(|image| Frame {
            placement,
            delay: Some(control.delay.map(u32::from)),
            ..Frame::new(image.clone())
        }));
    }
    answer.plays = value_in!(chunks, AnimationControl).map(|control| control.plays);
    if request.meta {
        answer.meta = chunks.iter().filter_map(Meta::of_chunk).collect();
        answer.meta.extend(colour_choice(&chunks));
    }
    answer
}

/// #4Concepts.ColourSpaces: the colour chunk that takes precedence. gAMA stands for cHRM too.
fn colour_choice(chunks: &[Chunk]) -> Option<Meta> {
    let colour_chunks = chunks.iter().map(Chunk::chunk_type).filter(|&chunk| priority(chunk).is_some());
    let best = Kind::of_chunk(colour_chunks.min_by_key(|&chunk| priority(chunk))?);
    Some(Meta::of(Kind::Colour).value("chunk", if best == Kind::Chrm { Kind::Gama } else { best }))
}
