//! Aims at decoders that keep buffers and an inflater from one frame to the next.

use super::{at, noise, start};
use crate::decoder::cases::Suite;
use pngcert_codec::Rule;
use pngcert_forge::{
    Format, Picture, Plan,
    animation::{Animation, CLEAR, KEEP, OVER, RESTORE, SOURCE},
    deflate::{Block, Matching, Packing},
};
use pngcert_protocol::Placement;

pub fn add(suite: &mut Suite) {
    let mut group = suite
        .group(Rule::FdatFormats, "Frames larger than a window between tiny ones, at offsets past what a byte holds.");
    for (name, interlaced) in [("large-and-tiny", false), ("large-and-tiny-interlaced", true)] {
        let plan = Plan::from(Picture::pattern(Format::GREY8, 263, 261)).filters(&[2, 4, 3]).interlaced(interlaced);
        let mut animation = Animation::shown(plan, KEEP, SOURCE);
        for (width, height, x, y) in [(2, 3, 260, 257), (259, 200, 3, 1), (1, 1, 256, 0)] {
            animation = animation.frame(Picture::pattern(Format::GREY8, width, height), at(x, y));
        }
        group.valid(name, animation.file(0));
    }

    let packings = [
        Packing { window: 0, ..Packing::of([(Block::Fixed, usize::MAX)]) },
        Packing { matching: Matching::Farthest, ..Packing::of([(Block::DYNAMIC, usize::MAX)]) },
        Packing::of([(Block::Fixed, usize::MAX)]),
        Packing { window: 1, padding: 0xff, ..Packing::of([(Block::Stored, 99), (Block::DYNAMIC, 400)]) },
    ];
    let picture = |width| Picture::pattern(Format::RGB8, width, 20);
    let mut animation = Animation::shown(Plan::from(picture(40)).packing(packings[0].clone()), KEEP, SOURCE);
    for (width, packing) in [(36, 1), (37, 2), (38, 3), (39, 0)] {
        let plan = animation.plan_for(picture(width)).packing(packings[packing].clone());
        animation = animation.frame_around(&plan, at(1, 0), &plan.stream(), []);
    }
    let reason = "Each frame has another window and other kinds of block than the one before it.";
    suite.group(Rule::FdatFormats, reason).valid("own-compression", animation.file(0));

    let cut_out = |width, height, seed| Picture::noise(Format::RGB8, width, height, seed).transparent();
    let plan = Plan::from(cut_out(19, 13, 0)).interlaced(true);
    let key = plan.picture.transparency.clone().unwrap_or_default();
    let mut animation = Animation::shown(plan, KEEP, SOURCE);
    for (x, dispose) in [(1, RESTORE), (2, CLEAR), (3, KEEP)] {
        // Each frame has a clear diagonal.
        let mut picture = noise(11, 9, x.into());
        for y in 0..9 {
            picture = picture.with_pixel(y + 1, y, &key);
        }
        animation = animation.frame(picture, Placement::new(2 * x, x, dispose, OVER));
    }
    let reason = "Interlaced frames are blended and disposed of, for a decoder that draws each pass onto the canvas.";
    suite.group(Rule::FctlBlend, reason).valid("interlaced", animation.file(0));

    shapes(suite);

    let plan = start().plan_for(noise(4, 3, 1));
    let padded = Packing::of(std::iter::repeat_n((Block::Stored, 0), 7000).chain([(Block::Fixed, usize::MAX)]));
    let stream = plan.clone().packing(padded).compress(&plan.data());
    let reason = "An fdAT far larger than its frame, of 32 KiB with its sequence number, and then the rest.";
    let file = start().frame_around(&plan, at(2, 2), &stream, [32764]).frame(noise(2, 2, 2), at(0, 0)).file(0);
    suite.group(Rule::FdatSplit, reason).valid("larger-than-frame", file);

    let twin =
        Animation::hidden(noise(9, 7, 0)).frame(noise(9, 7, 1), at(0, 0)).frame(noise(2, 2, 2), at(0, 0)).file(0);
    let file = twin.changed(|file| _ = file.chunks.remove(twin.positions(b"fcTL")[0])).patched(b"acTL", 3, &[1]);
    suite
        .group(Rule::FdatNeedsFctl, "Frame data before any fcTL, when a decoder has no frame to fall back on.")
        .twin(&twin)
        .broken("before-the-first", file.renumbered().good_for(0));
}

fn shapes(suite: &mut Suite) {
    let picture = |width, height, seed| Picture::noise(Format::RGBA8, width, height, seed);
    let frames = [
        (9, 2, 1, CLEAR),
        (9, 2, 3, RESTORE),
        (9, 2, 5, KEEP),
        (9, 7, 0, RESTORE),
        (1, 1, 0, KEEP),
        (9, 7, 0, CLEAR),
        (1, 1, 6, KEEP),
    ];
    let mut animation = Animation::shown(picture(9, 7, 0), KEEP, SOURCE);
    for (seed, (width, height, y, dispose)) in (1..).zip(frames) {
        animation = animation.frame(picture(width, height, seed), Placement::new(0, y, dispose, SOURCE));
    }
    let reason = "Frames as wide as the canvas, which a decoder may copy, clear or restore in one move.";
    suite.group(Rule::FctlDispose, reason).valid("full-width", animation.file(0));

    let mut group = suite.group(
        Rule::FctlBlend,
        "Long runs of opaque and of clear pixels, some with one of the other kind, for blending by the vector.",
    );
    for format in [Format::RGBA8, Format::RGBA16] {
        let masked = |width, seed, is_opaque: fn(usize, usize) -> bool| {
            let noise = Picture::noise(format, width, 2, seed).samples;
            Picture::from_fn(format, width, 2, |x, y, channel| match channel {
                3 => usize::from(is_opaque(x, y)) * 65535,
                _ => noise[4 * (y * width + x) + channel].into(),
            })
        };
        // Runs of 32 take turns, the other way round in the second row, where two pixels break theirs.
        let runs = masked(67, 1, |x, y| (x / 32 % 2 == y) != (y == 1 && matches!(x, 15 | 48)));
        let animation = Animation::shown(masked(70, 0, |_, _| true), KEEP, SOURCE)
            .frame(runs, Placement::new(1, 0, CLEAR, OVER))
            .frame(masked(1, 2, |_, _| true), at(0, 0));
        group.valid(format_args!("runs-{format}"), animation.file(0));
    }
}
