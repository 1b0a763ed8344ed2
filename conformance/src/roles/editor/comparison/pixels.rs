//! #15ConformanceEditor: the reference image stays the same.

use super::pair::Pair;
use crate::verdict::{self, Judgement, Place, Symptom, Verdict};
use pngcert_codec::{Image, Rule};

/// A sample as a fraction of 65535, so that samples of any depth can be compared.
pub fn widen(sample: u16, depth: u8) -> u16 {
    sample * (u16::MAX / (u16::MAX >> (16 - depth)))
}

/// Which bits of the wide samples make up the reference image.
#[derive(Clone, Copy)]
pub struct Likeness {
    masks: [u16; 4],
    /// How far two wide samples may be apart all the same.
    tolerance: u16,
    /// Not so if the original's tRNS has an error, since an editor may then mend it or drop it.
    is_alpha_known: bool,
}

impl Likeness {
    /// #13Sample-depth-rescaling: the bits below those that sBIT counts are no part of the image.
    pub fn of(pair: &Pair) -> Self {
        let old = pair.before.significant_bits();
        let new = pair.after.significant_bits();
        let mask = |channel: usize| {
            let has_spare_bits = old[channel] < pair.before.sample_depth() || old[channel] == new[channel];
            if has_spare_bits { u16::MAX << (16 - old[channel]) } else { u16::MAX }
        };
        let is_alpha_known = pair.before.has_alpha_channel() || !pair.before.has_error_in(|kind| &kind.0 == b"tRNS");
        Self { masks: std::array::from_fn(mask), tolerance: 0, is_alpha_known }
    }

    pub fn within(self, tolerance: u16) -> Self {
        Self { tolerance, ..self }
    }

    fn is_same(&self, channel: usize, old: u16, new: u16) -> bool {
        (old ^ new) & self.masks[channel] == 0 || old.abs_diff(new) <= self.tolerance
    }

    /// Whether two pixels of wide samples have the same red, green and blue.
    pub fn is_same_colour(&self, old: &[u16], new: &[u16]) -> bool {
        (0..3).all(|channel| self.is_same(channel, old[channel], new[channel]))
    }

    /// #12Sample-depth-scaling: clear and opaque are exact, whatever sBIT says.
    fn is_same_alpha(&self, old: u16, new: u16) -> bool {
        let is_exact = (old == 0 || old == u16::MAX) && self.tolerance == 0;
        !self.is_alpha_known || if is_exact { old == new } else { self.is_same(3, old, new) }
    }

    /// Compares all that can be seen.
    pub fn visible(&self, place: Place, old: &Image, new: &Image) -> Judgement {
        compare(place, old, new, |old, new| {
            self.is_same_alpha(old[3], new[3]) && (old[3] == 0 || self.is_same_colour(&old, &new))
        })
    }

    /// Compares the colours under an alpha of 0, which belong to the reference image like any other.
    pub fn hidden(&self, place: Place, old: &Image, new: &Image) -> Judgement {
        let judgement = compare(place, old, new, |old, new| old[3] != 0 || self.is_same_colour(&old, &new));
        let actual = format!("{}, all of them transparent", judgement.actual);
        Judgement { symptom: Symptom::HiddenColour, actual, ..judgement }.breaking(Rule::EditorHiddenColour)
    }
}

fn compare(place: Place, old: &Image, new: &Image, is_same: impl Fn([u16; 4], [u16; 4]) -> bool) -> Judgement {
    verdict::compare(place, old, new, |_, old_pixel, new_pixel| {
        let old_pixel = old_pixel.map(|sample| widen(sample, old.depth()));
        let new_pixel = new_pixel.map(|sample| widen(sample, new.depth()));
        if is_same(old_pixel, new_pixel) { Verdict::Pass } else { Verdict::Fail }
    })
}

pub fn differences(pair: &Pair) -> Option<Judgement> {
    let Pair { before, after, .. } = pair;
    let has_same_lookup = before.palette() == after.palette() && before.transparency() == after.transparency();
    if has_same_lookup && before.samples == after.samples {
        return None;
    }
    let old = before.image()?;
    let new = after.image()?;
    let likeness = Likeness::of(pair);
    let place = if before.frames.is_empty() { Place::OnlyImage } else { Place::StaticImage };
    let visible = likeness.visible(place, &old, &new).breaking(Rule::EditorPixels);
    let judgement = visible.or(|| likeness.hidden(place, &old, &new));
    (judgement.verdict != Verdict::Pass).then_some(judgement)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_sample_of_each_depth_is_the_largest_wide_one() {
        assert_eq!([(1, 1), (3, 2), (15, 4), (255, 8), (65535, 16)].map(|(max, depth)| widen(max, depth)), [65535; 5]);
        assert_eq!(widen(0x12, 8), 0x1212);
    }
}
