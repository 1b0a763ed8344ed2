//! Finds the distortions that run through a program's answers, as a convention does and a chance likeness doesn't.

use super::observation::Observation;
use pngcert_core::verdict::{Distortion, Verdict};
use pngcert_forge::{Feature, Features};
use pngcert_support::groups::counted;

/// A convention explains at least one in this many of the cases that could show it. It need not explain most, since
/// a plain image looks the same either way, and another bug may spoil the rest.
const RAREST: usize = 5;
/// One image may match a distortion by chance, so it takes two, unless only one could show it.
const FEWEST_CASES: usize = 2;

/// Each convention with the number of cases that it explains, the commonest first.
pub fn conventions(observations: &[Observation]) -> Vec<(Distortion, usize)> {
    let judged = || observations.iter().filter(|it| it.facts.is_valid && it.verdict != Verdict::Skip);
    let explained = counted(judged().flat_map(|it| &it.distortions).copied());
    let is_convention = |&(distortion, _): &(Distortion, usize)| {
        // An ignored tRNS leaves alpha out too, but only an alpha channel shows that an adapter does.
        let telling = || judged().filter(|it| could_show(distortion, it.facts.features));
        let possible = telling().count();
        let shown = telling().filter(|it| it.distortions.contains(&distortion)).count();
        possible > 0 && shown * RAREST >= possible && shown >= possible.min(FEWEST_CASES)
    };
    let mut conventions: Vec<_> = explained.into_iter().filter(is_convention).collect();
    conventions.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    conventions
}

/// Whether a case shows the convention. A tiny or plain image may have been explained by another distortion, by chance.
pub fn follows(observation: &Observation, convention: Distortion, conventions: &[(Distortion, usize)]) -> bool {
    let is_by_chance = |distortion: &Distortion| {
        !distortion.is_of_alpha() && conventions.iter().all(|(convention, _)| convention != distortion)
    };
    observation.distortions.contains(&convention)
        || (observation.distortions.iter().any(is_by_chance) && could_show(convention, observation.facts.features))
}

fn could_show(distortion: Distortion, features: Features) -> bool {
    use {Distortion::*, Feature::*};
    let has = |feature| features.has(feature);
    match distortion {
        UpsideDown => !has(OneRow),
        Mirrored => !has(OneColumn),
        SwappedSides => has(WiderThanTall) || has(TallerThanWide),
        Bgra => has(AnyTruecolour),
        Argb | Abgr | InvertedAlpha => true,
        LittleEndian | LowByte => has(Depth16),
        Unscaled => has(Grey) && has(BelowEightBits),
        Premultiplied => has(PartialAlpha),
        Opaque => has(AlphaChannel),
        OtherAlpha | Unknown => false,
    }
}
