//! Judges the frames of an animation.

use super::pixels::Liberties;
use crate::{
    exchange::{Claim, Claims, Placement},
    forge::animation::{CLEAR, RESTORE, SOURCE, StoredFrame},
    roles::decoder::{
        Answer, Frame,
        suite::{Case, Duty, Expectation, canvas},
    },
    support::text::count,
    verdict::{Judgement, Place, Symptom, Verdict, compare},
};
use pngcert_codec::Image;

pub fn judge(case: &Case, claims: &Claims, answer: &Answer) -> Judgement {
    let stored = &case.expectation.frames;
    if stored.is_empty() || !claims.has(Claim::ANIMATION) {
        return Judgement::pass();
    }
    if answer.frames.len() != stored.len() {
        let (expected, actual) = (count(stored.len(), "frame"), count(answer.frames.len(), "frame"));
        return Judgement::new(Verdict::Fail, Symptom::FrameCount, expected, actual);
    }
    for (number, frame) in (1..).zip(&answer.frames) {
        if let Some(actual) = &frame.bad_image {
            let place = Place::Frame(number);
            return Judgement::new(Verdict::Fail, Symptom::WrongSize, format!("{place}an image"), actual).at(place);
        }
    }
    let pixels = if answer.frames.iter().all(|frame| frame.placement.is_some()) {
        worst_frame(stored, answer, |number, stored, frame| {
            judge_subframe(number, stored, frame, Liberties::new(case, claims, frame.form))
        })
    } else {
        judge_composed(case, claims, answer)
    };
    if !claims.has(Claim::Timing) {
        return pixels;
    }
    pixels.or(|| worst_frame(stored, answer, judge_delay)).or(|| judge_plays(case.expectation.plays, answer.plays))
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

/// `judge` gets each frame's number, the frame as it is stored, and the frame as it was answered.
fn worst_frame(
    stored: &[StoredFrame],
    answer: &Answer,
    judge: impl Fn(usize, &StoredFrame, &Frame) -> Judgement,
) -> Judgement {
    let mut worst = Judgement::pass();
    for (number, (stored, frame)) in (1..).zip(stored.iter().zip(&answer.frames)) {
        worst = worst.or(|| judge(number, stored, frame));
    }
    worst
}

fn judge_subframe(number: usize, stored: &StoredFrame, frame: &Frame, liberties: Liberties) -> Judgement {
    // On a clear canvas both blend operations do the same, and "previous" is "background".
    let effect = |placement: Placement| match (number, placement.dispose) {
        (1, RESTORE) => Placement { blend: SOURCE, dispose: CLEAR, ..placement },
        (1, _) => Placement { blend: SOURCE, ..placement },
        _ => placement,
    };
    let place = Place::Frame(number);
    if frame.placement.map(effect) != Some(effect(stored.placement)) {
        let shown = |Placement { x, y, dispose, blend }| format!("{place}x={x} y={y} dispose={dispose} blend={blend}");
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
    u16::MAX >> (16 - image.depth())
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
        liberties.hidden_colour = Verdict::Pass;
        let channels = if liberties.compares_alpha { 4 } else { 3 };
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

fn judge_delay(number: usize, stored: &StoredFrame, frame: &Frame) -> Judgement {
    let seconds = |[top, bottom]: [u32; 2]| f64::from(top) / f64::from(if bottom == 0 { 100 } else { bottom });
    let expected = seconds(stored.delay.map(u32::from));
    let place = Place::Frame(number);
    let judgement = |verdict, actual: String| {
        Judgement::new(verdict, Symptom::WrongDelay, format!("{place}a delay of {expected} s"), actual).at(place)
    };
    match frame.delay.map(seconds) {
        None => judgement(Verdict::Advisory, "no delay".into()),
        Some(actual) if (actual - expected).abs() <= 0.001 => Judgement::pass(),
        // #fcTL-chunk: a viewer may impose a lower bound.
        Some(actual) if expected <= 0.01 && (expected..=0.1).contains(&actual) => Judgement::pass(),
        // The text sets no precision, and some decoders count hundredths.
        Some(actual) if (actual - expected).abs() <= 0.01 => judgement(Verdict::Advisory, format!("{actual} s")),
        Some(actual) => judgement(Verdict::Fail, format!("{actual} s")),
    }
}

fn judge_plays(expected: u32, actual: Option<u32>) -> Judgement {
    if actual == Some(expected) {
        return Judgement::pass();
    }
    let actual = actual.map_or("no number".into(), |plays| plays.to_string());
    Judgement::new(Verdict::Advisory, Symptom::WrongPlays, format!("{expected} plays"), actual)
}
