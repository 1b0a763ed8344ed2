use crate::decoder::cases::{Suite, in_passes};
use pngcert_codec::Rule;
use pngcert_forge::{
    Format, Picture, Plan,
    deflate::{Block, Packing},
};

pub fn add(suite: &mut Suite) {
    let mut formats = Format::ALL.into_iter().cycle();
    let mut add = |rule, reason, sizes: &mut dyn Iterator<Item = (usize, usize)>| {
        let mut group = suite.group(rule, reason);
        for ((width, height), format) in sizes.zip(&mut formats) {
            group.valid(
                format_args!("{width}x{height}-{format}"),
                Plan::noise(format, width, height).filters(&[2, 4, 3, 1]).interlaced(true).file(),
            );
        }
    };
    let square = |sides: std::ops::RangeInclusive<usize>| {
        sides.clone().flat_map(move |width| sides.clone().map(move |height| (width, height)))
    };
    add(
        Rule::InterlaceEmptyPass,
        "Every size up to 5x5: each set of passes that can be empty, in width, in height or in both.",
        &mut square(1..=5),
    );
    add(
        Rule::InterlaceAdam7,
        "Every remainder of width and height by 8, with filters that look up into what must not be the last pass.",
        &mut square(9..=16),
    );
    merging(suite);
}

fn merging(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::InterlaceAdam7,
        "Passes of several words and a tail each, for a decoder that merges them by mask or with a loop for each size.",
    );
    let packed = [Format::GREY1, Format::GREY2, Format::INDEX4];
    for format in packed.into_iter().chain([Format::INDEX8, Format::GREY16, Format::RGB8, Format::GREYA16]) {
        group.valid(format_args!("267x9-{format}"), in_passes(Picture::noise(format, 267, 9, 0)).file());
    }
    for format in [Format::RGB16, Format::RGBA16] {
        group.valid(format_args!("139x9-{format}"), in_passes(Picture::noise(format, 139, 9, 0)).file());
    }
    let mut group = suite.group(Rule::InterlaceAdam7, "The sixth pass has the last column, in the widest pixels.");
    for (format, width) in [(Format::RGBA8, 12), (Format::RGBA16, 14)] {
        group.valid(format_args!("{width}x5-{format}"), in_passes(Picture::noise(format, width, 5, 0)).file());
    }
    let mut group = suite.group(
        Rule::InterlaceAdam7,
        "One stored block spans all passes, and holds up to four times as much as the image would without them.",
    );
    for (format, width, height) in [(Format::GREY1, 8, 1), (Format::RGB8, 13, 11)] {
        let plan = in_passes(Picture::noise(format, width, height, 0)).packing(Packing::of([(Block::Stored, 999)]));
        group.valid(format_args!("{width}x{height}-{format}-stored"), plan.file());
    }
}
