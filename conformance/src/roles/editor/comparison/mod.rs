//! What an edit changed, by the rules on editors. The suite's judge and `pngcert compare` both go by it.

mod background;
mod bits;
mod changes;
mod colour;
mod exif;
mod frames;
mod histogram;
mod known;
mod pair;
mod pixels;
mod reading;
mod text;
mod unknown;
mod validity;

pub use {
    changes::changes,
    pair::{Pair, verdict},
    reading::Reading,
};

use crate::{
    exchange::{Claim, Claims},
    verdict::{Judgement, Symptom, Verdict},
};
use pngcert_codec::Rule;

/// Each way in which the copy falls short of the original, with the rule that it breaks. A skip among them says that
/// something could not be compared.
pub fn differences(pair: &Pair) -> Vec<Judgement> {
    let mut found = Vec::new();
    if pair.before.stored == pair.after.stored && pair.before.is_png() {
        return found;
    }
    found.extend(validity::differences(pair));
    if !pair.after.is_png() {
        return found;
    }
    found.extend(unknown::differences(pair));
    if pair.before.samples.is_some() && pair.after.samples.is_some() {
        found.extend(pixels::differences(pair));
        found.extend(frames::differences(pair));
        found.extend(known::differences(pair));
    } else if found.iter().all(|difference| difference.verdict != Verdict::Fail) {
        found.extend(validity::without_image(pair));
    }
    found.retain(|difference| difference.broken.is_none_or(|rule| rule.level(pair.edition).is_some()));
    for difference in &mut found {
        if let Some(rule) = difference.broken {
            difference.verdict = difference.verdict.min(verdict(rule, pair.edition));
        }
    }
    found
}

/// Tells which of these differences the user allowed, by the claims `lossy` and `strips`.
pub fn permitted(found: &[Judgement], claims: &Claims) -> impl Fn(&Judgement) -> bool + use<> {
    let is_loss = losses(found);
    let is_lossy = claims.has(Claim::Lossy);
    let strips = claims.has(Claim::Strips);
    move |difference| {
        let is_drop = matches!(difference.symptom, Symptom::MissingMetadata | Symptom::LostAnimation);
        (is_lossy && is_loss(difference)) || (strips && is_drop)
    }
}

/// Tells which of these differences are a loss of the image, which the user's leave or a warning excuses
/// (#15ConformanceEditor). Once the pixels are others, so may the chunks be that describe them.
pub fn losses(found: &[Judgement]) -> impl Fn(&Judgement) -> bool + use<> {
    let has_other_pixels = found.iter().any(|difference| difference.broken == Some(Rule::EditorPixels));
    move |difference| match difference.broken {
        Some(Rule::EditorPixels | Rule::EditorHiddenColour | Rule::EditorSignificantBits) => true,
        Some(Rule::EditorFrames | Rule::EditorAnimationKept) => true,
        Some(Rule::EditorBackground | Rule::EditorHistogram) => has_other_pixels,
        _ => false,
    }
}
