//! Compares pixels, allowing for each way in which a decoder may deliver them.

use crate::{
    exchange::{Claim, Claims},
    roles::decoder::{Answer, answer::Form, suite::Case},
    verdict::{Judgement, Place, Symptom, Verdict, compare},
};
use pngcert_codec::{ChunkType, Subject};

/// What may differ between a case's pixels and an answer's.
#[derive(Clone, Copy)]
pub struct Liberties {
    pub compares_alpha: bool,
    /// The verdict on another colour under alpha 0.
    pub hidden_colour: Verdict,
    sample_depth: u8,
    /// The answer's own largest sample value, if it is allowed to be as low as it is.
    max_value: Option<u32>,
}

fn max(depth: u8) -> u32 {
    (1 << depth) - 1
}

/// From one largest value to another, rounding to nearest.
fn scale(value: u32, from: u32, to: u32) -> u32 {
    (value * to + from / 2) / from
}

/// From one depth down to another, by dropping the low bits.
fn truncate(value: u32, from: u8, to: u8) -> u32 {
    value >> from.saturating_sub(to)
}

impl Liberties {
    pub fn new(case: &Case, claims: &Claims, form: Form) -> Self {
        let expectation = &case.expectation;
        let applies_transparency = claims.has(Claim::TRANSPARENCY) || claims.has(Claim::DRAFT_TRANSPARENCY);
        // A bad transparency chunk may be dropped or used, so nothing is known of alpha then.
        let is_about_trns = case.rule.subject() == Subject::Ancillary(ChunkType(*b"tRNS"));
        let is_sure = applies_transparency && (case.is_valid() || !is_about_trns);
        let needed_bits = expectation.significant_bits.unwrap_or(8).min(expectation.sample_depth).min(8);
        Self {
            // A converter leaves alpha out when it finds nothing transparent, so beside a claimed tRNS that means opaque.
            compares_alpha: if expectation.has_trns { is_sure } else { !form.lacks_alpha },
            hidden_colour: Verdict::Advisory,
            sample_depth: expectation.sample_depth,
            max_value: form.max_value.map(u32::from).filter(|&value| value >= max(needed_bits)),
        }
    }

    /// #13Sample-depth-rescaling. `from` and `to` are the depths of the expected and the actual sample.
    fn sample(&self, expected: u32, actual: u32, [from, to]: [u8; 2]) -> Verdict {
        // The decoder rounded or truncated to samples of up to `top`, and those were then scaled to the answer's depth.
        let is_exact = |top: u32| {
            let gives_actual = |value| scale(value, top, max(to)) == actual;
            let can_truncate = (top + 1).is_power_of_two() && top < max(from);
            gives_actual(scale(expected, max(from), top))
                || (can_truncate && gives_actual(truncate(expected, from, top.count_ones() as u8)))
        };
        if is_exact(max(to)) || self.max_value.is_some_and(is_exact) {
            return Verdict::Pass;
        }
        // Another method of rescaling keeps the high bits, or is off by one.
        let kept = self.sample_depth.min(to);
        let is_near = truncate(actual, to, kept) == truncate(expected, from, kept)
            || actual.abs_diff(scale(expected, max(from), max(to))) <= 1;
        if is_near && self.sample_depth != to { Verdict::Advisory } else { Verdict::Fail }
    }

    pub fn pixel(&self, expected: [u16; 4], actual: [u16; 4], depths: [u8; 2]) -> Verdict {
        if expected == actual && depths[0] == depths[1] {
            return Verdict::Pass;
        }
        let channel = |index: usize| self.sample(expected[index].into(), actual[index].into(), depths);
        let alpha = if self.compares_alpha { channel(3) } else { Verdict::Pass };
        let is_hidden = expected[3] == 0 || (self.compares_alpha && actual[3] == 0);
        let colour = channel(0).max(channel(1)).max(channel(2));
        alpha.max(if is_hidden { colour.min(self.hidden_colour) } else { colour })
    }
}

/// For an answer that has no static image where one is owed.
pub fn judge_missing(case: &Case, answer: &Answer) -> Judgement {
    let Some(actual) = &answer.bad_image else {
        return Judgement::new(Verdict::Fail, Symptom::NoImage, "an image", "success, and no image");
    };
    let image = &case.expectation.image;
    Judgement::new(Verdict::Fail, Symptom::WrongSize, format!("{}x{} pixels", image.width(), image.height()), actual)
}

pub fn judge_static(case: &Case, claims: &Claims, answer: &Answer) -> Judgement {
    let Some(actual) = &answer.image else {
        return judge_missing(case, answer);
    };
    let expected = &case.expectation.image;
    let liberties = Liberties::new(case, claims, answer.form);
    let place = if case.expectation.stored_frames > 0 { Place::StaticImage } else { Place::OnlyImage };
    let depths = [expected.depth(), actual.depth()];
    compare(place, expected, actual, |_, expected, actual| liberties.pixel(expected, actual, depths))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of_depth(sample_depth: u8) -> Liberties {
        Liberties { compares_alpha: true, hidden_colour: Verdict::Advisory, sample_depth, max_value: None }
    }

    #[test]
    fn sixteen_bits_may_be_rounded_or_truncated_to_eight() {
        let verdicts = [0x01, 0x02, 0x03, 0x04].map(|actual| of_depth(16).sample(0x01ff, actual, [16, 8]));
        assert_eq!(verdicts, [Verdict::Pass, Verdict::Pass, Verdict::Advisory, Verdict::Fail]);
    }

    #[test]
    fn a_sample_that_needs_no_rescaling_is_exact() {
        assert_eq!(of_depth(8).sample(100, 101, [8, 8]), Verdict::Fail);
        assert_eq!(of_depth(4).sample(0xff, 0xf0, [8, 8]), Verdict::Advisory);
    }
}
