//! Files for what a viewer does after decoding, which no answer shows. A decoder owes their pixels as on any other, and
//! the gallery says what a person should see.

use super::{Suite, file};
use crate::decoder::suite::ViewerBehaviour;
use pngcert_codec::Rule;
use pngcert_forge::{
    Format, Picture, Plan, chunks,
    deflate::{Block, Packing},
};

pub fn add(suite: &mut Suite) {
    backgrounds(suite);

    let mut group =
        suite.group(Rule::PhysUnit, "A circle in pixels that are not square. Only the ratio of the densities counts.");
    group.under("phys/aspect");
    for (name, [x, y], unit) in [
        ("square", [3780, 3780], 1),
        ("tall", [2, 1], 0),
        ("tall-large-numbers", [1000, 500], 0),
        ("wide", [1, 4], 0),
        ("wide-per-metre", [2835, 5670], 1),
    ] {
        let densest = x.max(y);
        let picture = circle(48 * x / densest, 48 * y / densest);
        group
            .valid(name, file(picture).with(chunks::phys(x as i64, y as i64, unit)))
            .seen_as(ViewerBehaviour::Aspect([x, y]));
    }

    let emblem =
        Plan::from(Picture::emblem(Format::RGB8)).interlaced(true).packing(Packing::of([(Block::Stored, 500)]));
    suite
        .group(
            Rule::InterlaceAdam7,
            "Stored blocks in many chunks, so that each pass can be shown as soon as it has come.",
        )
        .under("interlace/progressive")
        .valid("rgb8", emblem.file().split([128; 32]))
        .seen_as(ViewerBehaviour::Passes);
}

fn backgrounds(suite: &mut Suite) {
    let mut group = suite.group(Rule::BkgdLength, "A picture with clear parts, and a colour to show it on.");
    group.under("bkgd/behind");
    for (format, value, colour) in [
        (Format::GREYA8, &[0][..], [0; 3]),
        (Format::GREYA16, &[0x5050], [0x50; 3]),
        (Format::RGBA8, &[0, 160, 80], [0, 160, 80]),
        (Format::RGBA16, &[0xc0c0, 0, 0xc0c0], [0xc0, 0, 0xc0]),
    ] {
        group
            .valid(format, file(Picture::emblem(format)).with(chunks::bkgd(format, value)))
            .seen_as(ViewerBehaviour::Background(colour));
    }

    // #13Background-colour: the background is opaque even if tRNS names its colour.
    let picture = circle(48, 48).with_transparency(&[0]);
    let outside = picture.palette[0];
    group
        .valid("clear-entry", file(picture).with(chunks::bkgd(Format::INDEX1, &[0])))
        .seen_as(ViewerBehaviour::Background(outside));
}

/// A yellow disc on blue that touches all four sides.
fn circle(width: usize, height: usize) -> Picture {
    let from_centre = |position: usize, side: usize| (2 * position + 1) as f64 / side as f64 - 1.0;
    let is_inside = |x, y| from_centre(x, width).powi(2) + from_centre(y, height).powi(2) <= 1.0;
    let disc = Picture::from_fn(Format::INDEX1, width, height, |x, y, _| is_inside(x, y).into());
    Picture { palette: vec![[30, 70, 170], [250, 210, 40]], ..disc }
}
