//! Compares pixels, allowing for each way in which a decoder may deliver them.

use crate::{
    decoder::{Answer, answer::Form, suite::Case},
    equivalence::{ALPHA, PixelRule, Range, have_same_high_bits, widen},
};
use pngcert_codec::{ChunkType, Subject};
use pngcert_core::verdict::{Judgement, Place, Symptom, Verdict, compare};
use pngcert_protocol::{Claim, Claims};

/// What may differ between a case's pixels and an answer's.
#[derive(Clone, Copy)]
pub struct Liberties {
    pub rule: PixelRule,
    sample_depth: u8,
    /// The answer's own range, if it is allowed to be as small as it is.
    range: Option<Range>,
}

impl Liberties {
    pub fn new(case: &Case, claims: &Claims, form: Form) -> Self {
        let expectation = &case.expectation;
        let applies_transparency = claims.has(Claim::TRANSPARENCY) || claims.has(Claim::DRAFT_TRANSPARENCY);
        // A bad transparency chunk may be dropped or used, so nothing is known of alpha then.
        let is_about_trns = case.rule.subject() == Subject::Ancillary(ChunkType(*b"tRNS"));
        let is_sure = applies_transparency && (case.is_valid() || !is_about_trns);
        let needed_bits = expectation.significant_bits.unwrap_or(8).min(expectation.sample_depth).min(8);
        // A converter leaves alpha out when it finds nothing transparent, so beside a claimed tRNS that means opaque.
        let compares_alpha = if expectation.has_trns { is_sure } else { !form.lacks_alpha };
        Self {
            rule: PixelRule { compares_alpha, hidden_colour: Verdict::Advisory },
            sample_depth: expectation.sample_depth,
            range: form.max_value.map(Range).filter(|&range| range >= Range::of_depth(needed_bits)),
        }
    }

    /// #13Sample-depth-rescaling. `from` and `to` are the depths of the expected and the actual sample.
    fn sample(&self, expected: u16, actual: u16, [from, to]: [u8; 2]) -> Verdict {
        let (stored, answered) = (Range::of_depth(from), Range::of_depth(to));
        // The decoder rounded or truncated to a range of its own, and that was then scaled to the answer's depth.
        let is_exact = |own: Range| {
            let gives_actual = |sample| own.scale(sample, answered) == actual;
            let is_truncated =
                || own.depth().is_some_and(|depth| depth < from && gives_actual(expected >> (from - depth)));
            gives_actual(stored.scale(expected, own)) || is_truncated()
        };
        if is_exact(answered) || self.range.is_some_and(is_exact) {
            return Verdict::Pass;
        }
        // Another method of rescaling keeps the high bits, or is off by one.
        let is_near = have_same_high_bits(widen(expected, from), widen(actual, to), self.sample_depth.min(to))
            || actual.abs_diff(stored.scale(expected, answered)) <= 1;
        if is_near && self.sample_depth != to { Verdict::Advisory } else { Verdict::Fail }
    }

    pub fn pixel(&self, expected: [u16; 4], actual: [u16; 4], depths: [u8; 2]) -> Verdict {
        if expected == actual && depths[0] == depths[1] {
            return Verdict::Pass;
        }
        let is_hidden = expected[ALPHA] == 0 || (self.rule.compares_alpha && actual[ALPHA] == 0);
        self.rule.judge(is_hidden, |channel| self.sample(expected[channel], actual[channel], depths))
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
        Liberties { rule: PixelRule::VISIBLE, sample_depth, range: None }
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
