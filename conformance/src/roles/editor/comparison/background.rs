//! #11bKGD: the same colour, in the copy's format.

use super::{
    pair::Pair,
    pixels::{Likeness, widen},
    reading::{Reading, value},
};
use crate::verdict::{Judgement, Verdict};
use pngcert_codec::{Rule, chunks::Background};

/// One step of an 8-bit sample, as a wide one.
const STEP: u16 = 257;

/// Red, green and blue as wide samples.
fn colour(side: &Reading) -> Option<[u16; 3]> {
    let depth = side.sample_depth();
    let samples = match value!(side, Background)? {
        Background::Index(index) => side.palette()?.entries.get(usize::from(*index))?.map(u16::from),
        Background::Colour(samples) => [0, 1, 2].map(|channel| samples[channel % samples.len()]),
    };
    Some(samples.map(|sample| widen(sample & (u16::MAX >> (16 - depth)), depth)))
}

/// Whether both sides have a background, and the same one.
pub fn is_same(pair: &Pair) -> bool {
    let both = colour(pair.before).zip(colour(pair.after));
    both.is_some_and(|(old, new)| Likeness::of(pair).is_same_colour(&old, &new))
}

pub fn difference(pair: &Pair) -> Option<Judgement> {
    let old = colour(pair.before)?;
    let new = colour(pair.after)?;
    if is_same(pair) {
        return None;
    }
    // The nearest that 8 bits can hold is no other colour to the eye, and a lossy editor may have taken the colour's
    // hue or depth as it would a pixel's.
    let is_rounded = pair.after.sample_depth() < pair.before.sample_depth()
        && old.iter().zip(new).all(|(old, new)| old.abs_diff(new) < STEP);
    let is_tolerable = is_rounded || pair.policy.is_lossy;

    let depth = pair.before.sample_depth().max(pair.after.sample_depth()).max(8);
    let [old, new] = [old, new].map(|colour| format!("RGB {:?}", colour.map(|sample| sample >> (16 - depth))));
    let judgement = pair.changed(Rule::EditorBackground, &format!("bKGD for {old} in {depth} bits"), &new);
    Some(if is_tolerable { judgement.at_most(Verdict::Advisory) } else { judgement })
}
