//! Asks a decoder what it would send to an sRGB display, and holds that to the case's rendering.

use crate::decoder::{
    Answer, Request,
    answer::Form,
    suite::{Case, Look, Methods, Rendering, largest},
};
use pngcert_codec::{Image, Strength};
use pngcert_core::verdict::{Judgement, Place, Symptom, Verdict, compare};
use pngcert_protocol::{Claim, Claims};
use std::{collections::HashMap, ops::RangeInclusive};

/// A sample that is left alone may still be rounded or truncated to 8 bits. In levels of 255, like all below.
const ROUNDING: f64 = 1.0;
/// What the arithmetic of a matrix may add to one sample of a grey and take from another.
const GREY_SLACK: f64 = 6.0;
/// Tone mapping has no one answer, but any leaves black in the darkest quarter of the range and the peak in the lighter half.
const LIGHTEST_BLACK: f64 = 64.0;
const DARKEST_PEAK: f64 = 128.0;

pub fn examine(case: &Case, rendering: &Rendering, claims: &Claims, ask: impl FnOnce(&Request) -> Answer) -> Judgement {
    if !claims.has(Claim::Display) {
        return Judgement::skip(format!("doesn't claim {}", Claim::Display));
    }
    for &chunk in &rendering.needs {
        if !claims.knows(chunk) {
            return Judgement::skip(format!("doesn't claim {chunk}"));
        }
        if !claims.applies(chunk) {
            return Judgement::skip(format!("doesn't apply {chunk}"));
        }
    }
    let answer = ask(&Request { display: true, ..Request::default() });
    Judgement::of_outcome(case, &answer.outcome, |refusal| match (refusal, &answer.image) {
        (Some(reason), _) => {
            // Colour chunks that are amiss or at odds may be taken for an error.
            let verdict = if case.findings.is_empty() { Verdict::Fail } else { Verdict::Advisory };
            Judgement::refused(verdict, Symptom::Refused, "an image to display", reason)
        }
        (None, None) => super::pixels::judge_missing(case, &answer),
        (None, Some(image)) => judge(case, rendering, &Shown { image, form: answer.form }),
    })
}

struct Shown<'a> {
    image: &'a Image,
    form: Form,
}

/// One of the image's pixels in levels of 255.
fn levels(image: &Image, pixel: [u16; 4]) -> [f64; 4] {
    pixel.map(|sample| f64::from(sample) * 255.0 / largest(image.depth()))
}

impl Shown<'_> {
    /// What a converter that writes fewer than 8 bits loses by that.
    fn coarseness(&self) -> f64 {
        self.form.max_value.map_or(0.0, |max| 255.0 / f64::from(max))
    }
}

fn judge(case: &Case, rendering: &Rendering, shown: &Shown) -> Judgement {
    let stored = &*case.expectation.image;
    alpha(case, shown).or(|| match &rendering.look {
        Look::RisingGreys => rising_greys(shown),
        Look::Colours(methods) => {
            let judgement = colours(stored, methods, shown);
            if judgement.verdict == Verdict::Pass { judgement } else { with_cause(judgement, case, rendering, shown) }
        }
    })
}

/// The size, and then alpha. #11tRNS says "shall" of the alpha that it gives, and no clause does of a channel.
fn alpha(case: &Case, shown: &Shown) -> Judgement {
    let stored = &*case.expectation.image;
    let verdict = match (case.expectation.has_trns, shown.form.lacks_alpha) {
        (true, _) => Verdict::Fail,
        (false, false) => Verdict::Advisory,
        (false, true) => Verdict::Pass,
    };
    let judgement = compare(Place::OnlyImage, stored, shown.image, |_, expected, actual| {
        let expected = levels(stored, expected)[3];
        let is_right = (levels(shown.image, actual)[3] - expected).abs() <= ROUNDING + shown.coarseness();
        if is_right { Verdict::Pass } else { verdict }
    });
    if judgement.symptom == Symptom::WrongPixels {
        return Judgement { expected: format!("the alpha of the stored {}", judgement.expected), ..judgement };
    }
    judgement
}

fn colours(stored: &Image, methods: &Methods, shown: &Shown) -> Judgement {
    // A chart has few colours, and each takes hundreds of powers.
    let mut known = HashMap::new();
    let mut bounds_of = |pixel| known.entry(pixel).or_insert_with(|| methods.bounds(pixel, stored.depth())).clone();
    let bounds: Vec<_> = stored.pixels().map(&mut bounds_of).collect();
    let admits = |index: usize, actual| {
        let is_within = |(range, level): (&RangeInclusive<f64>, f64)| {
            (range.start() - shown.coarseness()..=range.end() + shown.coarseness()).contains(&level)
        };
        bounds[index].iter().zip(levels(shown.image, actual)).all(is_within)
    };
    let Some((first, _)) = shown.image.pixels().enumerate().find(|&(index, actual)| !admits(index, actual)) else {
        return Judgement::pass();
    };
    let judgement = compare(Place::OnlyImage, &methods.picture(stored), shown.image, |index, _, actual| {
        if admits(index, actual) { Verdict::Pass } else { Verdict::Advisory }
    });
    let ranges = bounds[first].clone().map(|range| format!("{}-{}", range.start().ceil(), range.end().floor()));
    let expected = format!("{}, or colour within [{}]", judgement.expected, ranges.join(", "));
    Judgement { symptom: Symptom::WrongColour, expected, ..judgement }
}

/// Names the likely cause of wrong colours, if they are just those of the samples or of a chunk that is overridden.
fn with_cause(wrong: Judgement, case: &Case, rendering: &Rendering, shown: &Shown) -> Judgement {
    let stored = &*case.expectation.image;
    if let Some((chunk, methods)) = &rendering.overridden {
        if colours(stored, methods, shown).verdict == Verdict::Pass {
            let is_demanded = case.rule.strength(case.edition) == Some(Strength::Shall);
            return Judgement {
                verdict: if is_demanded { Verdict::Fail } else { Verdict::Advisory },
                symptom: Symptom::WrongPrecedence,
                actual: format!("{}, as {chunk} would have them", wrong.actual),
                ..wrong
            };
        }
    }
    let is_as_stored = |(stored_pixel, actual): ([u16; 4], [u16; 4])| {
        let expected = levels(stored, stored_pixel);
        expected.iter().zip(levels(shown.image, actual)).all(|(expected, actual)| (expected - actual).abs() <= ROUNDING)
    };
    if stored.pixels().zip(shown.image.pixels()).all(is_as_stored) {
        return Judgement { actual: format!("{}, since the samples are shown as stored", wrong.actual), ..wrong };
    }
    wrong
}

/// Whatever the tone mapping, the first row is grey, goes from dark to light, and never falls on the way.
fn rising_greys(shown: &Shown) -> Judgement {
    let wrong = |expected, actual| Judgement::new(Verdict::Advisory, Symptom::WrongColour, expected, actual);
    let row: Vec<_> = shown.image.pixels().take(shown.image.width() as usize).collect();
    let describe = |x: usize| format!("RGBA {:?} in {} bits at x={x} y=0", row[x], shown.image.depth());
    let mut lightest: f64 = 0.0;
    for (x, &pixel) in row.iter().enumerate() {
        let [red, green, blue, _] = levels(shown.image, pixel);
        if (red - green).abs().max((blue - green).abs()) > GREY_SLACK {
            return wrong("a grey", describe(x));
        }
        if green < lightest - GREY_SLACK {
            return wrong("a grey no darker than those to its left", describe(x));
        }
        lightest = lightest.max(green);
    }
    if levels(shown.image, row[0])[1] > LIGHTEST_BLACK {
        return wrong("black, in the darkest quarter of the range", describe(0));
    }
    if lightest < DARKEST_PEAK {
        return wrong("the peak, in the lighter half of the range", describe(row.len() - 1));
    }
    Judgement::pass()
}
