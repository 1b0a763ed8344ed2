//! Wrong CRCs. A new CRC would bless damaged data, so we first ask the old one whether it can point at the damage, and
//! look for a sound copy of the chunk. What is still in doubt at the end is listed as unverified.

use super::{
    crc::{self, MOST_GUESSES_TO_CONFIRM},
    edits::{Edits, count},
    found::{FoundChunk, Integrity},
};
use crate::{ChunkType, chunks::Kind, datastream::framing};
use std::collections::HashSet;

/// A CRC that is wrong for another reason points at some byte by chance. Up to this many guesses, the chance is under
/// one in 10,000, and the byte is worth correcting.
const MOST_GUESSES_TO_CORRECT: u64 = crc::VALUES / 10_000;

/// The one byte whose change would explain a chunk's CRC.
#[derive(Debug, PartialEq)]
struct Damage {
    /// An index into the type and the data, taken together.
    index: usize,
    flipped: u8,
}

fn locate(kind: ChunkType, data: &[u8], stored_crc: u32) -> Option<Damage> {
    let mut difference = stored_crc ^ framing::crc(kind, data);
    // A CRC that was never filled in, or that is itself wrong in one byte, points at nothing in the data.
    if stored_crc == 0 || difference.to_be_bytes().iter().filter(|&&byte| byte != 0).count() <= 1 {
        return None;
    }
    // A CRC is linear, so the difference is the CRC of the damage alone. Run the register backwards a byte at a time:
    // at the damaged byte it holds nothing but the flipped bits.
    for index in (0..4 + data.len()).rev() {
        difference = crc::step_back(difference);
        if let Ok(flipped) = u8::try_from(difference) {
            return Some(Damage { index, flipped });
        }
    }
    None
}

/// Corrects each chunk's damaged byte, where its CRC points at one. In image and frame data the stream's own checksum
/// will tell, and the byte is corrected only `in_streams`.
pub(super) fn correct(chunks: &mut [FoundChunk], in_streams: bool, edits: &mut Edits) {
    for chunk in chunks {
        let Integrity::WrongCrc(stored_crc) = chunk.integrity else { continue };
        let Some(Damage { index, flipped }) = locate(chunk.kind, &chunk.data, stored_crc) else { continue };
        match index.checked_sub(4) {
            None => correct_type(chunk, Damage { index, flipped }, edits),
            Some(_) if chunk.kind.holds_pixels() && !in_streams => {}
            Some(index) => correct_data(chunk, index, flipped, edits),
        }
    }
}

fn correct_type(chunk: &mut FoundChunk, damage: Damage, edits: &mut Edits) {
    let damaged = chunk.kind;
    chunk.kind.0[damage.index] ^= damage.flipped;
    chunk.integrity = Integrity::Confirmed;
    edits.note_about(chunk, format_args!("corrected the type {damaged} to {}, which its CRC confirms", chunk.kind));
}

fn correct_data(chunk: &mut FoundChunk, index: usize, flipped: u8, edits: &mut Edits) {
    let guesses_a_byte = if flipped.is_power_of_two() { 8 } else { 255 };
    let guesses = guesses_a_byte * chunk.data.len() as u64;
    let (integrity, evidence) = match guesses {
        _ if chunk.kind.holds_pixels() => (Integrity::Corrected, "confirms"),
        ..=MOST_GUESSES_TO_CONFIRM => (Integrity::Confirmed, "confirms"),
        _ if guesses <= MOST_GUESSES_TO_CORRECT => (Integrity::Corrected, "points at"),
        _ => return,
    };
    let damaged = chunk.data[index];
    chunk.data[index] ^= flipped;
    chunk.integrity = integrity;
    let change = format!("from {damaged} to {}, which its CRC {evidence}", chunk.data[index]);
    edits.note_about(chunk, format_args!("corrected byte {index} of {} {change}", chunk.kind));
}

/// Drops the bytes that make no chunk.
pub(super) fn drop_unreadable(chunks: &mut Vec<FoundChunk>, edits: &mut Edits) {
    let mut is_before_image = true;
    chunks.retain(|chunk| {
        if !chunk.is_unreadable() {
            is_before_image &= chunk.kind != ChunkType::IDAT;
            return true;
        }
        let size = if chunk.integrity == Integrity::Unreadable { chunk.data.len() } else { chunk.size() };
        let bytes = count(size as u64, "byte");
        if chunk.kind.is_letters() {
            let change = format!("dropped {bytes} from {} on, which is cut short or damaged", chunk.kind);
            edits.note_about(chunk, change);
        } else {
            edits.note(format!("dropped {bytes} in which no chunk can be made out"));
        }
        // Further on, only rows and frames bear on the picture, and their own steps notice a loss.
        if is_before_image {
            let doubt = format!("{bytes} before the image data are lost, and may have held a chunk that sets them");
            edits.unverified.push(format!("the picture's colours, transparency and orientation: {doubt}"));
        }
        false
    });
}

/// Drops each damaged chunk of which the file has a sound copy: one of its type if only one is allowed, and otherwise
/// one with its data or its CRC.
pub(super) fn prefer_sound_copies(chunks: &mut Vec<FoundChunk>, edits: &mut Edits) {
    if chunks.iter().all(FoundChunk::is_confirmed) {
        return;
    }
    let crc_of = |chunk: &FoundChunk| framing::crc(chunk.kind, &chunk.data);
    // Two pieces of one stream may well be equal.
    let sound = chunks.iter().filter(|chunk| chunk.is_confirmed() && chunk.kind != ChunkType::IDAT);
    let sound_crcs: HashSet<_> = sound.map(|chunk| (chunk.kind, crc_of(chunk))).collect();
    let sound_kinds: HashSet<_> = sound_crcs.iter().map(|&(kind, _)| kind).collect();
    chunks.retain(|chunk| {
        let is_single = Kind::of(chunk.kind).is_some_and(|kind| kind.once.is_some());
        let has_copy_with = |crc| sound_crcs.contains(&(chunk.kind, crc));
        let has_sound_copy = match chunk.integrity {
            Integrity::Confirmed => false,
            _ if is_single => sound_kinds.contains(&chunk.kind),
            Integrity::WrongCrc(stored_crc) if has_copy_with(stored_crc) => true,
            _ => has_copy_with(crc_of(chunk)),
        };
        if has_sound_copy {
            edits.note(format!("dropped a damaged {}: the file has a sound one", chunk.kind));
        }
        !has_sound_copy
    });
}

/// Why no checksum confirms the chunk, if none does.
pub(super) fn doubt_about(chunk: &FoundChunk) -> Option<String> {
    let reason = match chunk.integrity {
        Integrity::Confirmed => return None,
        Integrity::Corrected => "in a chunk this long, the corrected byte may fit the CRC by chance",
        Integrity::WrongCrc(_) | Integrity::Unreadable => "the chunk fails its CRC, so they may be damaged",
        Integrity::NoCrc => "the file ends before the end of the chunk's CRC",
    };
    Some(format!("the values in {}: {reason}", chunk.kind))
}

/// Lists the chunks of the result that get a new CRC although nothing has confirmed them.
pub(super) fn list_unconfirmed(chunks: &[FoundChunk], edits: &mut Edits) {
    for chunk in chunks {
        let Some(doubt) = doubt_about(chunk) else { continue };
        edits.unverified.push(doubt);
        if chunk.integrity != Integrity::Corrected {
            edits.note_about(chunk, format_args!("recomputed the CRC of {}", chunk.kind));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::StoredChunk;

    #[test]
    fn any_damage_to_one_byte_is_found() {
        let sound = StoredChunk::new(ChunkType::PLTE, (0..30).collect());
        for index in 0..34 {
            for flipped in 1..=255 {
                let mut chunk = sound.clone();
                *chunk.kind.0.iter_mut().chain(&mut chunk.data).nth(index).unwrap() ^= flipped;
                assert_eq!(locate(chunk.kind, &chunk.data, chunk.crc), Some(Damage { index, flipped }));
            }
        }
    }

    #[test]
    fn a_crc_that_is_wrong_by_itself_points_at_nothing() {
        let sound = StoredChunk::new(ChunkType::PLTE, (0..30).collect());
        for crc in [0, sound.crc ^ 1, sound.crc ^ 0xff00_0000, !sound.crc, sound.crc.swap_bytes()] {
            assert_eq!(locate(sound.kind, &sound.data, crc), None);
        }
    }
}
