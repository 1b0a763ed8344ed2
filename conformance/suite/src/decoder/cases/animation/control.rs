//! The fields of acTL and fcTL.

use super::{at, noise, start, three_frames};
use crate::decoder::cases::{Duty, MAX, Suite, base, chunks::patterns::once};
use pngcert_codec::Rule::*;
use pngcert_forge::{Chunk, animation::Animation, chunks::be32};

pub fn add(suite: &mut Suite) {
    animation_control(suite);
    frame_control(suite);
}

fn animation_control(suite: &mut Suite) {
    let file = three_frames();
    let control = file.chunk(b"acTL");
    let bare = file.without(b"acTL");
    once(suite, ActlOnce, &file, b"acTL");
    let hidden = Animation::hidden(noise(9, 7, 0)).frame(noise(9, 7, 1), at(0, 0)).file(0);
    let mut group = suite.group(ActlOrder, "With acTL after IDAT the file is no animation.");
    group
        .valid("before-idat", hidden.clone())
        .broken("after-idat", hidden.changed(|file| file.chunks.swap(1, 2)).good_for(0));
    let mut group = suite.group(ActlLength, "The chunk at its length, and a byte to either side of it.");
    group
        .valid(8, file.clone())
        .broken(7, file.resized(b"acTL", 7).good_for(0))
        .broken(9, file.resized(b"acTL", 9).good_for(0));

    let declaring = |frames: u32| file.patched(b"acTL", 0, &frames.to_be_bytes());
    let mut group = suite.group(ActlFramesRange, "One frame, none, and more than an integer holds. The diagrams want an fdAT in every animation; the text doesn't.");
    group.valid("1-without-fdat", start().file(0)).owes(Duty::ShouldDecode).valid(1, hidden).twin(&file);
    group.broken(0, declaring(0).good_for(0)).broken("80000000", declaring(1 << 31).good_for(0));
    let mut group = suite.group(
        ActlFrameCount,
        "The count is right, one off, or the largest there is, which a decoder must not trust with memory.",
    );
    group
        .valid(3, file.clone())
        .broken(2, declaring(2).good_for(2))
        .broken(4, declaring(4))
        .broken("7fffffff", declaring(MAX as u32));
    group.twin(&base()).broken("no-fctl", base().with(Chunk::new(b"acTL", be32(&[1, 0]))));

    let playing = |plays| start().frame(noise(4, 3, 1), at(2, 2)).file(plays);
    let mut group = suite.group(ActlPlays, "For ever, once, and more often than 16 bits count.");
    group.valid_each(&[0, 1, 70000], playing);
    let mut group = suite.group(ActlPlaysRange, "The largest number of plays, and the next.");
    group.valid("7fffffff", playing(MAX as u32)).broken("80000000", playing(1 << 31).good_for(0));

    suite
        .group(ActlMissing, "Frames without acTL.")
        .valid("present", file.clone())
        .broken("absent", bare.clone().good_for(0));
    let mut group =
        suite.group(FctlBeforeActl, "acTL and the first fcTL in both orders. Neither is said to come first.");
    group.valid("actl-first", file).broken("fctl-first", bare.before(b"IDAT", control));
}

fn frame_control(suite: &mut Suite) {
    let file = three_frames();
    let patched = |frame: usize, offset: usize, bytes: &[u8]| {
        file.edit_nth(b"fcTL", frame, |chunk| chunk.put(offset, bytes)).good_for(frame)
    };
    let mut group = suite.group(FctlLength, "The chunk at its length, a byte to either side of it, and empty.");
    group.valid(26, file.clone());
    group.broken_each(&[25, 27, 0], |length| {
        file.edit_nth(b"fcTL", 1, |chunk| chunk.data.resize(length, 0)).good_for(1)
    });

    let mut group = suite.group(FctlSize, "The smallest frame, and frames without width or height.");
    let dot = start().frame(noise(1, 1, 1), at(8, 6)).file(0);
    group.valid("1x1", dot.clone());
    for (name, offset) in [("0x1", 4), ("1x0", 8)] {
        group.broken(name, dot.edit_nth(b"fcTL", 1, |chunk| chunk.put(offset, &[0; 4])).good_for(1));
    }

    let mut group = suite.group(
        FctlRegion,
        "A frame in the last corner, one pixel further, and so far that adding its size wraps around.",
    );
    group.valid("corner", file.clone());
    for (name, offset, value) in [
        ("x-past", 12, 6),
        ("y-past", 16, 5),
        ("x-wraps", 12, u32::MAX - 1),
        ("y-wraps", 16, u32::MAX),
        ("x-wraps-signed", 12, MAX as u32),
    ] {
        group.broken(name, patched(1, offset, &value.to_be_bytes()));
    }
    for (name, width, height) in [("too-wide", 10, 7), ("too-tall", 9, 8)] {
        group.broken(name, start().frame(noise(width, height, 1), at(0, 0)).file(0).good_for(1));
    }

    let mut group = suite.group(FctlDefaultRegion, "The static image's fcTL is smaller than the image, or is moved.");
    group.valid("whole", file.clone());
    for (name, offset, value) in [("narrower", 4, 8u32), ("shorter", 8, 6), ("x-1", 12, 1), ("y-1", 16, 1)] {
        group.broken(name, patched(0, offset, &value.to_be_bytes()));
    }

    for (rule, offset, last) in [(FctlDisposeRange, 24, 2), (FctlBlendRange, 25, 1)] {
        let placement = pngcert_protocol::Placement::new(
            1,
            2,
            if offset == 24 { last } else { 0 },
            if offset == 25 { last } else { 0 },
        );
        let mut group = suite.group(rule, "The last operation, and undefined ones in the first and a later frame.");
        group.valid(last, start().frame(noise(3, 2, 2), placement).file(0)).twin(&file);
        for (frame, value) in [(0, last + 1), (1, last + 1), (2, 255)] {
            group.broken(format_args!("{value}-in-frame-{}", frame + 1), patched(frame, offset, &[value]));
        }
    }

    let mut group = suite.group(FctlDelay, "Delays of nothing, with no denominator, and at both ends of two bytes.");
    for delay @ [numerator, denominator] in
        [[0, 1], [0, 0], [7, 0], [1, 3], [258, 1000], [65535, 65535], [40000, 1], [1, 65535]]
    {
        group.valid(
            format_args!("{numerator}-over-{denominator}"),
            start().delay([1, 4]).frame(noise(4, 3, 1), at(2, 2)).delay(delay).file(0),
        );
    }
}
