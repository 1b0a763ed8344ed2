//! #11bKGD: the same colour, in the copy's format.

use super::{Pair, pixels::KeptBits};
use crate::equivalence::{BYTE_STEP, background};
use pngcert_codec::Rule;
use pngcert_core::verdict::{Judgement, Verdict};

/// Whether both sides have a background, and the same one.
pub fn is_same(pair: &Pair) -> bool {
    let both = background(&pair.before.values).zip(background(&pair.after.values));
    both.is_some_and(|(old, new)| KeptBits::of(pair).is_same_colour(&old, &new))
}

pub fn difference(pair: &Pair) -> Option<Judgement> {
    let old = background(&pair.before.values)?;
    let new = background(&pair.after.values)?;
    if is_same(pair) {
        return None;
    }
    // The nearest that 8 bits can hold is no other colour to the eye, and a lossy editor may have taken the colour's
    // hue or depth as it would a pixel's.
    let is_rounded = pair.after.sample_depth() < pair.before.sample_depth()
        && old.iter().zip(new).all(|(old, new)| old.abs_diff(new) < BYTE_STEP);
    let is_tolerable = is_rounded || pair.policy.is_lossy;

    let depth = pair.before.sample_depth().max(pair.after.sample_depth()).max(8);
    let [old, new] = [old, new].map(|colour| format!("RGB {:?}", colour.map(|sample| sample >> (16 - depth))));
    let judgement = pair.changed(Rule::EditorBackground, &format!("bKGD for {old} in {depth} bits"), &new);
    Some(if is_tolerable { judgement.at_most(Verdict::Advisory) } else { judgement })
}
