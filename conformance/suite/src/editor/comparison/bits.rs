//! #11sBIT: the reference image keeps its depth, as far as the copy's format can say it.

use super::{Pair, ParsedFile};
use crate::equivalence::{ALPHA, Range, value_in};
use pngcert_codec::{ChunkType, Rule};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};

const CHANNELS: [&str; 4] = ["red", "green", "blue", "alpha"];

/// The channels that the copy's sBIT would speak of.
fn channels(pair: &Pair) -> std::ops::Range<usize> {
    0..3 + usize::from(pair.after.has_alpha_channel())
}

/// Whether sBIT would have nothing to say in the copy, since each of its bits counts.
pub fn is_said_by_depth(pair: &Pair) -> bool {
    let depth = pair.after.sample_depth();
    let old = pair.before.significant_bits();
    channels(pair).all(|channel| old[channel] >= depth)
}

/// A depth that the original's sBIT gave, and that the copy has no way to say. An editor that doesn't know sBIT has to
/// drop it, so this is held only against one that claims it.
pub fn loss(pair: &Pair) -> Option<Judgement> {
    let Pair { before, after, policy, .. } = pair;
    let old = before.significant_bits();
    let is_unsaid =
        |channel: usize| value_in!(after.values, SignificantBits).is_none() || !channels(pair).contains(&channel);
    let is_lost = |&channel: &usize| {
        let has_spare_bits = old[channel] < before.sample_depth().min(after.sample_depth());
        has_spare_bits && is_unsaid(channel) && !(channel == ALPHA && is_scaled_from(after, channel, 1))
    };
    if !policy.knows(ChunkType(*b"sBIT")) {
        return None;
    }
    let channel = (0..4).find(is_lost)?;
    let expected = format!("sBIT with {} significant bits of {}", old[channel], CHANNELS[channel]);
    Some(pair.breach(Rule::EditorSignificantBits, Symptom::MissingMetadata, &expected, "no word of that depth"))
}

pub fn difference(pair: &Pair) -> Option<Judgement> {
    let Pair { before, after, .. } = pair;
    value_in!(after.values, SignificantBits)?;
    let old = before.significant_bits().map(|bits| bits.min(after.sample_depth()));
    let new = after.significant_bits();
    let finest_colour = old[0].max(old[1]).max(old[2]);

    let mut worst: Option<Judgement> = None;
    for channel in channels(pair).filter(|&channel| old[channel] != new[channel]) {
        let is_alpha = channel == ALPHA;
        // #15ConformanceEditor frees the depth of alpha that is all or nothing.
        let is_free = is_alpha && is_scaled_from(after, channel, 1);
        let was_unsaid = before.significant_bits()[channel] == before.sample_depth();
        // More bits are true only if the original counted all of its own, and fewer if the rest follow from them.
        let is_true =
            if new[channel] > old[channel] { was_unsaid } else { is_scaled_from(after, channel, new[channel]) };
        if is_free || is_true {
            continue;
        }
        let expected = format!("sBIT with {} significant bits of {}", old[channel], CHANNELS[channel]);
        let judgement = pair.changed(Rule::EditorSignificantBits, &expected, &new[channel].to_string());
        // Grey has one figure for three channels. The largest loses no sample.
        if after.is_grey() && !is_alpha && new[channel] == finest_colour {
            worst = worst.or(Some(judgement.at_most(Verdict::Advisory)));
        } else {
            return Some(judgement);
        }
    }
    worst
}

/// #12Sample-depth-scaling: whether each sample of a channel is one of `bits` bits, scaled linearly or by repeating it.
fn is_scaled_from(side: &ParsedFile, channel: usize, bits: u8) -> bool {
    side.images().all(|image| {
        let depth = image.depth();
        image.pixels().all(|pixel| {
            let value = pixel[channel] >> (depth - bits);
            let linear = Range::of_depth(bits).scale(value, Range::of_depth(depth));
            pixel[channel] == linear || pixel[channel] == repeated(value, bits, depth)
        })
    })
}

/// A value of `bits` bits, written again and again from the high bit on until `depth` bits are full.
fn repeated(value: u16, bits: u8, depth: u8) -> u16 {
    let mut sample = value << (depth - bits);
    for _ in 0..depth / bits {
        sample |= sample.checked_shr(bits.into()).unwrap_or(0);
    }
    sample
}
