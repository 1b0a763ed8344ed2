//! Whether an image holds a picture, by #12Sample-depth-scaling.
//!
//! A file that is deeper than it needs to be, or shallower because the samples allow it, is no special case.

use crate::{
    encoder::Source,
    equivalence::{ALPHA, PixelRule, Range, image_of, wide_pixels},
};
use pngcert_codec::{Image, Rule};
use pngcert_core::verdict::{Judgement, Place, Symptom, Verdict, compare};

/// The verdict on storing a sample of this range as `wide`.
pub fn judge_sample(range: Range, sample: u16, wide: u16) -> Verdict {
    if let Some(depth) = range.depth() {
        return Verdict::pass_if(wide >> (16 - depth) == sample);
    }
    // How far the stored value is from the exact one, in steps of a depth that it could have been scaled to.
    let errors = range.roomy_depths().filter_map(|depth| {
        let stored = Range::of_depth(depth).0;
        let factor = Range::WIDE.0 / stored;
        let exact = f64::from(sample) * f64::from(stored) / f64::from(range.0);
        (wide % factor == 0).then(|| (f64::from(wide / factor) - exact).abs())
    });
    match errors.fold(f64::INFINITY, f64::min) {
        // Rounding to nearest is off by half a step at most, and truncating by less than one.
        ..=0.5 => Verdict::Pass,
        ..1.0 => Verdict::Advisory,
        _ if Range::WIDE.scale(wide, range) == sample => Verdict::Advisory,
        _ => Verdict::Fail,
    }
}

/// Whether an alpha of none or all is still exactly that.
fn keeps_ends(range: Range, alpha: u16, wide: u16) -> bool {
    (alpha != 0 || wide == 0) && (alpha != range.0 || wide == Range::WIDE.0)
}

/// #12Alpha-channel-creation leaves the colour of a transparent pixel to the encoder.
fn judge_channels(range: Range, pixel: [u16; 4], wide: [u16; 4]) -> Verdict {
    PixelRule::VISIBLE.judge(pixel[ALPHA] == 0, |channel| judge_sample(range, pixel[channel], wide[channel]))
}

/// The picture as the linear equation scales it, at 8 bits if both it and the file have no more.
fn linear(source: &Source, index: usize, actual: &Image) -> Image {
    let depth = if source.range() > Range::BYTE { 16 } else { actual.depth() };
    let (from, to) = (source.range(), Range::of_depth(depth));
    let scaled = |pixel: [u16; 4]| if from == to { pixel } else { pixel.map(|sample| from.scale(sample, to)) };
    image_of([source.width, source.height], depth, source.pixels(index).map(scaled))
}

/// Whether the first image is stored in the most accurate way, which leaves nothing to judge.
pub fn is_linear(source: &Source, actual: &Image) -> bool {
    linear(source, 0, actual) == *actual
}

/// The rule by which these samples are to be stored.
pub fn rule(source: &Source) -> Rule {
    match source.depth() {
        None => Rule::EncoderLinearScaling,
        Some(_) if source.needs_scaling() => Rule::EncoderScaleUp,
        Some(_) => Rule::EncoderPicture,
    }
}

/// Whether `actual` holds the source's image number `index`. If not, it breaks `rule`.
pub fn judge(source: &Source, index: usize, actual: &Image, place: Place, rule: Rule) -> Judgement {
    let range = source.range();
    let expected = linear(source, index, actual);
    if expected == *actual {
        return Judgement::pass();
    }
    let pairs: Vec<_> = source.pixels(index).zip(wide_pixels(actual)).collect();
    let values = compare(place, &expected, actual, |at, _, _| judge_channels(range, pairs[at].0, pairs[at].1));
    let mut judgement = values.breaking(rule).or(|| {
        let ends = compare(place, &expected, actual, |at, _, _| {
            let (pixel, wide) = pairs[at];
            Verdict::pass_if(keeps_ends(range, pixel[ALPHA], wide[ALPHA]))
        });
        Judgement { symptom: Symptom::InexactAlpha, ..ends.breaking(Rule::EncoderAlphaScaling) }
    });
    if judgement.evidence.is_some() && range != Range::of_depth(expected.depth()) {
        judgement.expected += &format!(", scaled from a MAXVAL of {}", range.0);
    }
    judgement
}

#[cfg(test)]
mod tests {
    use super::*;
    use Verdict::*;

    #[test]
    fn the_low_bits_of_a_power_of_two_are_free() {
        let stored = |byte: u16| judge_sample(Range(31), 27, byte * 257);
        assert_eq!([215, 216, 222, 223, 224].map(stored), [Fail, Pass, Pass, Pass, Fail]);
    }

    #[test]
    fn another_range_is_rounded_to_nearest_at_any_depth_with_room() {
        // 1 of 100 is 2.55 of 255, and 655.35 of 65535.
        let stored = |wide| judge_sample(Range(100), 1, wide);
        assert_eq!(
            [3 * 257, 655, 2 * 257, 656, 257, 4 * 257].map(stored),
            [Pass, Pass, Advisory, Advisory, Fail, Fail]
        );
        assert_eq!([127, 128].map(|byte| judge_sample(Range(2), 1, byte * 257)), [Pass, Pass]);
        assert_eq!(judge_sample(Range(254), 254, 254 * 257), Fail);
    }

    #[test]
    fn alpha_is_exact_at_its_ends() {
        let source = Source::from_netpbm(b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 31\nENDHDR\n\x1f\x1f").unwrap();
        let verdict = |pixel: [u8; 4]| {
            judge(&source, 0, &Image::new(1, 1, 8, pixel.into()).unwrap(), Place::OnlyImage, rule(&source))
        };
        assert_eq!(verdict([248, 248, 248, 255]).verdict, Pass);
        assert_eq!(verdict([248; 4]).symptom, Symptom::InexactAlpha);
    }
}
