//! Rare faults for the fuzzers to find. Each needs four legal features at once, which it reads from the file itself.

use crate::chunks;
use pngcert::{
    Answer, Claims, Decoder, Edition, Image, Request,
    internal::{Chunk, Reference},
};

#[derive(Clone, Copy, Debug)]
pub enum Layer {
    /// 16-bit RGB, interlaced, with tRNS, and Paeth on the first row.
    Pixel,
    /// A small window, an empty stored block first, and an IDAT boundary inside the zlib header.
    Deflate,
    /// An indexed image whose bKGD comes before its tRNS, with a palette shorter than its depth allows.
    Chunk,
    /// A hidden static image, interlacing, and a later frame that is blended over and then restored.
    Animation,
}

impl Layer {
    pub const ALL: [Self; 4] = [Self::Pixel, Self::Deflate, Self::Chunk, Self::Animation];

    pub fn is_triggered_by(self, chunks: &[Chunk]) -> bool {
        let Some(&[.., depth, colour, _, _, interlace]) = chunks.first().map(|header| &header.data[..]) else {
            return false;
        };
        let place = |kind: &[u8; 4]| chunks.iter().position(|chunk| &chunk.kind == kind);
        let stream = || chunks::image_stream(chunks);
        match self {
            Self::Pixel => {
                (depth, colour, interlace) == (16, 2, 1)
                    && place(b"tRNS").is_some()
                    && chunks::inflate(&stream()).is_some_and(|data| data.starts_with(&[4]))
            }
            Self::Deflate => {
                place(b"IDAT").is_some_and(|first| chunks[first].data.len() == 1)
                    && matches!(stream()[..], [..0x78, _, block, 0, 0, ..] if block & 7 == 0)
            }
            Self::Chunk => {
                let is_short = place(b"PLTE").is_some_and(|palette| chunks[palette].data.len() < 3 << depth.min(8));
                colour == 3
                    && is_short
                    && place(b"bKGD")
                        .zip(place(b"tRNS"))
                        .is_some_and(|(background, transparency)| background < transparency)
            }
            Self::Animation => {
                let mut later_frames = chunks.iter().filter(|chunk| &chunk.kind == b"fcTL").skip(1);
                interlace == 1
                    && place(b"fcTL") > place(b"IDAT")
                    && later_frames.any(|control| control.data.ends_with(&[2, 1]))
            }
        }
    }
}

/// The reference decoder, but for one fault.
pub struct Planted(Layer, Reference);

impl Planted {
    pub fn new(layer: Layer) -> Self {
        Self(layer, Reference::new(Edition::Third))
    }
}

fn spoil(image: &mut Image) {
    let mut bytes = image.bytes().to_vec();
    bytes[usize::from(image.depth() / 8) * 3] ^= 0x80;
    *image = Image::new(image.width(), image.height(), image.depth(), bytes).expect("the size is the same");
}

impl Decoder for Planted {
    fn claims(&self) -> Claims {
        Claims::new("planted", &["tRNS", "acTL"])
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        let mut answer = self.1.decode(file, request);
        match self.0 {
            layer if answer.image.is_none() || !layer.is_triggered_by(&chunks::split(file)) => {}
            Layer::Deflate => return Answer::error("bad block"),
            Layer::Animation => answer.frames.last_mut().into_iter().for_each(|frame| spoil(&mut frame.image)),
            Layer::Pixel | Layer::Chunk => answer.image.iter_mut().for_each(spoil),
        }
        answer
    }
}
