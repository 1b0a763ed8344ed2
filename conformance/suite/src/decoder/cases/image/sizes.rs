use crate::decoder::{cases::Suite, suite::Group};
use pngcert_codec::Rule;
use pngcert_forge::{Format, Picture, Plan};

fn add_pattern(group: &mut Group, format: Format, width: usize, height: usize, interlaced: bool) {
    let plan = Plan::from(Picture::pattern(format, width, height)).filters(&[4, 1, 3, 2, 0]).interlaced(interlaced);
    group.valid_plan(format_args!("{format}-{width}x{height}"), plan);
}

pub fn add(suite: &mut Suite) {
    let mut group =
        suite.group(Rule::ImageSize, "Each format at sizes that end inside a byte, a vector or an interlace tile.");
    for format in Format::ALL {
        for (width, height) in [(1, 1), (1, 9), (9, 1), (3, 2), (5, 7)] {
            let plan = Plan::noise(format, width, height).filters(&[4, 3, 1, 2, 0]);
            group.under("size/small").plain_and_interlaced(format_args!("{format}-{width}x{height}"), plan);
        }
    }
    let mut group = suite.group(Rule::ImageSize, "A row of packed pixels ends at each place within a byte.");
    for format in Format::those(|format| format.depth < 8) {
        let per_byte = usize::from(8 / format.depth);
        for width in 2 * per_byte..3 * per_byte {
            group
                .under("size/packed")
                .valid(format_args!("{format}-{width}"), Plan::noise(format, width, 3).filters(&[0, 1, 4]).file());
        }
    }
    let mut group =
        suite.group(Rule::ImageSize, "Rows just short of, at and past a whole number of vectors, under every filter.");
    for format in Format::STRIDES {
        for width in [15, 16, 17, 31, 32, 33, 64, 67] {
            group.under("size/vector").valid(
                format_args!("{format}-{width}"),
                Plan::noise(format, width, 6).filters(&[1, 2, 3, 4, 0, 4]).file(),
            );
        }
    }

    let mut group = suite.group(Rule::ImageSize, "A side just past what 8, 15 or 16 bits hold, or past a million.");
    for (format, side, other) in
        [(Format::RGB8, 257, 5), (Format::INDEX4, 32769, 2), (Format::GREY8, 65537, 2), (Format::GREY1, 65536, 1)]
    {
        // At exactly 2^16 no pass but the last is that long, and the next size up covers that.
        for interlaced in [false, true].into_iter().filter(|&interlaced| !interlaced || side != 65536) {
            add_pattern(group.under("size/wide"), format, side, other, interlaced);
            add_pattern(group.under("size/tall"), format, other, side, interlaced);
        }
    }
    add_pattern(group.under("size/wide"), Format::GREY1, 1_000_001, 1, false);

    let mut group = suite.group(
        Rule::ImageSize,
        "A row, with or without its filter type, fills a buffer of 4, 32 or 64 KiB exactly or is just over it.",
    );
    for (format, width) in [
        (Format::GREY8, 4095),
        (Format::GREY8, 4096),
        (Format::RGB8, 1365),
        (Format::RGBA16, 4096),
        (Format::RGBA8, 8192),
        (Format::RGB16, 5462),
        (Format::RGBA16, 8192),
    ] {
        add_pattern(group.under("size/row-bytes"), format, width, 5, false);
    }
    let mut group = suite.group(
        Rule::ImageSize,
        "Enough data to wrap the window and refill any buffer many times, and more pixels than 16 bits count.",
    );
    for (format, width, height, interlaced) in
        [(Format::RGBA8, 601, 523, false), (Format::RGB16, 263, 257, true), (Format::INDEX2, 1031, 517, true)]
    {
        add_pattern(group.under("size/big"), format, width, height, interlaced);
    }
}
