//! The reference encoder. It keeps the channels as they are, and scales linearly to the least depth that has room.

use super::{Encoder, Source, Timing, values::to_chunk};
use crate::writer::Written;
use pngcert_codec::{
    Edition, EncodeError, Samples,
    chunks::{AnimationControl, Background, Blend, Chunk, ColourType, Dispose, FrameControl, Header, SignificantBits},
    draft6,
};
use pngcert_protocol::{Claims, Kind};

const SUPPORTS: &str =
    "acTL cHRM gAMA iCCP sRGB cICP mDCV cLLI tEXt zTXt iTXt bKGD pHYs sPLT eXIf tIME oFFs sCAL meta timing";

pub struct ReferenceEncoder {
    pub edition: Edition,
    pub interlaced: bool,
}

impl ReferenceEncoder {
    pub fn new(edition: Edition) -> Self {
        Self { edition, interlaced: false }
    }

    /// The error is for people.
    pub fn write(&self, source: &Source) -> Result<Vec<u8>, String> {
        if source.is_animated() && self.edition < Edition::Third {
            return Err(format!("it holds several images, and {} has no animation", self.edition.title()));
        }
        let header = Header { interlaced: self.interlaced, ..header(source) };
        let file = if self.edition == Edition::Draft6 {
            draft(source, header)
        } else {
            png(source, header, ancillary_chunks(source)?)
        };
        file.map_err(|error| error.to_string())
    }
}

impl Encoder for ReferenceEncoder {
    fn claims(&self) -> Claims {
        Claims::new(concat!("pngcert reference ", env!("CARGO_PKG_VERSION")), &SUPPORTS.split(' ').collect::<Vec<_>>())
    }

    fn encode(&mut self, source: &Source) -> Written {
        self.write(source).map_or_else(Written::error, Written::file)
    }
}

/// Of the plainest file that holds the source.
pub fn header(source: &Source) -> Header {
    let colour_types = [ColourType::Grey, ColourType::GreyAlpha, ColourType::Rgb, ColourType::Rgba];
    Header {
        width: source.width,
        height: source.height,
        bit_depth: source.format().depth,
        colour_type: colour_types[source.channels - 1],
        interlaced: false,
    }
}

fn png(source: &Source, header: Header, chunks: Vec<Chunk>) -> Result<Vec<u8>, EncodeError> {
    let packed = |image: &[u16]| {
        let scaled = source.needs_scaling().then(|| source.scaled(image));
        Samples::from_values(header, scaled.as_deref().unwrap_or(image)).ok_or(EncodeError::Samples)
    };
    let mut encoder = chunks.into_iter().fold(pngcert_codec::Encoder::new(header), pngcert_codec::Encoder::chunk);
    if source.is_animated() {
        let untimed = Timing { plays: 0, delays: vec![[1, 10]; source.images.len()] };
        let Timing { plays, delays } = source.timing.as_ref().unwrap_or(&untimed);
        let Header { width, height, .. } = header;
        let whole = |delay| FrameControl {
            sequence: 0,
            width,
            height,
            x: 0,
            y: 0,
            delay,
            dispose: Dispose::None,
            blend: Blend::Source,
        };
        encoder = encoder.chunk(AnimationControl { frames: source.images.len() as u32, plays: *plays });
        encoder = encoder.chunk(whole(delays[0]));
        for (image, &delay) in source.images.iter().zip(delays).skip(1) {
            encoder = encoder.frame(whole(delay), packed(image)?.rows());
        }
    }
    encoder.encode(packed(&source.images[0])?.rows())
}

/// The draft has no grey with alpha, so that goes as RGBA.
fn draft(source: &Source, header: Header) -> Result<Vec<u8>, EncodeError> {
    if header.colour_type != ColourType::GreyAlpha {
        return draft6::encode(header, &[], &source.scaled(&source.images[0]));
    }
    let rgba: Vec<_> = source.pixels(0).flatten().collect();
    draft6::encode(Header { colour_type: ColourType::Rgba, ..header }, &[], &source.scaled(&rgba))
}

fn ancillary_chunks(source: &Source) -> Result<Vec<Chunk>, String> {
    let mut chunks = Vec::new();
    if let Some(depth) = source.depth().filter(|_| source.needs_scaling()) {
        chunks.push(SignificantBits { bits: vec![depth; source.channels] }.into());
    }
    for meta in &source.meta {
        let chunk = match meta.kind {
            Kind::Bkgd => meta.get_list::<u16>("value").map(|colour| Background::Colour(source.scaled(&colour)).into()),
            _ => to_chunk(meta),
        };
        chunks.push(chunk.ok_or_else(|| format!("no chunk holds {meta}"))?);
    }
    Ok(chunks)
}
