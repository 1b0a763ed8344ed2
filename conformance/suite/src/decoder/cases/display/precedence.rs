//! #4Concepts.ColourSpaces: each pair of colour chunks, which disagree so much that the one in force shows.

use super::{
    scene::Scene,
    tag::{Gamut, Tag, Transfer, thrice},
};
use crate::decoder::suite::Suite;
use pngcert_codec::{ChunkType, Edition, Rule};
use pngcert_forge::{Curve, Format};
use pngcert_support::colorimetry::Primaries;

/// A name in case ids, and what the file says.
type Named = (&'static str, Tag);

pub fn add(suite: &mut Suite) {
    use Rule::*;
    let cicp = ("cicp", Tag::Full(Gamut::Bt709, Transfer::Linear));
    let iccp = ("iccp", Tag::Profile(Primaries::SRGB, thrice(Curve::Power(3.25))));
    let srgb = ("srgb", Tag::Srgb(0));
    let gama = ("gama", Tag::Gamma(70_000));
    let chrm = ("chrm", Tag::Chromaticities(Primaries::BT2020, 45_455));
    if suite.edition >= Edition::Third {
        for lower in [&iccp, &srgb, &gama, &chrm] {
            pair(suite, DisplayPrecedence, &cicp, lower, None);
        }
        pair(suite, DisplayPrecedence, &iccp, &srgb, Some(SrgbWithIccp));
    }
    pair(suite, DisplayProfilePrecedence, &iccp, &gama, None);
    pair(suite, DisplayProfilePrecedence, &iccp, &chrm, None);
    pair(suite, DisplayPrecedence, &srgb, &gama, Some(SrgbGamma));
    pair(suite, DisplayPrecedence, &srgb, &chrm, Some(SrgbChromaticities));
}

/// Adds the two in both orders. `warning` is what a validator says of a file that has both.
fn pair(
    suite: &mut Suite,
    rule: Rule,
    (higher_name, higher): &Named,
    (lower_name, lower): &Named,
    warning: Option<Rule>,
) {
    let mut alone = Scene::chart(Format::RGB8, higher);
    let overridden = lower.chunks();
    alone.rendering.overridden = Some((ChunkType(overridden[0].kind), lower.methods()));
    let higher_first = overridden.iter().cloned().fold(alone.clone(), Scene::with);
    let mut lower_first = alone;
    for chunk in overridden {
        lower_first.file = lower_first.file.after(b"IHDR", chunk);
    }

    let mut group =
        suite.group(rule, "Two colour chunks that disagree, in both orders. Only the one of higher rank is applied.");
    let names = [format!("{higher_name}-{lower_name}"), format!("{lower_name}-{higher_name}")];
    for (name, scene) in names.into_iter().zip([higher_first, lower_first]) {
        group.scene(name, scene);
        if let Some(warning) = warning {
            group.also(warning);
        }
    }
}
