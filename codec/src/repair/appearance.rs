//! The ancillary chunks that viewers act on. They ignore one that is damaged or misplaced, or some do and some don't,
//! so to mend, move or drop one can change the picture on the screen.

use super::found::FoundChunk;

/// What a viewer takes from the chunk, if anything.
pub(super) fn governed_by(chunk: &FoundChunk) -> Option<&'static str> {
    match &chunk.kind.0 {
        b"tRNS" => Some("the transparency"),
        b"gAMA" | b"cHRM" | b"sRGB" | b"iCCP" | b"cICP" | b"mDCV" | b"cLLI" => Some("the colours"),
        b"bKGD" => Some("the background"),
        b"acTL" | b"fcTL" => Some("the animation"),
        b"pHYs" if chunk.integer(0) != chunk.integer(4) => Some("the shape of the pixels"),
        b"eXIf" if turns_picture(&chunk.data) => Some("the orientation, by which browsers turn or mirror the picture"),
        _ => None,
    }
}

fn turns_picture(exif: &[u8]) -> bool {
    // 1 is upright, and the other seven values are the turns and mirrorings.
    matches!(orientation(exif.strip_prefix(b"Exif\0\0").unwrap_or(exif)), Some(2..=8))
}

/// The Orientation tag in the first directory of a TIFF structure.
fn orientation(tiff: &[u8]) -> Option<usize> {
    const ORIENTATION: usize = 0x0112;
    const ENTRY_BYTES: usize = 12;
    let number = |offset: usize, size: usize| {
        let bytes = tiff.get(offset..)?.get(..size)?.iter();
        let append = |number: usize, &byte: &u8| (number << 8) | usize::from(byte);
        Some(if tiff.starts_with(b"MM") { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    };
    let directory = number(4, 4)?;
    let mut entries = (0..number(directory, 2)?).map(|index| directory + 2 + ENTRY_BYTES * index);
    let entry = entries.find(|&entry| number(entry, 2) == Some(ORIENTATION))?;
    number(entry + 8, 2)
}
