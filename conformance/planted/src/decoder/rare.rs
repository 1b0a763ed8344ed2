//! Rare bugs for the fuzzers to find. Each needs four legal features at once, which it reads from the file itself.

use crate::{Bug, Result, zlib};
use pngcert::{Answer, Image};
use pngcert_codec::{ChunkType, StoredFile};

/// In the order of [`Bug::RARE`].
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

    pub fn is_triggered_by(self, file: &[u8]) -> bool {
        let file = StoredFile::parse(file).unwrap_or_default();
        let Some(&[.., depth, colour, _, _, interlace]) = file.chunks.first().map(|header| &header.data[..]) else {
            return false;
        };
        let place = |kind: &[u8; 4]| file.position(ChunkType(*kind));
        let length = |kind: &[u8; 4]| place(kind).map(|index| file.chunks[index].data.len());
        match self {
            Self::Pixel => {
                let starts_with_paeth =
                    || zlib::decompress(&file.image_data()).is_some_and(|data| data.starts_with(&[4]));
                (depth, colour, interlace) == (16, 2, 1) && place(b"tRNS").is_some() && starts_with_paeth()
            }
            Self::Deflate => {
                // A first byte under 0x78, the flags, a stored block that is not the last, and a length of 0.
                let starts_so = || matches!(file.image_data()[..], [..0x78, _, block, 0, 0, ..] if block & 7 == 0);
                length(b"IDAT") == Some(1) && starts_so()
            }
            Self::Chunk => {
                let is_short = length(b"PLTE").is_some_and(|length| length < 3 << depth.min(8));
                colour == 3 && is_short && place(b"bKGD").is_some() && place(b"bKGD") < place(b"tRNS")
            }
            Self::Animation => {
                let mut later_frames = file.chunks.iter().filter(|chunk| &chunk.kind.0 == b"fcTL").skip(1);
                let is_hidden = place(b"fcTL") > place(b"IDAT");
                interlace == 1 && is_hidden && later_frames.any(|control| control.data.ends_with(&[2, 1]))
            }
        }
    }
}

/// Refuses the file, or flips the top bit of one pixel's alpha, if the file sets off a rare bug that is on.
pub fn spoil(mut answer: Answer, file: &[u8]) -> Result<Answer> {
    let triggered = Layer::ALL.into_iter().zip(Bug::RARE).find(|(layer, bug)| bug.on() && layer.is_triggered_by(file));
    let victim = match triggered {
        None => None,
        Some((Layer::Deflate, _)) => return Err("bad block".into()),
        Some((Layer::Animation, _)) => answer.frames.last_mut().map(|frame| &mut frame.image),
        Some((Layer::Pixel | Layer::Chunk, _)) => answer.image.as_mut(),
    };
    if let Some(image) = victim {
        let mut bytes = image.bytes().to_vec();
        bytes[usize::from(image.depth() / 8) * 3] ^= 0x80;
        *image = Image::new(image.width(), image.height(), image.depth(), bytes).expect("the size is the same");
    }
    Ok(answer)
}
