//! An animation stays the same. Its frames may be cut, blended or joined in another way that shows the same.

use super::{
    pair::Pair,
    pixels::{Likeness, widen},
    reading::{Reading, value},
};
use crate::{
    exchange::Claim,
    support::text::count,
    verdict::{Judgement, Place, Symptom, Verdict},
};
use pngcert_codec::{
    Canvas, ChunkType, Frame, Image, Rule, Severity, Subject,
    chunks::{Blend, FrameControl},
};

const ACTL: ChunkType = ChunkType(*b"acTL");
const FCTL: ChunkType = ChunkType(*b"fcTL");
/// Blending has no one rounding, so frames that were blended anew may be off by two parts in 255.
const BLENDING: u16 = 2 * 257;
/// Playing costs a whole canvas for each frame, however small the frames are.
const MOST_PLAYED_PIXELS: u64 = 1 << 31;

pub fn differences(pair: &Pair) -> Vec<Judgement> {
    let Pair { before, after, .. } = pair;
    if Rule::EditorFrames.level(pair.edition).is_none() {
        return Vec::new();
    }
    let found = match (value!(before, AnimationControl), value!(after, AnimationControl)) {
        (Some(_), None) if !after.has(ACTL) => vec![lost(pair)],
        (None, Some(_)) if !before.has(FCTL) => vec![miscounted(pair, 0, after.frames.len())],
        // The copy's fault is a difference already. After a fault of the original's, no frame is known.
        (Some(_), Some(_)) if is_faulty(before) || is_faulty(after) => vec![sound_frames(pair)],
        (Some(old), Some(new)) => {
            let [expected, actual] = [old.plays, new.plays].map(|plays| format!("num_plays {plays}"));
            let plays = pair.breach(Rule::EditorFrames, Symptom::WrongPlays, &expected, &actual);
            [Some(whole_animation(pair)), (old.plays != new.plays).then_some(plays)].into_iter().flatten().collect()
        }
        _ => Vec::new(),
    };
    found.into_iter().filter(|judgement| judgement.verdict != Verdict::Pass).collect()
}

fn is_faulty(side: &Reading) -> bool {
    let mut errors = side.report.findings.iter().filter(|finding| finding.severity == Severity::Error);
    errors.any(|error| matches!(error.rule.subject(), Subject::Animation(_)) || error.chunk == Some(ChunkType::FDAT))
}

/// The animation's chunks are unsafe to copy, so an editor that doesn't know them may have to drop them (#14Ordering).
fn lost(pair: &Pair) -> Judgement {
    let Pair { before, claims, .. } = pair;
    let expected = format!("an animation of {}", count(before.frames.len(), "frame"));
    let judgement = pair.breach(Rule::EditorAnimationKept, Symptom::LostAnimation, &expected, "a still image");
    let shows_only_the_image = matches!(&before.frames[..], [(_, only)] if Some(only) == before.samples.as_ref());
    if !claims.has(Claim::ANIMATION) || shows_only_the_image || is_faulty(before) {
        return judgement.at_most(Verdict::Advisory);
    }
    judgement
}

fn miscounted(pair: &Pair, old: usize, new: usize) -> Judgement {
    pair.breach(Rule::EditorFrames, Symptom::FrameCount, &count(old, "frame"), &count(new, "frame"))
}

fn placement(control: &FrameControl) -> FrameControl {
    FrameControl { sequence: 0, delay: [0, 0], ..*control }
}

/// Compares the frames that both sides have, for as long as they are placed alike.
fn sound_frames(pair: &Pair) -> Judgement {
    let likeness = Likeness::of(pair);
    each_stored(pair, |place, old, new| likeness.visible(place, old, new)).breaking(Rule::EditorFrames)
}

fn placed_alike(pair: &Pair) -> usize {
    let both = pair.before.frames.iter().zip(&pair.after.frames);
    both.take_while(|((old, _), (new, _))| placement(old) == placement(new)).count()
}

/// The first failure among the frames that are placed alike.
fn each_stored(pair: &Pair, judge: impl Fn(Place, &Image, &Image) -> Judgement) -> Judgement {
    let both = pair.before.frame_images().zip(pair.after.frame_images()).take(placed_alike(pair));
    let mut judgements = (1..).zip(both).map(|(number, (old, new))| judge(Place::Frame(number), &old, &new));
    judgements.find(|judgement| judgement.verdict != Verdict::Pass).unwrap_or_else(Judgement::pass)
}

fn whole_animation(pair: &Pair) -> Judgement {
    let Pair { before, after, .. } = pair;
    let likeness = Likeness::of(pair);
    let is_placed_alike = placed_alike(pair) == before.frames.len().max(after.frames.len());
    if !is_placed_alike {
        return played(pair, if has_blending(before) { likeness.within(BLENDING) } else { likeness });
    }
    if sound_frames(pair).verdict != Verdict::Pass {
        return played(pair, likeness);
    }
    let mut worst = each_stored(pair, |place, old, new| likeness.hidden(place, old, new));
    for (number, ((old, _), (new, _))) in (1..).zip(before.frames.iter().zip(&after.frames)) {
        worst = worst.or(|| delay(pair, number, seconds(old), seconds(new)));
    }
    worst
}

/// Whether any pixel is mixed with the one below it.
fn has_blending(side: &Reading) -> bool {
    let is_partial = |image: &Image| image.pixels().any(|pixel| !matches!(widen(pixel[3], image.depth()), 0 | 65535));
    let mut later_frames = side.frames.iter().zip(side.frame_images()).skip(1);
    later_frames.any(|((control, _), image)| control.blend == Blend::Over && is_partial(&image))
}

/// Compares what a viewer shows, and for how long.
fn played(pair: &Pair, likeness: Likeness) -> Judgement {
    let Pair { before, after, .. } = pair;
    let [old_size, new_size] = [before, after].map(|side| side.header().map(|header| (header.width, header.height)));
    // Another size is a difference of the static images already.
    let Some((width, height)) = old_size.filter(|&size| Some(size) == new_size) else { return Judgement::pass() };
    let counts = [before.frames.len(), after.frames.len()];
    let pixels = (u64::from(width) * u64::from(height)).saturating_mul(counts[0].max(counts[1]) as u64);
    if pixels > MOST_PLAYED_PIXELS {
        return Judgement::skip("the frames are stored in another way, and are too many to play");
    }

    let joins = counts[0] != counts[1];
    let mut old_scenes = scenes(before, joins);
    let mut new_scenes = scenes(after, joins);
    let mut worst = Judgement::pass();
    while worst.verdict != Verdict::Fail {
        let (old, new) = match (old_scenes.next(), new_scenes.next()) {
            (Some(old), Some(new)) => (old, new),
            (None, None) => break,
            _ => return miscounted(pair, counts[0], counts[1]),
        };
        worst = worst
            .or(|| likeness.visible(Place::Frame(old.number), &old.image, &new.image).breaking(Rule::EditorFrames))
            .or(|| delay(pair, old.number, old.seconds, new.seconds));
    }
    if joins && worst.verdict == Verdict::Fail { miscounted(pair, counts[0], counts[1]) } else { worst }
}

/// The whole canvas, from frame `number` on.
struct Scene {
    number: usize,
    image: Image,
    seconds: f64,
}

/// One for each frame, or with `joins` for each run of frames that look the same. All have 16 bits, so that both sides
/// are blended alike.
fn scenes(side: &Reading, joins: bool) -> impl Iterator<Item = Scene> {
    let mut canvas = side.image().map(|image| Canvas::new(&as_seen(&image)));
    let frames = (1..).zip(side.frames.iter().zip(side.frame_images()));
    let drawn = frames.map_while(move |(number, (&(control, _), image))| {
        let image = canvas.as_mut()?.draw(&Frame::new(control, as_seen(&image)))?.clone();
        Some(Scene { number, image, seconds: seconds(&control) })
    });
    let mut drawn = drawn.peekable();
    std::iter::from_fn(move || {
        let mut scene = drawn.next()?;
        while let Some(same) = drawn.next_if(|next| joins && next.image == scene.image) {
            scene.seconds += same.seconds;
        }
        Some(scene)
    })
}

/// The image at 16 bits, with no colour under an alpha of 0.
fn as_seen(image: &Image) -> Image {
    let seen = |pixel: [u16; 4]| if pixel[3] == 0 { [0; 4] } else { pixel.map(|sample| widen(sample, image.depth())) };
    let bytes = image.pixels().flat_map(seen).flat_map(u16::to_be_bytes).collect();
    Image::new(image.width(), image.height(), 16, bytes).expect("the size is that of an image")
}

/// #fcTL-chunk: a denominator of 0 stands for 100.
fn seconds(control: &FrameControl) -> f64 {
    let [numerator, denominator] = control.delay.map(f64::from);
    numerator / if denominator == 0.0 { 100.0 } else { denominator }
}

/// A delay that was rounded to milliseconds is an advisory.
fn delay(pair: &Pair, number: usize, old: f64, new: f64) -> Judgement {
    let error = (old - new).abs();
    if error < 1e-9 {
        return Judgement::pass();
    }
    let place = Place::Frame(number);
    let expected = format!("{place}a delay of {old} s");
    let judgement = pair.breach(Rule::EditorFrames, Symptom::WrongDelay, &expected, &format!("{new} s")).at(place);
    if error < 0.001 { judgement.at_most(Verdict::Advisory) } else { judgement }
}
