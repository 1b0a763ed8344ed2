//! #11sBIT: the reference image keeps its depth, as far as the copy's format can say it.

use super::{
    pair::Pair,
    pixels::widen,
    reading::{Reading, value},
};
use crate::verdict::{Judgement, Symptom, Verdict};
use pngcert_codec::{ChunkType, Rule};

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
    let is_unsaid = |channel: usize| value!(after, SignificantBits).is_none() || !channels(pair).contains(&channel);
    let is_lost = |&channel: &usize| {
        let has_spare_bits = old[channel] < before.sample_depth().min(after.sample_depth());
        has_spare_bits && is_unsaid(channel) && !(channel == 3 && is_scaled_from(after, channel, 1))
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
    value!(after, SignificantBits)?;
    let old = before.significant_bits().map(|bits| bits.min(after.sample_depth()));
    let new = after.significant_bits();
    let finest_colour = old[0].max(old[1]).max(old[2]);

    let mut worst: Option<Judgement> = None;
    for channel in channels(pair).filter(|&channel| old[channel] != new[channel]) {
        let is_alpha = channel == 3;
        // #15ConformanceEditor frees the depth of alpha that is all or nothing.
        let is_free = is_alpha && is_scaled_from(after, channel, 1);
        let was_unsaid = before.significant_bits()[channel] == before.sample_depth();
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
fn is_scaled_from(side: &Reading, channel: usize, bits: u8) -> bool {
    side.images().all(|image| {
        let depth = image.depth();
        let max = u32::from(u16::MAX >> (16 - depth));
        let top = (1 << bits) - 1;
        image.pixels().all(|pixel| {
            let sample = u32::from(pixel[channel]);
            let value = u32::from(widen(pixel[channel], depth)) >> (16 - bits);
            let copies = depth.div_ceil(bits);
            let repeated = (0..copies).fold(0, |all, _| (all << bits) | value) >> (copies * bits - depth);
            sample == repeated || sample == (value * max + top / 2) / top
        })
    })
}
