use crate::decoder::cases::{Suite, file};
use pngcert_codec::Rule;
use pngcert_forge::{Format, Picture, Plan};

pub fn add(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::ImageFormats,
        "Each format, as a picture that a person can check: three ramps, the word PNG, and a band that fades in.",
    );
    for format in Format::ALL {
        group.under("basic").plain_and_interlaced(format, Picture::emblem(format).into());
    }

    let mut group = suite.group(
        Rule::ImageSampleValues,
        "Every value of every byte of a sample, in each channel and each position within a byte.",
    );
    for format in Format::ALL {
        // The odd factor walks through all low bytes and all high bytes, never with the two alike.
        let sample = |x: usize, y: usize, channel: usize| match format.depth {
            16 => (x + 16 * y + 64 * channel) % 256 * 256 + ((x + 16 * y) * 77 + 13 * channel + 1) % 256,
            8 => x + 16 * y + 67 * channel,
            _ => x + y,
        };
        group.valid(format, file(Picture::from_fn(format, 16, 16, sample)));
    }
    let mut group = suite.group(
        Rule::ImageSampleValues,
        "Only the extremes, which an encoder could have stored in fewer bits and a decoder may treat specially.",
    );
    for format in [Format::GREY16, Format::RGBA8, Format::RGBA16] {
        group.valid(format_args!("{format}-zeros"), file(Picture::from_fn(format, 9, 4, |_, _, _| 0)));
        group.valid(format_args!("{format}-ones"), file(Picture::from_fn(format, 9, 4, |_, _, _| usize::MAX)));
    }

    let mut group = suite.group(Rule::ImagePaddingBits, "The unused bits are ones. They take part in filtering, and are no pixels: here they would be indices past the palette.");
    for format in Format::those(|format| format.depth < 8) {
        let noise = Picture::noise(format, 11, 9, 0);
        let picture = if format.is_indexed() { noise.with_entries(format.max().into()) } else { noise };
        group.plain_and_interlaced(format, Plan { padding: 0xff, ..Plan::from(picture).filters(&[0, 2, 4, 3, 1]) });
    }
    let mut group = suite.group(
        Rule::ImagePaddingBits,
        "The unused bits differ from row to row, so unfiltering carries out of them into the last pixel.",
    );
    for format in Format::those(|format| format.depth < 8) {
        for (name, filter) in [("up", 2), ("average", 3), ("paeth", 4)] {
            let plan = Plan { padding: 0x33, ..Plan::noise(format, 11, 24).filters(&[filter]) };
            group.plain_and_interlaced(format_args!("{format}-{name}"), plan);
        }
    }

    let mut group = suite.group(
        Rule::ImageStraightAlpha,
        "Colours under alpha values near both ends, which a round trip through premultiplied alpha destroys.",
    );
    for format in Format::those(Format::has_alpha) {
        let noise = Picture::noise(format, 8, 8, 0).samples;
        let max = usize::from(format.max());
        let sample = |x: usize, y: usize, channel: usize| match channel + 1 == format.channels() {
            true => [0, 1, 2, 3, max / 2, max / 2 + 1, max - 1, max][x],
            false => noise[(y * 8 + x) * format.channels() + channel].into(),
        };
        group.valid(format, file(Picture::from_fn(format, 8, 8, sample)));
    }
    nearly_simpler(suite);
}

/// For a decoder that chooses its output format by content.
fn nearly_simpler(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::ImageSampleValues,
        "Only the lowest bit of the last pixel keeps the image from being opaque, grey or of eight bits.",
    );
    for (name, format, last) in [
        ("nearly-opaque-rgba8", Format::RGBA8, &[9, 9, 9, 254][..]),
        ("nearly-opaque-rgba16", Format::RGBA16, &[2313, 2313, 2313, 65534]),
        ("nearly-grey-rgb8", Format::RGB8, &[9, 9, 8]),
        ("nearly-8-bit-grey16", Format::GREY16, &[2312]),
    ] {
        let grey = |x: usize, y: usize, channel| if channel == 3 { 65535 } else { (x * 7 + y * 31) % 256 * 257 };
        group.valid(name, file(Picture::from_fn(format, 19, 7, grey).with_pixel(18, 6, last)));
    }
}
