use crate::decoder::{cases::laced, suite::Suite};
use pngcert_codec::Rule;
use pngcert_forge::{Format, Picture, Plan};

fn pattern(format: Format, width: usize, height: usize, interlaced: bool) -> (String, Plan) {
    let plan = Plan::from(Picture::pattern(format, width, height)).filters(&[4, 1, 3, 2, 0]).interlaced(interlaced);
    (format!("{format}-{width}x{height}{}", laced(interlaced)), plan)
}

pub fn add(suite: &mut Suite) {
    let mut group =
        suite.group(Rule::ImageSize, "Each format at sizes that end inside a byte, a vector or an interlace tile.");
    for format in Format::ALL {
        for ((width, height), interlaced) in
            [(1, 1), (1, 9), (9, 1), (3, 2), (5, 7)].into_iter().flat_map(|size| [(size, false), (size, true)])
        {
            let plan = Plan::noise(format, width, height).filters(&[4, 3, 1, 2, 0]).interlaced(interlaced);
            group
                .under("size/small")
                .valid(format_args!("{format}-{width}x{height}{}", laced(interlaced)), plan.file());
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
            let (wide_name, wide) = pattern(format, side, other, interlaced);
            let (tall_name, tall) = pattern(format, other, side, interlaced);
            group.under("size/wide").valid(wide_name, wide.file()).under("size/tall").valid(tall_name, tall.file());
        }
    }
    let (name, plan) = pattern(Format::GREY1, 1_000_001, 1, false);
    group.under("size/wide").valid(name, plan.file());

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
        let (name, plan) = pattern(format, width, 5, false);
        group.under("size/row-bytes").valid(name, plan.file());
    }
    let mut group = suite.group(
        Rule::ImageSize,
        "Enough data to wrap the window and refill any buffer many times, and more pixels than 16 bits count.",
    );
    for (format, width, height, interlaced) in
        [(Format::RGBA8, 601, 523, false), (Format::RGB16, 263, 257, true), (Format::INDEX2, 1031, 517, true)]
    {
        let (name, plan) = pattern(format, width, height, interlaced);
        group.under("size/big").valid(name, plan.file());
    }
}
