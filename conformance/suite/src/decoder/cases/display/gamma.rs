//! gAMA, sRGB, and neither.

use super::{chart::chart, scene::Scene, tag::Tag};
use crate::decoder::{
    cases::in_passes,
    suite::{Look, Suite},
};
use pngcert_codec::Rule;
use pngcert_forge::{Format, chunks};
use pngcert_support::colorimetry::Primaries;

pub fn add(suite: &mut Suite) {
    let mut group =
        suite.group(Rule::DisplayGamma, "A low and a high gamma in each format, since each has its own table or loop.");
    for gamma in [30_000, 100_000] {
        group.charts(gamma, &Tag::Gamma(gamma), &Format::ALL);
    }

    let mut group = suite.group(
        Rule::DisplayGamma,
        "From the lowest gamma in use to the highest. Those near the display's may be left alone.",
    );
    for gamma in [20_000, 35_000, 40_000, 45_000, 45_455, 50_000, 55_556, 70_000, 150_000, 220_000, 250_000] {
        group.charts(gamma, &Tag::Gamma(gamma), &[Format::GREY16, Format::RGB8, Format::INDEX8]);
    }

    let linear = Tag::Gamma(100_000);
    let mut group =
        suite.group(Rule::DisplayGamma, "Each pixel is corrected once, after unfiltering, whichever pass it is in.");
    for format in [Format::GREY4, Format::RGB8, Format::INDEX4, Format::RGBA16] {
        let plan = in_passes(chart(format, &linear.nominal()));
        group.scene(
            format_args!("interlaced-{format}"),
            Scene::new(plan, linear.chunks(), Look::Colours(linear.methods())),
        );
    }
    suite
        .group(Rule::DisplayGamma, "A palette that is only a suggestion is not what needs correcting.")
        .scene("suggested-palette", Scene::chart(Format::RGB8, &linear).with(chunks::plte(4)));

    let formats = [Format::GREY8, Format::RGB8, Format::RGB16, Format::INDEX8];
    suite
        .group(
            Rule::DisplayDefaultGamma,
            "No colour chunk, so nothing of the file before it may linger, and 16 bits don't mean linear.",
        )
        .charts("untagged", &Tag::None, &formats);
    let picture = chart(Format::RGB8, &Tag::None.nominal());
    let zero = Scene::new(picture, vec![chunks::gama(0)], Look::Colours(Tag::None.methods()));
    suite
        .group(Rule::DisplayDefaultGamma, "A gamma of 0 is ignored, and not divided by.")
        .scene("zero", zero)
        .also(Rule::GamaZero);

    let mut group = suite.group(Rule::DisplaySrgb, "On an sRGB display no intent has anything to change.");
    group.charts("perceptual", &Tag::Srgb(0), &formats);
    for (intent, name) in [(1, "relative"), (2, "saturation"), (3, "absolute")] {
        group.charts(name, &Tag::Srgb(intent), &[Format::RGB8]);
    }
    let stand_ins = Tag::Chromaticities(Primaries::SRGB, 45_455).chunks();
    suite
        .group(Rule::DisplaySrgb, "The gAMA and cHRM that stand in for sRGB are not applied on top of it.")
        .scene("with-stand-ins", stand_ins.into_iter().fold(Scene::chart(Format::RGB8, &Tag::Srgb(0)), Scene::with));
}
