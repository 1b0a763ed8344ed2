//! Compares pixels, allowing for each way in which a decoder may deliver them.

use super::{Evidence, Judgement, Verdict};
use crate::{Answer, Claims, Image, decoders::Form, suite::Case};
use std::fmt;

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

impl Liberties {
    pub fn new(case: &Case, claims: &Claims, form: Form) -> Self {
        // A bad transparency chunk may be dropped or used, so nothing is known of alpha then.
        let is_sure = claims.applies_transparency() && (case.is_valid() || !case.rule.id().starts_with("trns."));
        let needed_bits = case.significant_bits.unwrap_or(8).min(case.sample_depth).min(8);
        Self {
            // A converter leaves alpha out when it finds nothing transparent, so beside a claimed tRNS that means opaque.
            compares_alpha: if case.has_trns { is_sure } else { !form.lacks_alpha },
            hidden_colour: Verdict::Advisory,
            sample_depth: case.sample_depth,
            max_value: form.max_value.map(u32::from).filter(|max| max + 1 >= 1 << needed_bits),
        }
    }

    /// #13Sample-depth-rescaling. `depths` are those of the expected and the actual sample.
    fn sample(&self, expected: u32, actual: u32, [from, to]: [u8; 2]) -> Verdict {
        let max = |depth: u8| (1u32 << depth) - 1;
        let scale = |value: u32, from: u32, to: u32| (value * to + from / 2) / from;
        let shift = |value: u32, from: u8, to: u8| value >> from.saturating_sub(to);
        let is_exact = |top: u32| {
            let shifted =
                ((top + 1).is_power_of_two() && top < max(from)).then(|| shift(expected, from, top.count_ones() as u8));
            [Some(scale(expected, max(from), top)), shifted]
                .into_iter()
                .flatten()
                .any(|value| scale(value, top, max(to)) == actual)
        };
        let kept = self.sample_depth.min(to);
        let is_near = shift(actual, to, kept) == shift(expected, from, kept)
            || actual.abs_diff(scale(expected, max(from), max(to))) <= 1;
        match () {
            _ if is_exact(max(to)) || self.max_value.is_some_and(is_exact) => Verdict::Pass,
            _ if is_near && self.sample_depth != to => Verdict::Advisory,
            _ => Verdict::Fail,
        }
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

pub fn judge_static(case: &Case, claims: &Claims, answer: &Answer) -> Judgement {
    let Some(actual) = &answer.image else {
        return Judgement::new(Verdict::Fail, "no image", "an image", "success, and no image");
    };
    let liberties = Liberties::new(case, claims, answer.form);
    let place = if case.stored_frames > 0 { Place::StaticImage } else { Place::OnlyImage };
    compare(place, &case.image, actual, |_, expected, found| {
        liberties.pixel(expected, found, [case.image.depth(), actual.depth()])
    })
}

/// Which of a file's images a judgement is about. It is shown as the start of what was expected.
#[derive(Clone, Copy)]
pub enum Place {
    OnlyImage,
    /// A decoder that plays no animation is asked for this too, and is not to seem at fault in a frame.
    StaticImage,
    Frame(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OnlyImage => Ok(()),
            Self::StaticImage => f.write_str("the static image: "),
            Self::Frame(number) => write!(f, "frame {number}: "),
        }
    }
}

/// `pixel` judges the expected and the actual pixel at an index.
pub fn compare(
    place: Place,
    expected: &Image,
    actual: &Image,
    pixel: impl Fn(usize, [u16; 4], [u16; 4]) -> Verdict,
) -> Judgement {
    if expected == actual {
        return Judgement::pass();
    }
    let size = |image: &Image| format!("{place}{}x{} pixels", image.width(), image.height());
    if size(expected) != size(actual) {
        return Judgement::new(Verdict::Fail, "wrong size", size(expected), size(actual));
    }
    let verdicts: Vec<_> = expected
        .pixels()
        .zip(actual.pixels())
        .enumerate()
        .map(|(index, (expected, actual))| pixel(index, expected, actual))
        .collect();
    let worst = verdicts.iter().copied().max().unwrap_or(Verdict::Pass);
    let Some(first) = verdicts.iter().position(|&verdict| verdict == worst && worst != Verdict::Pass) else {
        return Judgement::pass();
    };
    let (x, y) = (first % expected.width() as usize, first / expected.width() as usize);
    let value =
        |image: &Image| format!("{:?} in {} bits", image.pixels().nth(first).unwrap_or_default(), image.depth());
    let wrong = verdicts.iter().filter(|&&verdict| verdict == worst).count();
    let actual_text = format!("{}; {wrong} of {} pixels differ", value(actual), verdicts.len());
    let symptom = if matches!(place, Place::Frame(_)) { "wrong frame" } else { "wrong pixels" };
    let judgement =
        Judgement::new(worst, symptom, format!("{place}RGBA {} at x={x} y={y}", value(expected)), actual_text);
    Judgement { evidence: Some(Evidence::around(x, y, expected, actual, &verdicts)), ..judgement }
}
