//! The data of frames.

use super::{at, noise, start};
use crate::decoder::cases::{Duty, Suite, laced};
use pngcert_codec::Rule::*;
use pngcert_forge::{
    Chunk, Format, Picture, Plan,
    animation::{Animation, KEEP, SOURCE},
    chunks::*,
    deflate::{Block, Packing, Stream},
};

pub fn add(suite: &mut Suite) {
    let mut group = suite.group(
        FdatFormats,
        "Frames narrower than the image, at odd offsets and with filters that look up, in each format.",
    );
    for (format, interlaced) in Format::ALL.into_iter().flat_map(|format| [(format, false), (format, true)]) {
        let plan = Plan::noise(format, 11, 9).filters(&[4, 2, 3]).interlaced(interlaced);
        let mut animation = Animation::shown(plan, KEEP, SOURCE);
        for (width, height, x, y) in [(5, 6, 3, 1), (1, 1, 10, 8), (11, 9, 0, 0)] {
            animation = animation.frame(Picture::noise(format, width, height, 1), at(x, y));
        }
        group.valid(format_args!("{format}{}", laced(interlaced)), animation.file(0));
    }

    let mut group = suite.group(
        ActlDefaultImage,
        "The static image is the first frame, or is no frame and must not show through the first.",
    );
    group.valid("shown", start().frame(noise(4, 3, 1), at(2, 2)).file(0));
    for (name, format) in [("hidden", Format::RGBA8), ("hidden-rgb8", Format::RGB8), ("hidden-index4", Format::INDEX4)]
    {
        let frame = |seed| Picture::noise(format, 4, 3, seed);
        group.valid(
            name,
            Animation::hidden(Picture::noise(format, 9, 7, 0))
                .frame(frame(1), at(2, 2))
                .frame(frame(2), at(5, 0))
                .file(0),
        );
    }
    let indexed = Animation::shown(Picture::noise(Format::INDEX2, 9, 7, 0).transparent(), KEEP, SOURCE)
        .frame(Picture::noise(Format::INDEX2, 4, 3, 1), at(2, 2))
        .file(0);
    let mut group = suite
        .group(ActlDefaultImage, "acTL and the first fcTL may precede the palette, which the frame still has to use.");
    group.valid("control-before-plte", indexed.with_control_first());
    let mut many = start();
    for index in 1..300 {
        many = many.frame(noise(1, 1, index.into()), at(index % 9, index % 7));
    }
    suite.group(ActlDefaultImage, "More frames than a byte counts.").valid("300-frames", many.file(0));
    splits(suite);
    amounts(suite);
}

fn splits(suite: &mut Suite) {
    let plan = start().plan_for(noise(4, 3, 1));
    let stream = plan.stream();
    let split = |sizes: &[usize]| {
        start().frame_around(&plan, at(2, 2), &stream, sizes.to_vec()).frame(noise(2, 2, 2), at(0, 0)).file(0)
    };
    let mut group = suite.group(
        FdatSplit,
        "A frame's stream cut in its header, in its Adler-32, into single bytes, and around empty chunks.",
    );
    for (name, sizes) in [
        ("in-header", vec![1]),
        ("in-adler", vec![stream.len() - 2]),
        ("bytes", vec![1; stream.len() - 1]),
        ("empty-first", vec![0, 0]),
        ("empty-middle", vec![9, 0]),
        ("empty-last", vec![stream.len(), 0]),
    ] {
        group.valid(name, split(&sizes));
    }
    let mut group = suite.group(FdatSplit, "Unlike IDAT chunks, those of an animation may have others between them.");
    for (name, index) in [("text-after-idat", 4), ("text-after-fctl", 5), ("text-between-fdats", 6)] {
        group.valid(name, split(&[9]).inserted(index, text(b"Title", b"Between")));
    }
    group.valid("unknown-between-fdats", split(&[9]).inserted(6, Chunk::new(b"ruLe", [1, 2, 3])));

    let canvas = Animation::shown(Picture::pattern(Format::RGB8, 150, 150), KEEP, SOURCE);
    let big = canvas.plan_for(noise(149, 148, 1)).packing(Packing::of([(Block::Stored, usize::MAX)]));
    let mut group = suite.group(FdatSplit, "One fdAT larger than a decoder's buffers.");
    group.valid("over-64-kib", canvas.frame_around(&big, at(1, 2), &big.stream(), []).file(0));
}

fn amounts(suite: &mut Suite) {
    let plan = start().plan_for(noise(4, 3, 1));
    let data = plan.data();
    let around =
        |stream: &Stream| start().frame_around(&plan, at(2, 2), stream, []).frame(noise(2, 2, 2), at(0, 0)).file(0);
    let holding = |data: &[u8]| around(&plan.compress(data)).good_for(1);
    let exact = around(&plan.compress(&data));
    let mut group = suite.group(FdatTooLittle, "A sound stream that holds a byte too few for its frame, or nothing.");
    group
        .valid("exact", exact.clone())
        .broken("byte", holding(&data[..data.len() - 1]))
        .owes(Duty::Nothing)
        .broken("all", holding(&[]))
        .owes(Duty::Nothing);
    let mut group = suite
        .group(FdatTooMuch, "A sound stream that holds a byte too many for its frame, or enough for the whole image.");
    group.valid("exact", exact.clone()).broken("byte", holding(&[&data[..], &[0]].concat())).owes(Duty::Nothing);
    group.broken("whole-image", holding(&[&data[..], &[0; 200]].concat())).owes(Duty::Nothing);
    let mut group = suite.group(FdatTrailingBytes, "A byte after a frame's Adler-32.");
    group.valid("none", exact.clone()).broken("one", around(&plan.compress(&data).followed_by(&[0])));
    let mut group = suite.group(FilterType, "A filter type of 5 in a frame.");
    group
        .twin(&exact)
        .broken("5-in-frame", holding(&plan.clone().filters(&[0, 5]).data()))
        .owes(Duty::ShouldStopAnimation);

    let indexed = |index| {
        let animation = Animation::shown(Picture::noise(Format::INDEX4, 9, 7, 0).with_entries(9), KEEP, SOURCE);
        animation
            .frame(Picture::noise(Format::INDEX4, 4, 3, 1).with_entries(9).with_pixel(3, 2, &[index]), at(2, 2))
            .file(0)
    };
    let mut group = suite
        .group(PlteIndexRange, "An index past the palette in a frame. A decoder may show black or stop the animation.");
    group.twin(&indexed(8)).broken("in-frame", indexed(9)).owes(Duty::Nothing);
}
