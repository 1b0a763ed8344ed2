//! What is left of the picture in a file that can't be repaired.

use super::{
    RepairOptions, checksum,
    edits::{Edits, Result, Unrepairable, refuse},
    found::{FoundChunk, joined_stream},
    framing,
    image_data::length_of,
    repair_with, start, stream,
    values::{self, Parsed},
};
use crate::{
    Canvas, ChunkType, Edition, Frame, Image, Limits,
    chunks::{Chunk, ChunkData, ColourType, FrameControl, Header, Known, Transparency},
    image::{PartialImage, Rows},
};
use std::num::NonZeroUsize;

/// The rows that could be had of an image or a frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Partial {
    /// At the full size, and transparent where nothing came. A frame is drawn over those before it.
    pub image: Image,
    /// The rows that came.
    pub rows: Rows,
    /// Those of them that a checksum confirms.
    pub verified_rows: Rows,
    /// What else the picture depends on that no checksum confirms, in words and in printable ASCII.
    pub unverified: Vec<String>,
}

/// Decodes as many whole rows as a damaged file has: of the static image, or of a frame, counting from 1.
pub fn decode_partial(
    bytes: &[u8],
    frame: Option<NonZeroUsize>,
    edition: Edition,
    limits: Limits,
) -> Result<Partial, Unrepairable> {
    let options = RepairOptions::new(edition, limits);
    let mut edits = Edits { options, ..Edits::default() };
    let repaired = repair_with(bytes, options);
    let file = match &repaired {
        Ok(repaired) => {
            repaired.unverified.iter().for_each(|doubt| edits.unverified.push(doubt.clone()));
            &repaired.bytes
        }
        Err(Unrepairable::Limit(limit)) => return Err(Unrepairable::Limit(*limit)),
        Err(_) => bytes,
    };
    let Some(body) = start::body(file, &mut edits).filter(|_| edition != Edition::Draft6) else {
        return Err(repaired.err().unwrap_or(Unrepairable::Fault("only the published format is read in part".into())));
    };
    let mut chunks = framing::read(&body.bytes, &mut edits)?.chunks;
    checksum::correct(&mut chunks, false, &mut edits);
    checksum::prefer_sound_copies(&mut chunks, &mut edits);

    let mut decoder = Decoder::new(&chunks, edits)?;
    let mut partial = match frame {
        None => decoder.rows(decoder.header, ChunkType::IDAT, &chunks)?,
        Some(number) => decoder.composed_frame(number.get(), &chunks)?,
    };
    if partial.rows.is_empty() {
        return refuse("not one whole row is left");
    }
    // The checksums of a repaired file are our own, and confirm no more than the repair did.
    if repaired.is_ok_and(|repaired| repaired.has_unverified_rows) {
        partial.verified_rows = partial.rows.none();
    }
    Ok(Partial { unverified: decoder.edits.unverified.into_entries(), ..partial })
}

struct Decoder {
    header: Header,
    known: Known,
    edits: Edits,
}

impl Decoder {
    /// Reads the chunks that give the samples their meaning.
    fn new(chunks: &[FoundChunk], mut edits: Edits) -> Result<Self> {
        if chunks.first().is_some_and(|chunk| &chunk.kind.0 == b"CgBI") {
            return refuse("this is Apple's CgBI variant, not a PNG");
        }
        let mut known = Known::default();
        let header = values::header(chunks, &mut known, &mut edits)?;
        let first = |kind| chunks.iter().find(|chunk| chunk.kind == kind && !chunk.is_unreadable());
        for chunk in [ChunkType::IHDR, ChunkType::PLTE, Transparency::TYPE].into_iter().filter_map(first) {
            if let Parsed::Invalid(error) = values::read(chunk, &mut known, &mut edits)? {
                edits.unverified.push(format!("the picture without {}: {}", chunk.kind, error.message));
            } else if let Some(doubt) = checksum::doubt_about(chunk) {
                edits.unverified.push(doubt);
            }
        }
        if header.colour_type == ColourType::Indexed && known.palette.is_none() {
            return refuse("the image's colours are lost: it has no PLTE that can be read");
        }
        let mut before_image = chunks.iter().take_while(|chunk| chunk.kind != ChunkType::IDAT);
        if before_image.any(FoundChunk::is_gap) {
            edits.unverified.push("the transparency: a tRNS may be lost in the damage before the image data".into());
        }
        let is_unknown_critical =
            |chunk: &&FoundChunk| chunk.is_confirmed() && chunk.kind.is_critical() && !chunk.kind.is_known();
        if let Some(chunk) = chunks.iter().find(is_unknown_critical) {
            edits.unverified.push(format!("the meaning of the rows: {} is an unknown critical chunk", chunk.kind));
        }
        Ok(Self { header, known, edits })
    }

    /// Decodes the stream in those of the chunks that have this type.
    fn rows(&mut self, header: Header, kind: ChunkType, chunks: &[FoundChunk]) -> Result<Partial> {
        // Deflate data can't be taken up again after a gap, and a damaged chunk may have held some.
        let from_first = chunks.iter().skip_while(|chunk| chunk.kind != kind);
        let pieces: Vec<_> =
            from_first.take_while(|chunk| !chunk.is_gap()).filter(|chunk| chunk.kind == kind).collect();
        let stream = joined_stream(pieces.iter().copied());
        let limits = self.edits.options.limits;
        let length = Some(length_of(header));

        let mut image = PartialImage::new(header, &self.known, limits).map_err(Unrepairable::Limit)?;
        let inflated = stream::inflate(&stream, length, limits.inflated, &mut self.edits, |bytes| image.push(bytes))?;
        let rows = image.rows();

        let sound_pieces = pieces.iter().take_while(|chunk| chunk.is_confirmed());
        let sound_length: usize = sound_pieces.map(|chunk| chunk.stream().len()).sum();
        let mut verified_rows = rows;
        if !inflated.has_right_adler() {
            // CRCs vouch for the sound chunks at the start, unless the stream shows an error in those very chunks.
            let start = stream::scan(&stream[..sound_length], length, &mut self.edits)?;
            verified_rows = if start.is_merely_cut() { rows.within(start.length) } else { rows.none() };
        }
        self.edits.options.limits.inflated -= inflated.length;
        let image = image.finish().map_err(Unrepairable::Limit)?;
        Ok(Partial { image, rows, verified_rows, unverified: Vec::new() })
    }

    fn composed_frame(&mut self, wanted: usize, chunks: &[FoundChunk]) -> Result<Partial> {
        // The canvas, a frame, what the frame covers, and the result are held at once.
        self.edits.options.limits.decoded /= 4;
        let blank = PartialImage::new(self.header, &self.known, self.edits.options.limits);
        let mut canvas = Canvas::new(&blank.and_then(PartialImage::finish).map_err(Unrepairable::Limit)?);
        let mut sequence_number = 0;
        let mut number = 0;
        let frames = chunks.chunk_by(|_, next| next.kind != FrameControl::TYPE);
        for frame in frames.filter(|frame| frame[0].kind == FrameControl::TYPE) {
            // After a gap in the sequence, there is no telling which frame is which.
            let is_next = frame[0].integer(0) == Some(sequence_number) && !frame[0].is_unreadable();
            let parsed = values::read(&frame[0], &mut self.known, &mut self.edits)?;
            let Parsed::Value(Chunk::FrameControl(control)) = parsed else { break };
            if !is_next {
                break;
            }
            number += 1;
            sequence_number += frame.iter().filter(|chunk| chunk.is_numbered()).count() as u32;
            if let Some(doubt) = checksum::doubt_about(&frame[0]) {
                self.edits.unverified.push(doubt);
            }
            let is_static = frame.iter().any(|chunk| chunk.kind == ChunkType::IDAT) && number == 1;
            let kind = if is_static { ChunkType::IDAT } else { ChunkType::FDAT };
            let partial =
                self.rows(Header { width: control.width, height: control.height, ..self.header }, kind, frame)?;
            let Some(composed) = canvas.draw(&Frame { control, image: partial.image }) else { break };
            if number == wanted {
                return Ok(Partial { image: composed.clone(), ..partial });
            }
            if !partial.verified_rows.is_all() {
                self.edits.unverified.push(format!("frame {number}, which lies under this one: it is damaged"));
            }
        }
        refuse(format!("there is no frame {wanted}; the animation breaks off or ends after frame {number}"))
    }
}
