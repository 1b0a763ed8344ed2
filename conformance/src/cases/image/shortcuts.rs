//! Aims at decoders with a loop for each pixel size, branchless filters, or an output format chosen by content.

use super::filters::neighbours;
use crate::{
    cases::file,
    forge::{
        File, Format, Picture, Plan,
        chunks::*,
        deflate::{Block, Packing},
    },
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
    ties(suite);
    passes(suite);
    added_alpha(suite);
    formats_by_content(suite);
}

fn ties(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::FilterPaethTies,
        "Ties and near misses between distant neighbours, where a formula by thresholds or saturated bytes can slip.",
    );
    for format in Format::STRIDES {
        let plan = Plan::from(neighbours(format, &distant_ties())).filters(&[0, 4]);
        group.valid(format_args!("{format}-distant"), plan.file());
    }

    const TIES: [[usize; 3]; 4] = [[110, 95, 100], [90, 105, 100], [95, 110, 100], [105, 90, 100]];
    let mut group = suite.group(
        Rule::FilterPaethTies,
        "Ties in the last pixel of a row, for which a vector loop over three or six bytes has a predictor of its own.",
    );
    for format in [Format::RGB8, Format::RGB16] {
        let picture = Picture::from_fn(format, 2, 8, |x, y, channel| {
            let [left, above, upper_left] = TIES[(y / 2 + channel) % 4];
            [[upper_left, above], [left, 7 + y]][y % 2][x] * 257
        });
        group.valid(format_args!("{format}-last-pixel"), Plan::from(picture).filters(&[0, 4]).file());
    }
}

fn interlaced(picture: Picture) -> Plan {
    Plan::from(picture).filters(&[4, 3, 1, 2]).interlaced(true)
}

fn passes(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::InterlaceAdam7,
        "Passes of several words and a tail each, for a decoder that merges them by mask or with a loop for each size.",
    );
    let packed = [Format::GREY1, Format::GREY2, Format::INDEX4];
    for format in packed.into_iter().chain([Format::INDEX8, Format::GREY16, Format::RGB8, Format::GREYA16]) {
        group.valid(format_args!("267x9-{format}"), interlaced(Picture::noise(format, 267, 9, 0)).file());
    }
    for format in [Format::RGB16, Format::RGBA16] {
        group.valid(format_args!("139x9-{format}"), interlaced(Picture::noise(format, 139, 9, 0)).file());
    }
    let mut group = suite.group(Rule::InterlaceAdam7, "The sixth pass has the last column, in the widest pixels.");
    for (format, width) in [(Format::RGBA8, 12), (Format::RGBA16, 14)] {
        group.valid(format_args!("{width}x5-{format}"), interlaced(Picture::noise(format, width, 5, 0)).file());
    }
    let mut group = suite.group(
        Rule::InterlaceAdam7,
        "One stored block spans all passes, and holds up to four times as much as the image would without them.",
    );
    for (format, width, height) in [(Format::GREY1, 8, 1), (Format::RGB8, 13, 11)] {
        let plan = interlaced(Picture::noise(format, width, height, 0)).packing(Packing::of([(Block::Stored, 999)]));
        group.valid(format_args!("{width}x{height}-{format}-stored"), plan.file());
    }
}

fn added_alpha(suite: &mut Suite) {
    let rule = |format: Format| if format.is_indexed() { Rule::TrnsPaletteAlpha } else { Rule::TrnsExactMatch };
    let keyed = |format, width, height| Picture::noise(format, width, height, 0).transparent();
    for format in [Format::INDEX8, Format::GREY8, Format::GREY16, Format::RGB8, Format::RGB16] {
        let reason = "Rows of several vectors and tails of many lengths, for a decoder that adds alpha in place.";
        let file = interlaced(keyed(format, 139, 5)).file();
        suite.group(rule(format), reason).under(format_args!("trns/{format}")).valid("139-wide-interlaced", file);
    }
    for format in Format::those(|format| !format.has_alpha()) {
        let reason = "Every filter beside tRNS, for a decoder whose rows change their layout when it adds alpha.";
        let width = [30, 22, 14, 28, 12][format.depth.ilog2() as usize];
        let file = Plan::from(keyed(format, width, 6)).filters(&[3, 3, 4, 2, 1, 0]).file();
        suite.group(rule(format), reason).under(format_args!("trns/{format}")).valid("filtered", file);
    }

    let (grey, rgb) = (Plan::from(keyed(Format::GREY4, 10, 5)).file(), interlaced(keyed(Format::RGB16, 10, 5)).file());
    let other = |file: &File, samples: usize| {
        let key = file.chunk(b"tRNS").data;
        let values: Vec<_> = (0..samples).map(|index| u16::from(key[2 * index + 1] ^ 1)).collect();
        file.with(bkgd(file.format, &values))
    };
    suite
        .group(
            Rule::TrnsExactMatch,
            "A key beside other chunks that a decoder may scale with it, or keep in its place.",
        )
        .under("trns/grey4")
        .valid("beside-bkgd", other(&grey, 1).with(gama(45455)).with(sbit(&[4])))
        .under("trns/rgb16")
        .valid("beside-plte-and-bkgd", other(&rgb.before(b"tRNS", plte(3)), 3).with(sbit(&[16; 3])));
}

fn formats_by_content(suite: &mut Suite) {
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
