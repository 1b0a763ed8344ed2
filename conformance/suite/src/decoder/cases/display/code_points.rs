//! cICP. Only common code points are here, since a decoder may pass over a chunk that it doesn't understand.

use super::{
    alpha::translucent,
    chart::patches,
    scene::Scene,
    tag::{Gamut, Tag, Transfer},
};
use crate::decoder::suite::{Look, Suite};
use pngcert_codec::Rule;
use pngcert_forge::{Format, Picture, chunks};

const PQ: i64 = 16;
const HLG: i64 = 18;

pub fn add(suite: &mut Suite) {
    let formats = [Format::RGB8, Format::RGB16, Format::INDEX8];
    let mut group = suite
        .group(Rule::DisplayCodePoints, "Each of the common primaries with each of the common transfer functions.");
    for (gamut_name, gamut) in [("bt709", Gamut::Bt709), ("bt2020", Gamut::Bt2020), ("p3", Gamut::DisplayP3)] {
        for (transfer_name, transfer, formats) in [
            ("srgb", Transfer::Srgb, &formats[..]),
            ("linear", Transfer::Linear, &formats[..]),
            ("bt709", Transfer::Bt709, &formats[..1]),
            ("power", Transfer::Power22, &formats[..1]),
        ] {
            group.charts(format_args!("{gamut_name}-{transfer_name}"), &Tag::Full(gamut, transfer), formats);
        }
    }
    suite.group(Rule::DisplayCodePoints, "The transfer function holds for a greyscale image too.").charts(
        "bt709-linear",
        &Tag::Full(Gamut::Bt709, Transfer::Linear),
        &[Format::GREY8, Format::GREY16],
    );

    let narrow_srgb = Tag::Narrow(Gamut::Bt709, Transfer::Srgb);
    suite
        .group(
            Rule::DisplayNarrowRange,
            "Black at 16 and white at 235, or 256 times those, before the transfer function is applied.",
        )
        .charts("bt709-srgb", &narrow_srgb, &formats)
        .charts("bt709-bt709", &Tag::Narrow(Gamut::Bt709, Transfer::Bt709), &formats[..2])
        .charts("bt2020-linear", &Tag::Narrow(Gamut::Bt2020, Transfer::Linear), &formats[..2]);
    suite
        .group(Rule::DisplayNarrowRange, "Alpha keeps its full range.")
        .scene("alpha", translucent(Format::RGBA8, &narrow_srgb));
    let excursions = patches(Format::RGB8, |patch| vec![[0, 1, 15, 16, 235, 236, 254, 255][patch % 8]; 3]);
    suite
        .group(Rule::DisplayNarrowRange, "Samples below black and above white don't wrap round.")
        .scene("excursions", Scene::tagged(excursions, &narrow_srgb));

    let mut group =
        suite.group(Rule::DisplayHighRange, "Greys from black to the peak, which is many times the display's white.");
    for (name, transfer) in [("pq", PQ), ("hlg", HLG)] {
        for format in [Format::RGB8, Format::RGB16] {
            let ramp = Picture::from_fn(format, 32, 16, |x, _, _| x * usize::from(format.max()) / 31);
            let chunk = chunks::cicp([Gamut::Bt2020 as i64, transfer, 0, 1]);
            group.scene(format_args!("{name}-{format}"), Scene::new(ramp, vec![chunk], Look::RisingGreys));
        }
    }
}
