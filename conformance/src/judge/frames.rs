//! Judges the frames of an animation.

use super::{
    Judgement, Verdict,
    pixels::{Liberties, Place, compare},
};
use crate::{
    Answer, Claims, Frame, Placement,
    forge::animation::{CLEAR, RESTORE, StoredFrame},
    suite::{Case, Duty, canvas},
    support::text::count,
};

pub fn judge(case: &Case, claims: &Claims, answer: &Answer) -> Judgement {
    if case.frames.is_empty() || !claims.has("acTL") {
        return Judgement::pass();
    }
    if answer.frames.len() != case.frames.len() {
        return Judgement::new(
            Verdict::Fail,
            "frame count",
            count(case.frames.len(), "frame"),
            count(answer.frames.len(), "frame"),
        );
    }
    let pairs = || (1..).zip(case.frames.iter().zip(&answer.frames));
    let pixels = if answer.frames.iter().all(|frame| frame.placement.is_some()) {
        pairs().fold(Judgement::pass(), |worst, (number, (stored, frame))| {
            worst.or(|| judge_subframe(number, stored, frame, Liberties::new(case, claims, frame.form)))
        })
    } else {
        let applied = judge_composed(case, claims, answer, false);
        let ignored = (case.has_trns && !claims.has("tRNS")).then(|| judge_composed(case, claims, answer, true));
        ignored.filter(|ignored| ignored.verdict < applied.verdict).unwrap_or(applied)
    };
    if !claims.has("timing") {
        return pixels;
    }
    pairs().fold(pixels, |worst, (number, (stored, frame))| worst.or(|| judge_delay(number, stored, frame))).or(|| {
        match answer.plays {
            Some(plays) if plays == case.plays => Judgement::pass(),
            plays => Judgement::new(
                Verdict::Advisory,
                "plays",
                format!("{} plays", case.plays),
                plays.map_or("no number".into(), |plays| plays.to_string()),
            ),
        }
    })
}

/// For a broken animation of which the decoder said nothing that counts. `silence` describes that.
pub fn judge_stop(case: &Case, answer: &Answer, silence: &str) -> Judgement {
    // Some decoders present a still image as one frame.
    let is_still = matches!(&answer.frames[..], [only] if Some(&only.image) == answer.image.as_ref());
    if is_still || answer.frames.len() <= case.frames.len() {
        return Judgement::pass();
    }
    // #13Error-checking lets it ignore the bad chunk. Dropping the later frames too is only recommended.
    let dropped_one = answer.frames.len() + 1 == case.stored_frames;
    let is_required = case.duty == Duty::RefuseOrStop || (case.duty == Duty::StopAnimation && !dropped_one);
    let expected = format!("a warning, or at most the {} before the fault", count(case.frames.len(), "frame"));
    let actual = format!("{} and {silence}", count(answer.frames.len(), "frame"));
    Judgement::new(if is_required { Verdict::Fail } else { Verdict::Advisory }, "played on", expected, actual)
}

fn judge_subframe(number: usize, stored: &StoredFrame, frame: &Frame, liberties: Liberties) -> Judgement {
    // On a clear canvas both blend operations do the same, and "previous" is "background".
    let effect = |placement: Placement| match number {
        1 => Placement {
            blend: 0,
            dispose: if placement.dispose == RESTORE { CLEAR } else { placement.dispose },
            ..placement
        },
        _ => placement,
    };
    let place = Place::Frame(number);
    if frame.placement.map(effect) != Some(effect(stored.placement)) {
        let shown = |Placement { x, y, dispose, blend }| format!("{place}x={x} y={y} dispose={dispose} blend={blend}");
        return Judgement::new(
            Verdict::Fail,
            "wrong placement",
            shown(stored.placement),
            frame.placement.map(shown).unwrap_or_default(),
        );
    }
    let depths = [stored.image.depth(), frame.image.depth()];
    compare(place, &stored.image, &frame.image, |_, expected, actual| liberties.pixel(expected, actual, depths))
}

fn judge_composed(case: &Case, claims: &Claims, answer: &Answer, as_opaque: bool) -> Judgement {
    let is_opaque = || {
        case.frames
            .iter()
            .all(|frame| frame.image.pixels().all(|pixel| pixel[3] == u16::MAX >> (16 - frame.image.depth())))
    };
    let (mut worst, mut frames, may_lack_alpha) = (Judgement::pass(), (1..).zip(&answer.frames), is_opaque());
    canvas::play(&case.image, &case.frames, as_opaque, |shown, pixels| {
        let Some((number, Frame { image, form, .. })) = frames.next() else { return false };
        let mut liberties = Liberties::new(case, claims, *form);
        liberties.hidden_colour = Verdict::Pass;
        let opaque_black = [0, 0, 0, u16::MAX >> (16 - image.depth())];
        let pixel = |index: usize, expected: [u16; 4], actual| match &pixels[index].blend {
            Some(blend) if blend.admits(actual, image.depth(), 3 + usize::from(liberties.compares_alpha)) => {
                Verdict::Pass
            }
            Some(_) => Verdict::Advisory,
            // A decoder that keeps an opaque format as it is has shown the clear canvas against black.
            None if may_lack_alpha && actual == opaque_black && expected[3] == 0 => {
                liberties.pixel(expected, actual, [shown.depth(), image.depth()]).min(Verdict::Advisory)
            }
            None => liberties.pixel(expected, actual, [shown.depth(), image.depth()]),
        };
        worst = worst.clone().or(|| compare(Place::Frame(number), &shown, image, pixel));
        worst.verdict != Verdict::Fail
    });
    worst
}

fn judge_delay(number: usize, stored: &StoredFrame, frame: &Frame) -> Judgement {
    let seconds = |[top, bottom]: [u32; 2]| f64::from(top) / f64::from(if bottom == 0 { 100 } else { bottom });
    let expected = seconds(stored.delay.map(u32::from));
    let judgement = |verdict, actual: String| {
        Judgement::new(verdict, "wrong delay", format!("{}a delay of {expected} s", Place::Frame(number)), actual)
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
