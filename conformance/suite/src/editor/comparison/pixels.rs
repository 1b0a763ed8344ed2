//! #15ConformanceEditor: the reference image stays the same.

use super::{Agreement, Pair, ParsedFile, TRNS, memory, validity};
use crate::equivalence::{ALPHA, PixelRule, have_same_high_bits, widen};
use pngcert_codec::{ChunkType, Image, Rule};
use pngcert_core::verdict::{self, Judgement, Place, Symptom, Verdict};

/// Which bits of the wide samples make up the reference image.
#[derive(Clone, Copy)]
pub struct KeptBits {
    bits: [u8; 4],
    /// How far two wide samples may be apart all the same.
    tolerance: u16,
    /// Not so if the original's tRNS has an error, which `doubtful_alpha` answers for.
    is_alpha_known: bool,
}

impl KeptBits {
    /// #13Sample-depth-rescaling: the bits below those that sBIT counts are no part of the image.
    pub fn of(pair: &Pair) -> Self {
        let old = pair.before.significant_bits();
        let new = pair.after.significant_bits();
        let bits = |channel: usize| {
            let has_spare_bits = old[channel] < pair.before.sample_depth() || old[channel] == new[channel];
            if has_spare_bits { old[channel] } else { 16 }
        };
        Self { bits: std::array::from_fn(bits), tolerance: 0, is_alpha_known: !has_unsound_transparency(pair.before) }
    }

    pub fn within(self, tolerance: u16) -> Self {
        Self { tolerance, ..self }
    }

    fn is_same(&self, channel: usize, old: u16, new: u16) -> bool {
        // #12Sample-depth-scaling: clear and opaque are exact, whatever sBIT says.
        if channel == ALPHA && (old == 0 || old == u16::MAX) && self.tolerance == 0 {
            return old == new;
        }
        have_same_high_bits(old, new, self.bits[channel]) || old.abs_diff(new) <= self.tolerance
    }

    /// Whether two pixels of wide samples have the same red, green and blue.
    pub fn is_same_colour(&self, old: &[u16], new: &[u16]) -> bool {
        (0..3).all(|channel| self.is_same(channel, old[channel], new[channel]))
    }

    /// Compares all that can be seen.
    pub fn visible(&self, place: Place, old: &Image, new: &Image) -> Judgement {
        self.judge(place, old, new, PixelRule { compares_alpha: self.is_alpha_known, ..PixelRule::VISIBLE })
    }

    /// For images that look the same. The colours under an alpha of 0 belong to the reference image like any other.
    pub fn hidden(&self, place: Place, old: &Image, new: &Image) -> Judgement {
        let judgement = self.judge(place, old, new, PixelRule { compares_alpha: false, hidden_colour: Verdict::Fail });
        let actual = format!("{}, all of them transparent", judgement.actual);
        Judgement { symptom: Symptom::HiddenColour, actual, ..judgement }.breaking(Rule::EditorHiddenColour)
    }

    fn judge(&self, place: Place, old: &Image, new: &Image, rule: PixelRule) -> Judgement {
        let [old_factor, new_factor] = [old, new].map(|image| widen(1, image.depth()));
        verdict::compare(place, old, new, |_, old, new| {
            let is_same = |channel: usize| self.is_same(channel, old[channel] * old_factor, new[channel] * new_factor);
            rule.judge(old[ALPHA] == 0, |channel| Verdict::pass_if(is_same(channel)))
        })
    }
}

pub fn compare(pair: &Pair) -> Agreement {
    let Pair { before, after, .. } = pair;
    let place = if before.frames.is_empty() { Place::OnlyImage } else { Place::StaticImage };
    if let (Some(old), Some(new)) = (before.size(), after.size()) {
        if old != new {
            return Agreement::of([verdict::wrong_size(place, old, new).breaking(Rule::EditorPixels)]);
        }
    }
    if let Some(reason) = pair.obstacle(ParsedFile::has_image) {
        return Agreement::of(lost_image(pair)).and(Agreement::not_compared(reason));
    }
    if has_same_lookup(pair) && before.samples == after.samples {
        return doubtful_alpha(pair);
    }
    if let Some(reason) = memory::obstacle_to_expanding(pair) {
        return Agreement::not_compared(reason);
    }
    let [old, new] = [before, after].map(|side| side.image().expect("it has an image"));
    let kept_bits = KeptBits::of(pair);
    let visible = kept_bits.visible(place, &old, &new).breaking(Rule::EditorPixels);
    Agreement::of([visible.or(|| kept_bits.hidden(place, &old, &new))]).and(doubtful_alpha(pair))
}

/// Whether equal samples stand for equal pixels on both sides.
pub fn has_same_lookup(pair: &Pair) -> bool {
    pair.before.palette() == pair.after.palette() && pair.before.transparency() == pair.after.transparency()
}

/// For a copy that no decoder shows, though it has no new error: one with an unknown critical chunk, for example.
fn lost_image(pair: &Pair) -> Option<Judgement> {
    let is_lost = pair.before.has_image() && pair.after.is_within_limits();
    let has_new_error = validity::new_faults(pair).iter().any(|fault| fault.verdict == Verdict::Fail);
    (is_lost && !has_new_error)
        .then(|| pair.breach(Rule::EditorPixels, Symptom::NoImage, "an image", &pair.after.obstacle()))
}

fn has_unsound_transparency(side: &ParsedFile) -> bool {
    !side.has_alpha_channel() && side.transparency().is_none() && side.has(TRNS)
}

/// Some decoders drop a tRNS that has an error, and some use what they can of it. A copy that does either is the same.
fn doubtful_alpha(pair: &Pair) -> Agreement {
    let Pair { before, after, .. } = pair;
    if !has_unsound_transparency(before) {
        return Agreement::Same;
    }
    let is_dropped = !after.has(TRNS) && !after.has_alpha_channel();
    let is_kept = match (&before.data_of(&[TRNS])[..], &after.data_of(&[TRNS])[..]) {
        ([(_, old)], [(_, new)]) if before.is_indexed() => {
            let entries = before.palette().map_or(0, |palette| palette.entries.len());
            old.iter().take(entries).eq(new.iter().take(entries))
        }
        (old, new) => old == new,
    };
    let palette = [ChunkType::PLTE];
    let has_same_samples = before.samples == after.samples && before.data_of(&palette) == after.data_of(&palette);
    if is_dropped || (is_kept && has_same_samples) {
        return Agreement::Same;
    }
    Agreement::not_compared("the original's tRNS has an error, so its transparency isn't known")
}
