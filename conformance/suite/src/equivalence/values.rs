//! What a file's chunks say, in terms that don't depend on its format.

use super::{Range, widen};
use pngcert_codec::{
    ChunkType, Edition,
    chunks::{Background, Chunk, ColourType},
};

/// The value of the first chunk of one type.
macro_rules! value_in {
    ($chunks:expr, $variant:ident) => {
        $chunks.iter().find_map(|chunk| match chunk {
            pngcert_codec::chunks::Chunk::$variant(value) => Some(value),
            _ => None,
        })
    };
}
pub(crate) use value_in;

pub fn is_defined(kind: ChunkType, edition: Edition) -> bool {
    Chunk::first_edition(kind).is_some_and(|first| first <= edition)
}

pub fn is_text(kind: ChunkType) -> bool {
    matches!(&kind.0, b"tEXt" | b"zTXt" | b"iTXt")
}

/// The depth of a colour sample, which for an index is the palette's.
pub fn sample_depth(chunks: &[Chunk]) -> u8 {
    match value_in!(chunks, Header) {
        Some(header) if header.colour_type != ColourType::Indexed => header.bit_depth,
        _ => 8,
    }
}

/// #11sBIT: the depths of red, green and blue, and of alpha if there is such a channel.
pub fn significant_bits(chunks: &[Chunk]) -> Option<Vec<u8>> {
    Some(match value_in!(chunks, SignificantBits)?.bits[..] {
        [grey] => vec![grey; 3],
        [grey, alpha] => vec![grey, grey, grey, alpha],
        ref by_channel => by_channel.to_vec(),
    })
}

/// #11bKGD: red, green and blue at 16 bits.
pub fn background(chunks: &[Chunk]) -> Option<[u16; 3]> {
    let depth = sample_depth(chunks);
    let samples = match value_in!(chunks, Background)? {
        Background::Index(index) => value_in!(chunks, Palette)?.entries.get(usize::from(*index))?.map(u16::from),
        Background::Colour(samples) => rgb(samples),
    };
    Some(samples.map(|sample| widen(sample & Range::of_depth(depth).0, depth)))
}

/// From a grey level, or from all three.
pub fn rgb(samples: &[u16]) -> [u16; 3] {
    std::array::from_fn(|channel| samples.get(channel).or(samples.first()).copied().unwrap_or_default())
}
