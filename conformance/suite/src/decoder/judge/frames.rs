//! Judges the frames of an animation.

use super::pixels::Liberties;
use crate::{
    decoder::{
        Answer, Frame,
        suite::{Case, Duty, Expectation, canvas},
    },
    equivalence::{Precision, Range, judge_plays, miscounted, seconds, wrong_delay},
};
use pngcert_codec::Image;
use pngcert_core::verdict::{Judgement, Place, Symptom, Verdict, compare};
use pngcert_forge::animation::{CLEAR, RESTORE, SOURCE, StoredFrame};
use pngcert_protocol::{Claim, Claims, Placement};
use pngcert_support::text::count;

/// #fcTL-chunk lets a viewer impose a lower bound. Browsers show a frame of up to 0.01 seconds for 0.1.
const SHORT_DELAY: f64 = 0.01;
const RAISED_DELAY: f64 = 0.1;

pub fn judge(case: &Case, claims: &Claims, answer: &Answer) -> Judgement {
    let stored = &case.expectation.frames;
    if stored.is_empty() || !claims.has(Claim::ANIMATION) {
        return Judgement::pass();
    }
    if answer.frames.len() != stored.len() {
        return miscounted(stored.len(), answer.frames.len());
    }
    for (number, frame) in (1..).zip(&answer.frames) {
        if let Some(actual) = &frame.bad_image {
            let place = Place::Frame(number);
            return Judgement::new(Verdict::Fail, Symptom::WrongSize, format!("{place}an image"), actual).at(place);
        }
    }
    let numbered = || (1..).zip(stored.iter().zip(&answer.frames));
    let pixels = if answer.frames.iter().all(|frame| frame.placement.is_some()) {
        Judgement::worst(numbered().map(|(number, (stored, frame))| {
            judge_subframe(number, stored, frame, Liberties::new(case, claims, frame.form))
        }))
    } else {
        judge_composed(case, claims, answer)
    };
    if !claims.has(Claim::Timing) {
        return pixels;
    }
    let delays = numbered().map(|(number, (stored, frame))| judge_delay(Place::Frame(number), stored, frame));
    pixels
        .or(|| Judgement::worst(delays))
        .or(|| judge_plays(case.expectation.plays, answer.plays).at_most(Verdict::Advisory))
}

/// For a broken animation of which the decoder said nothing that counts. `silence` describes that.
pub fn judge_stop(case: &Case, answer: &Answer, silence: &str) -> Judgement {
    let Expectation { duty, ref frames, stored_frames, .. } = case.expectation;
    // Some decoders present a still image as one frame.
    let is_still = matches!(&answer.frames[..], [only] if Some(&only.image) == answer.image.as_ref());
    if is_still || answer.frames.len() <= frames.len() {
        return Judgement::pass();
    }
    // #13Error-checking lets it ignore the bad chunk. Dropping the later frames too is only recommended.
    let dropped_one = answer.frames.len() + 1 == stored_frames;
    let is_required = duty == Duty::RefuseOrStop || (duty == Duty::StopAnimation && !dropped_one);
    let expected = format!("a warning, or at most the {} before the fault", count(frames.len(), "frame"));
    let actual = format!("{} and {silence}", count(answer.frames.len(), "frame"));
    Judgement::new(if is_required { Verdict::Fail } else { Verdict::Advisory }, Symptom::PlayedOn, expected, actual)
}

fn judge_subframe(number: usize, stored: &StoredFrame, frame: &Frame, liberties: Liberties) -> Judgement {
    // On a clear canvas both blend operations do the same, and "previous" is "background".
    let effect = |placement: Placement| match (number, placement.dispose) {
        (1, RESTORE) => Placement::new(placement.x, placement.y, CLEAR, SOURCE),
        (1, dispose) => Placement::new(placement.x, placement.y, dispose, SOURCE),
        _ => placement,
    };
    let place = Place::Frame(number);
    if frame.placement.map(effect) != Some(effect(stored.placement)) {
        let shown =
            |Placement { x, y, dispose, blend, .. }| format!("{place}x={x} y={y} dispose={dispose} blend={blend}");
        let actual = frame.placement.map(shown).unwrap_or_default();
        return Judgement::new(Verdict::Fail, Symptom::WrongPlacement, shown(stored.placement), actual).at(place);
    }
    let depths = [stored.image.depth(), frame.image.depth()];
    compare(place, &stored.image, &frame.image, |_, expected, actual| liberties.pixel(expected, actual, depths))
}

/// A decoder that doesn't claim tRNS may compose with it or without.
fn judge_composed(case: &Case, claims: &Claims, answer: &Answer) -> Judgement {
    let applied = judge_canvases(case, claims, answer, false);
    if !case.expectation.has_trns || claims.has(Claim::TRANSPARENCY) {
        return applied;
    }
    let ignored = judge_canvases(case, claims, answer, true);
    if ignored.verdict < applied.verdict { ignored } else { applied }
}

fn full_alpha(image: &Image) -> u16 {
    Range::of_depth(image.depth()).0
}

fn judge_canvases(case: &Case, claims: &Claims, answer: &Answer, as_opaque: bool) -> Judgement {
    let Expectation { image, frames, .. } = &case.expectation;
    let is_opaque = |image: &Image| image.pixels().all(|pixel| pixel[3] == full_alpha(image));
    let may_lack_alpha = frames.iter().all(|frame| is_opaque(&frame.image));
    let mut answered = (1..).zip(&answer.frames);
    let mut worst = Judgement::pass();
    canvas::play(image, frames, as_opaque, |shown, pixels| {
        let Some((number, Frame { image, form, .. })) = answered.next() else { return false };
        let mut liberties = Liberties::new(case, claims, *form);
        liberties.rule.hidden_colour = Verdict::Pass;
        let channels = if liberties.rule.compares_alpha { 4 } else { 3 };
        let depths = [shown.depth(), image.depth()];
        let opaque_black = [0, 0, 0, full_alpha(image)];
        let pixel = |index: usize, expected: [u16; 4], actual| match &pixels[index].blend {
            Some(blend) if blend.admits(actual, image.depth(), channels) => Verdict::Pass,
            Some(_) => Verdict::Advisory,
            // A decoder that keeps an opaque format as it is has shown the clear canvas against black.
            None if may_lack_alpha && actual == opaque_black && expected[3] == 0 => {
                liberties.pixel(expected, actual, depths).min(Verdict::Advisory)
            }
            None => liberties.pixel(expected, actual, depths),
        };
        worst = worst.clone().or(|| compare(Place::Frame(number), &shown, image, pixel));
        worst.verdict != Verdict::Fail
    });
    worst
}

fn judge_delay(place: Place, stored: &StoredFrame, frame: &Frame) -> Judgement {
    let expected = seconds(stored.delay);
    match frame.delay.map(seconds) {
        None => wrong_delay(Verdict::Advisory, place, expected, "no delay".into()),
        Some(actual) if expected <= SHORT_DELAY && (expected..=RAISED_DELAY).contains(&actual) => Judgement::pass(),
        Some(actual) => Precision::CONVERTED.judge(place, 1, expected, actual),
    }
}
