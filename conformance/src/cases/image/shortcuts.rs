//! Aims at decoders with a loop for each pixel size, branchless filters, or an output format chosen by content.

use super::filters::neighbours;
use crate::{
    cases::file,
    forge::{Format, Picture, Plan},
    suite::Suite,
};
use pngcert_codec::Rule;

/// Left, upper and upper-left bytes that are far apart, and at or beside one of Paeth's ties.
fn distant_ties() -> Vec<[usize; 3]> {
    let mut triples = Vec::new();
    for step in (-255..=255).step_by(5) {
        for miss in -1..=1 {
            for (left, above) in [(step, -2 * step), (-2 * step, step), (step, -step), (step, step)] {
                let offsets: [i32; 3] = [left + miss, above, 0];
                let lowest = offsets.into_iter().fold(0, i32::min);
                triples.push(offsets.map(|offset| (offset - lowest) as usize));
            }
        }
    }
    triples.retain(|triple| triple.iter().all(|&byte| byte < 256));
    triples
}

pub fn add(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::FilterPaethTies,
        "Ties and near misses between distant neighbours, where a formula by thresholds or saturated bytes can slip.",
    );
    for format in Format::STRIDES {
        let plan = Plan::from(neighbours(format, &distant_ties())).filters(&[0, 4]);
        group.valid(format_args!("{format}-distant"), plan.file());
    }

    let wide = |picture: Picture| Plan::from(picture).filters(&[4, 3, 1, 2]).interlaced(true).file();
    let mut group = suite.group(
        Rule::InterlaceAdam7,
        "Passes of several words and a tail each, for a decoder that merges them by mask or with a loop for each size.",
    );
    let packed = [Format::GREY1, Format::GREY2, Format::INDEX4];
    for format in packed.into_iter().chain([Format::INDEX8, Format::GREY16, Format::RGB8, Format::GREYA16]) {
        group.valid(format_args!("267x9-{format}"), wide(Picture::noise(format, 267, 9, 0)));
    }
    for format in [Format::RGB16, Format::RGBA16] {
        group.valid(format_args!("139x9-{format}"), wide(Picture::noise(format, 139, 9, 0)));
    }
    for format in [Format::INDEX8, Format::GREY8, Format::GREY16, Format::RGB8, Format::RGB16] {
        let rule = if format.is_indexed() { Rule::TrnsPaletteAlpha } else { Rule::TrnsExactMatch };
        let reason = "Rows of several vectors and tails of many lengths, for a decoder that adds alpha in place.";
        let file = wide(Picture::noise(format, 139, 5, 0).transparent());
        suite.group(rule, reason).under("size/vector").valid(format_args!("{format}-139-trns-interlaced"), file);
    }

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
