//! What colour correction leaves alone: alpha, the comparison with tRNS, and what is behind the image.

use super::{
    chart::{chart, patches, translucent_chart},
    scene::Scene,
    tag::{Gamut, Tag, Transfer, thrice},
};
use crate::decoder::suite::{Suite, largest};
use pngcert_codec::{Edition, Rule};
use pngcert_forge::{Curve, Format, Picture, chunks};
use pngcert_support::colorimetry::Primaries;

/// A count that has no factor in common with a row's, so that each kind of colour meets each alpha.
const ALPHAS: [u16; 5] = [0xc0a0, 0x8060, 0x4030, 0xffff, 0];

/// A chart with every one of [`ALPHAS`], in the channel or the palette.
pub fn translucent(format: Format, tag: &Tag) -> Scene {
    let alpha = |index: usize| ALPHAS[index % ALPHAS.len()];
    let mut picture = translucent_chart(format, &tag.nominal(), alpha);
    if format.is_indexed() {
        picture.transparency = Some((0..picture.palette.len()).map(|index| alpha(index) >> 8).collect());
    }
    Scene::tagged(picture, tag)
}

pub fn add(suite: &mut Suite) {
    let has_code_points = suite.edition >= Edition::Third;
    let mut group = suite.group(
        Rule::DisplayAlpha,
        "Partial alpha beside each kind of colour chunk. Colour is corrected before any premultiplying.",
    );
    for format in Format::those(Format::has_alpha) {
        let curve = Curve::Power(1.0);
        let profile =
            if format.is_grey() { Tag::GreyProfile(curve) } else { Tag::Profile(Primaries::DISPLAY_P3, thrice(curve)) };
        let mut tags = vec![("low-gama", Tag::Gamma(30_000)), ("high-gama", Tag::Gamma(100_000)), ("iccp", profile)];
        if !format.is_grey() {
            tags.push(("chrm", Tag::Chromaticities(Primaries::DISPLAY_P3, 70_000)));
            if has_code_points {
                tags.push(("cicp", Tag::Full(Gamut::DisplayP3, Transfer::Linear)));
            }
        }
        for (name, tag) in tags {
            group.scene(format_args!("{name}-{format}"), translucent(format, &tag));
        }
    }

    let linear = Tag::Gamma(100_000);
    let mut group = suite.group(
        Rule::DisplayTransparency,
        "The alpha of palette entries stays as it is when their colours are corrected.",
    );
    for format in [Format::INDEX2, Format::INDEX8] {
        group.scene(format_args!("palette-{format}"), translucent(format, &linear));
    }
    let mut group = suite.group(
        Rule::DisplayTransparency,
        "The transparent colour, colours that correction merges with it, and the colour that correction turns into it.",
    );
    for format in [Format::GREY4, Format::GREY8, Format::GREY16, Format::RGB8, Format::RGB16] {
        group.scene(format_args!("key-{format}"), Scene::tagged(around_key(format), &Tag::Gamma(200_000)));
    }
    suite
        .group(Rule::DisplayTransparency, "The transparent colour is in the file's primaries, not the display's.")
        .scene("key-chrm", keyed_chart(&Tag::Chromaticities(Primaries::BT2020, 45_455)));

    let mut group = suite
        .group(Rule::DisplayBackground, "The answer goes over a background of the caller's, so bKGD is not mixed in.");
    for (format, colour) in
        [(Format::GREYA8, &[250][..]), (Format::RGBA8, &[250, 20, 240]), (Format::RGBA16, &[64000, 5000, 61000])]
    {
        group.scene(format, translucent(format, &Tag::None).with(chunks::bkgd(format, colour)));
    }
}

/// For a gamma of 2, whose correction is so flat in the highlights that several samples become one.
fn around_key(format: Format) -> Picture {
    let top = largest(format.depth);
    let key = (top * 0.8).round();
    let becomes_key = (top * (key / top).powf(2.0 * 2.2)).round();
    let key_becomes = (top * (key / top).powf(1.0 / (2.0 * 2.2))).round();
    let greys = [key, key - 1.0, key + 1.0, becomes_key, becomes_key + 1.0, becomes_key - 1.0, key_becomes];
    let pixel = |grey: f64| vec![grey as u16; format.channels()];
    patches(format, |patch| pixel(greys[patch % greys.len()])).with_transparency(&pixel(key))
}

/// A chart in which one strong colour is transparent.
fn keyed_chart(tag: &Tag) -> Scene {
    let picture = chart(Format::RGB8, &tag.nominal());
    let third_row = picture.samples.len() / 2;
    let key = picture.samples[third_row..][..3].to_vec();
    Scene::tagged(picture.with_transparency(&key), tag)
}
