//! The order of fcTL and fdAT, and their numbers.

use super::{at, noise, start, three_frames};
use crate::decoder::cases::{Duty, Suite};
use pngcert_codec::Rule::*;
use pngcert_forge::{Chunk, File, animation::Animation};

/// The file with these sequence numbers, in file order.
fn numbered(file: &File, numbers: [u32; 6]) -> File {
    file.changed(|file| {
        let chunks = file.chunks.iter_mut().filter(|chunk| matches!(&chunk.kind, b"fcTL" | b"fdAT"));
        for (chunk, number) in chunks.zip(numbers) {
            chunk.put(0, &number.to_be_bytes());
        }
    })
}

pub fn add(suite: &mut Suite) {
    let file = three_frames();
    let mut group = suite.group(
        FctlSequence,
        "The sequence starts late, or skips, repeats or restarts at an fcTL, or two frames change places.",
    );
    group.valid("in-order", file.clone());
    for (name, numbers, good) in [
        ("starts-at-1", [1, 2, 3, 4, 5, 6], 0),
        ("gap", [0, 2, 3, 4, 5, 6], 1),
        ("repeat", [0, 1, 2, 3, 3, 4], 2),
        ("restart", [0, 1, 2, 3, 0, 1], 2),
        ("top-bit", [0, 1, 2, 3, (1 << 31) + 4, 5], 2),
    ] {
        group.broken(name, numbered(&file, numbers).good_for(good));
    }
    group.broken("frames-swapped", file.changed(|file| file.chunks[4..9].rotate_left(3)).good_for(1));

    let mut group = suite.group(FdatSequence, "The sequence skips or repeats at an fdAT, or two chunks change places.");
    group.valid("in-order", file.clone());
    for (name, numbers, good) in [
        ("gap", [0, 1, 3, 4, 5, 6], 1),
        ("repeat", [0, 1, 2, 2, 3, 4], 1),
        ("own-sequence", [0, 1, 0, 1, 2, 2], 1),
        ("last", [0, 1, 2, 3, 4, 6], 2),
    ] {
        group.broken(name, numbered(&file, numbers).good_for(good));
    }
    group.broken("chunks-swapped", file.changed(|file| file.chunks.swap(5, 6)).good_for(1));
    group.broken("before-its-fctl", file.changed(|file| file.chunks.swap(7, 8)).good_for(2));

    let two = start().frame(noise(9, 7, 1), at(0, 0)).file(0);
    let mut group = suite.group(FctlOrder, "The second frame's fcTL comes before IDAT too.");
    group
        .valid("one-before-idat", two.clone())
        .broken("two-before-idat", two.changed(|file| file.chunks.swap(3, 4)).good_for(1));
    let hidden = Animation::hidden(noise(9, 7, 0)).frame(noise(9, 7, 1), at(0, 0)).file(0);
    let mut group = suite.group(FdatOrder, "A whole frame comes before IDAT.");
    group
        .valid("after-idat", hidden.clone())
        .broken("before-idat", hidden.changed(|file| file.chunks[2..5].rotate_left(1)).good_for(1));

    let without = |range: std::ops::Range<usize>| file.changed(|file| _ = file.chunks.drain(range)).renumbered();
    let mut group = suite.group(FctlNeedsData, "A middle frame, or the last, has no fdAT.");
    group
        .valid("present", file.clone())
        .broken("middle", without(5..7).good_for(1))
        .broken("last", without(8..9).good_for(2));
    let mut group = suite.group(FdatNeedsFctl, "Frame data follows IDAT with no fcTL between them.");
    group.valid("present", file.clone()).broken("absent", without(4..5).patched(b"acTL", 3, &[2]).good_for(1));

    let plan = start().plan_for(noise(4, 3, 1));
    let with_empty = start().frame_around(&plan, at(2, 2), &plan.stream(), [0]).file(0);
    let mut group = suite.group(FdatLength, "An fdAT with a sequence number and no data, and shorter ones.");
    group
        .valid(4, with_empty.clone())
        .broken(3, with_empty.resized(b"fdAT", 3).good_for(1))
        .broken(0, with_empty.resized(b"fdAT", 0).good_for(1));
    damage(suite);
}

/// Faults of the datastream that fall among the frames, or that could be taken for another.
fn damage(suite: &mut Suite) {
    let file = three_frames();
    let between = |kind| file.inserted(7, Chunk::new(kind, [1, 2, 3]));
    suite
        .group(
            ChunkUnknownCritical,
            "An unknown critical chunk between two frames ends at least the animation, and one before IDAT ends all.",
        )
        .twin(&between(b"ruLe"))
        .broken("between-frames", between(b"RULE").good_for(2))
        .twin(&file)
        .broken("animated-before-idat", file.before(b"IDAT", Chunk::new(b"RULE", [1, 2, 3])).good_for(0));
    suite
        .group(ChunkPrivateCritical, "A private critical chunk between two frames ends at least the animation.")
        .twin(&between(b"ruLe"))
        .broken("between-frames", between(b"RuLE").good_for(2));

    let mut group = suite.group(ChunkCrc, "One wrong bit in the CRC of each animation chunk.");
    group.twin(&file);
    for (name, index, good) in [("actl", 1, 0), ("fctl", 4, 1), ("fdat", 6, 1)] {
        group.broken(name, file.changed(|file| file.chunks[index].crc_flips = 1).good_for(good));
    }
    suite
        .group(ChunkComplete, "The file ends within a frame.")
        .twin(&file)
        .broken("fdat-data", file.cut_in(b"fdAT", 20).good_for(0))
        .owes(Duty::Nothing);
    suite
        .group(IendRequired, "The file stops between two frames, so acTL's count is not to blame.")
        .twin(&file)
        .broken("between-frames", file.changed(|file| file.chunks.truncate(7)).good_for(2))
        .owes(Duty::Nothing);

    let two = start().frame(noise(4, 3, 1), at(2, 2)).file(0);
    suite
        .group(FctlOrder, "A smaller frame's fcTL comes before IDAT too. Only the first describes the static image.")
        .twin(&two)
        .broken("smaller-before-idat", two.changed(|file| file.chunks.swap(3, 4)).good_for(1));
}
