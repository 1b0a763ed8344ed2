//! Apple's iDOT. It is ancillary, so the image is owed whatever it says.

use crate::decoder::cases::Suite;
use pngcert_codec::Rule::IdotOffsets;
use pngcert_forge::{
    Chunk, File, Format, Plan,
    chunks::{be32, text},
    deflate::{Block, Packing},
};

const HALF_HEIGHT: u32 = 3;
/// The scanlines of half of the image.
const HALF_BYTES: usize = HALF_HEIGHT as usize * (1 + 7 * 4);
/// The zlib header, and a stored block with its own header.
const FIRST_PIECE: usize = 2 + 5 + HALF_BYTES;
/// From the start of an iDOT of two segments to the chunk after it, and to the one after that.
const FIRST_IDAT: u32 = 12 + 28;
const SECOND_IDAT: u32 = FIRST_IDAT + 12 + FIRST_PIECE as u32;

fn idot(first: u32, second: u32) -> Chunk {
    Chunk::new(b"iDOT", be32(&[2, 0, HALF_HEIGHT, first, HALF_HEIGHT, HALF_HEIGHT, second]))
}

pub fn add(suite: &mut Suite) {
    let plan = Plan::noise(Format::RGBA8, 7, 2 * HALF_HEIGHT as usize);
    let halves: File = plan.clone().packing(Packing::of([(Block::Stored, HALF_BYTES)])).file().split([FIRST_PIECE]);
    let sound = halves.with(idot(FIRST_IDAT, SECOND_IDAT));
    let mut group = suite.group(
        IdotOffsets,
        "An index of the two halves of the image, the same after an editor's changes, and with nonsense in it.",
    );
    group
        .valid("two-halves", sound.clone())
        .broken("recompressed", plan.file().with(sound.chunk(b"iDOT")))
        .broken("text-inserted", sound.with(text(b"Title", b"Between")))
        .broken("one-byte-off", halves.with(idot(FIRST_IDAT, SECOND_IDAT + 1)))
        .broken("at-itself", halves.with(idot(0, SECOND_IDAT)))
        .broken("at-iend", halves.with(idot(FIRST_IDAT, SECOND_IDAT + 12 + 5 + HALF_BYTES as u32 + 4)))
        .broken("past-the-end", halves.with(idot(FIRST_IDAT, u32::MAX)))
        .broken("after-idat", halves.after(b"IDAT", sound.chunk(b"iDOT")))
        .broken("count-ffffffff", sound.patched(b"iDOT", 0, &[0xff; 4]))
        .broken("empty", sound.resized(b"iDOT", 0));
}
