//! iCCP: curves, matrices and grey.

use super::tag::{ADOBE_RGB, ECI_RGB, PROPHOTO, Tag, thrice};
use crate::decoder::suite::Suite;
use pngcert_codec::Rule;
use pngcert_forge::{Curve, Format};
use pngcert_support::colorimetry::Primaries;

/// CIE lightness, which eciRGB uses.
const LIGHTNESS: Curve = Curve::Parametric(&[3.0, 1.0 / 1.16, 0.16 / 1.16, 0.110706, 0.08]);

/// A power that a profile holds exactly.
fn power(in_256ths: u16) -> Curve {
    Curve::Power(f64::from(in_256ths) / 256.0)
}

/// No power comes near it.
fn wavy(sample: f64) -> f64 {
    sample * sample * (3.0 - 2.0 * sample) * 0.8 + sample * 0.2
}

pub fn add(suite: &mut Suite) {
    // Each goes from 0 to 1, so that compensating for the black point changes nothing.
    let curves = [
        ("identity", Curve::Table(Vec::new())),
        ("low-power", power(333)),
        ("high-power", power(768)),
        ("table-2", Curve::Table(vec![0, 65535])),
        ("table-5", Curve::Table(vec![0, 9000, 14000, 44000, 65535])),
        ("table-256", Curve::sampled(256, wavy)),
        ("table-1024", Curve::sampled(1024, |sample| sample.powf(1.4))),
        ("parametric-0", Curve::Parametric(&[1.5])),
        ("parametric-1", Curve::Parametric(&[1.5, 1.125, -0.125])),
        ("parametric-2", Curve::Parametric(&[2.0, 0.75, 7.0 / 24.0, -49.0 / 576.0])),
        ("parametric-3", Curve::Parametric(&[2.0, 1.0, 0.0, 0.5, 0.5])),
        ("parametric-4", Curve::Parametric(&[2.0, 1.0, -0.25, 1.0, 0.5, 0.4375, 0.0])),
    ];
    let mut group =
        suite.group(Rule::DisplayProfile, "Each form of curve, with the display's own primaries and in grey.");
    for (name, curve) in curves {
        group.charts(name, &Tag::Profile(Primaries::SRGB, thrice(curve.clone())), &[Format::RGB8]);
        group.charts(name, &Tag::GreyProfile(curve), &[Format::GREY8]);
    }
    suite.group(Rule::DisplayProfile, "A grey profile at the other depths.").charts(
        "low-power",
        &Tag::GreyProfile(power(333)),
        &[Format::GREY2, Format::GREY4, Format::GREY16],
    );
    let formats = [Format::RGB8, Format::RGB16, Format::INDEX4, Format::INDEX8];
    suite.group(Rule::DisplayProfile, "Each channel has a curve of its own.").charts(
        "three-curves",
        &Tag::Profile(Primaries::SRGB, [power(256), power(768), Curve::sampled(256, wavy)]),
        &formats,
    );

    let Primaries([white, red, green, blue]) = Primaries::SRGB;
    suite
        .group(Rule::DisplayProfile, "Real spaces, in colours that the display has too.")
        .charts("srgb", &Tag::Profile(Primaries::SRGB, thrice(Curve::SRGB)), &[Format::RGB8])
        .charts("adobe-rgb", &Tag::Profile(ADOBE_RGB, thrice(power(563))), &formats)
        .charts("display-p3", &Tag::Profile(Primaries::DISPLAY_P3, thrice(Curve::SRGB)), &[Format::RGB8, Format::RGB16])
        .charts("bt2020", &Tag::Profile(Primaries::BT2020, thrice(Curve::BT709)), &[Format::RGB8])
        .charts("eci-rgb", &Tag::Profile(ECI_RGB, thrice(LIGHTNESS)), &[Format::RGB8])
        .charts("prophoto", &Tag::Profile(PROPHOTO, thrice(power(461))), &[Format::RGB8, Format::RGB16]);
    suite
        .group(
            Rule::DisplayProfile,
            "The primaries have changed places, so that the eye sees at once whether the profile is used.",
        )
        .charts("rotated", &Tag::Profile(Primaries([white, green, blue, red]), thrice(power(563))), &[Format::RGB8]);
}
