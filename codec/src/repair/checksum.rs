//! Wrong CRCs. A new CRC would bless damaged data, so we first ask the old one whether it can point at the damage.

use super::edits::Edits;
use crate::{ChunkType, StoredChunk, datastream::framing::crc};

/// #5CRC-algorithm, with the lowest power in the highest bit.
const POLYNOMIAL: u32 = 0xedb8_8320;
/// A CRC that is wrong for another reason points at some bit by chance. Up to this many bytes of data, the chance is
/// under one in 10,000; and likewise for a whole byte.
const MOST_FOR_A_BIT: usize = 50_000;
const MOST_FOR_A_BYTE: usize = 1_600;

/// The one byte whose change would explain a chunk's CRC.
#[derive(Debug, PartialEq)]
struct Damage {
    /// An index into the type and the data, taken together.
    index: usize,
    flipped: u8,
}

fn locate(chunk: &StoredChunk) -> Option<Damage> {
    let mut difference = chunk.crc ^ crc(chunk.kind, &chunk.data);
    // A CRC that was never filled in, or that is itself wrong in one byte, says nothing about the data.
    if chunk.crc == 0 || difference.to_be_bytes().iter().filter(|&&byte| byte != 0).count() <= 1 {
        return None;
    }
    // A CRC is linear, so the difference is the CRC of the damage alone. Run the register backwards a byte at a time:
    // at the damaged byte it holds nothing but the flipped bits.
    for index in (0..4 + chunk.data.len()).rev() {
        for _ in 0..8 {
            difference = if difference >> 31 == 1 { ((difference ^ POLYNOMIAL) << 1) | 1 } else { difference << 1 };
        }
        if let Ok(flipped) = u8::try_from(difference) {
            return Some(Damage { index, flipped });
        }
    }
    None
}

fn holds_pixels(kind: ChunkType) -> bool {
    matches!(kind, ChunkType::IDAT | ChunkType::FDAT)
}

/// Corrects a chunk's damaged byte, where its CRC leaves no real doubt. In image and frame data the stream's own
/// checksum will tell, and the byte is corrected only `in_streams`.
fn correct(chunk: &mut StoredChunk, in_streams: bool, edits: &mut Edits) -> bool {
    let Some(Damage { index, flipped }) = locate(chunk) else { return false };
    let Some(index) = index.checked_sub(4) else {
        let damaged = chunk.kind;
        chunk.kind.0[index] ^= flipped;
        edits.note(format!("corrected the type {damaged} to {}, which its CRC confirms", chunk.kind));
        return true;
    };
    let most = if flipped.is_power_of_two() { MOST_FOR_A_BIT } else { MOST_FOR_A_BYTE };
    let is_sure = if holds_pixels(chunk.kind) { in_streams } else { chunk.data.len() <= most };
    if is_sure {
        let damaged = chunk.data[index];
        chunk.data[index] ^= flipped;
        let change = format!("from {damaged} to {}, which its CRC confirms", chunk.data[index]);
        edits.note(format!("corrected byte {index} of {} {change}", chunk.kind));
    }
    is_sure
}

/// What the CRCs leave in doubt.
#[derive(Clone, Copy, Default)]
pub(super) struct Doubts {
    /// IHDR or an fcTL had a CRC that nothing explains, so a surplus of data may be rows that it no longer counts.
    pub size: bool,
    /// Image or frame data had a wrong CRC, so only a right Adler-32 shows that it is sound.
    pub data: bool,
}

/// Gives every chunk its right CRC.
pub(super) fn mend<'a>(
    chunks: impl Iterator<Item = &'a mut StoredChunk>,
    in_streams: bool,
    edits: &mut Edits,
) -> Doubts {
    let mut doubts = Doubts::default();
    for chunk in chunks.filter(|chunk| !chunk.has_right_crc()) {
        doubts.data |= holds_pixels(chunk.kind);
        if correct(chunk, in_streams, edits) {
            continue;
        }
        chunk.crc = crc(chunk.kind, &chunk.data);
        doubts.size |= matches!(&chunk.kind.0, b"IHDR" | b"fcTL");
        let caveat = match &chunk.kind.0 {
            b"PLTE" | b"tRNS" | b"fcTL" => "; nothing else vouches for its values, so look at the image",
            _ => "",
        };
        edits.note(format!("recomputed the CRC of {}{caveat}", chunk.kind));
    }
    doubts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_damage_to_one_byte_is_found() {
        let sound = StoredChunk::new(ChunkType::PLTE, (0..30).collect());
        for index in 0..34 {
            for flipped in 1..=255 {
                let mut chunk = sound.clone();
                *chunk.kind.0.iter_mut().chain(&mut chunk.data).nth(index).unwrap() ^= flipped;
                assert_eq!(locate(&chunk), Some(Damage { index, flipped }));
            }
        }
    }

    #[test]
    fn a_crc_that_is_wrong_by_itself_points_at_nothing() {
        let sound = StoredChunk::new(ChunkType::PLTE, (0..30).collect());
        for crc in [0, sound.crc ^ 1, sound.crc ^ 0xff00_0000, !sound.crc, sound.crc.swap_bytes()] {
            assert_eq!(locate(&StoredChunk { crc, ..sound.clone() }), None);
        }
    }
}
