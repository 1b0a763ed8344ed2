//! cHRM, and colours that the display can't show.

use super::{
    chart::patches,
    scene::Scene,
    tag::{ADOBE_RGB, Gamut, NTSC_1953, PROPHOTO, Tag, Transfer, thrice},
};
use crate::decoder::suite::Suite;
use pngcert_codec::{Edition, Rule};
use pngcert_forge::{Curve, Format};
use pngcert_support::colorimetry::Primaries;

pub fn add(suite: &mut Suite) {
    use Tag::Chromaticities;
    let mut group = suite.group(
        Rule::DisplayChromaticities,
        "Real spaces with the display's white, in colours that the display has too.",
    );
    let formats = [Format::RGB8, Format::RGB16, Format::INDEX4, Format::INDEX8];
    group
        .charts("srgb", &Chromaticities(Primaries::SRGB, 45_455), &[Format::RGB8])
        .charts("adobe-rgb", &Chromaticities(ADOBE_RGB, 45_471), &formats)
        .charts("display-p3", &Chromaticities(Primaries::DISPLAY_P3, 45_455), &[Format::RGB8])
        .charts("bt2020", &Chromaticities(Primaries::BT2020, 41_667), &[Format::RGB8])
        .charts("bt2020-linear", &Chromaticities(Primaries::BT2020, 100_000), &formats);
    suite
        .group(
            Rule::DisplayChromaticities,
            "Real spaces with another white, which may be adapted in any usual way, or not at all.",
        )
        .charts("ntsc-1953", &Chromaticities(NTSC_1953, 45_455), &[Format::RGB8])
        .charts("prophoto", &Chromaticities(PROPHOTO, 55_556), &[Format::RGB8, Format::RGB16]);
    suite
        .group(
            Rule::DisplayChromaticities,
            "Primaries do nothing to a grey, and don't keep its gamma from being applied.",
        )
        .charts("bt2020-linear", &Chromaticities(Primaries::BT2020, 100_000), &[Format::GREY8]);

    let mut tags = vec![
        ("chrm", Chromaticities(Primaries::DISPLAY_P3, 45_455)),
        ("iccp", Tag::Profile(Primaries::DISPLAY_P3, thrice(Curve::SRGB))),
    ];
    if suite.edition >= Edition::Third {
        tags.push(("cicp", Tag::Full(Gamut::DisplayP3, Transfer::Srgb)));
    }
    let mut group = suite
        .group(Rule::DisplayGamut, "The corners of Display P3, where the display's light would be below 0 or above 1.");
    for (name, tag) in tags {
        for format in [Format::RGB8, Format::RGB16] {
            let corners =
                patches(format, |patch| [1, 2, 4].map(|bit| if patch & bit == 0 { 0 } else { format.max() }).into());
            group.scene(format_args!("{name}-{format}"), Scene::tagged(corners, &tag));
        }
    }
}
