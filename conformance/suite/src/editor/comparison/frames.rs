//! An animation stays the same. Its frames may be cut, blended or joined in another way that shows the same.

use super::{
    ACTL, Agreement, FCTL, Pair, ParsedFile, TRNS, memory,
    pixels::{KeptBits, has_same_lookup},
};
use crate::equivalence::{
    ALPHA, BYTE_STEP, Precision, Scene, as_seen, image_of, join, judge_plays, miscounted, play, seconds, size,
    value_in, wide_pixels,
};
use pngcert_codec::{
    ChunkType, Finding, Frame, Image, Rule, Severity, Subject,
    chunks::{Blend, FrameControl},
};
use pngcert_core::verdict::{Judgement, Place, Symptom, Verdict};
use pngcert_support::text::count;

/// Blending has no one rounding, so frames that were blended anew may be off by a step for each side.
const BLENDING: u16 = 2 * BYTE_STEP;
/// Playing costs a whole canvas for each frame, however small the frames are. This is about 1,000 frames of 1920x1080.
const MOST_PLAYED_PIXELS: u64 = 1 << 31;

pub fn compare(pair: &Pair) -> Agreement {
    let Pair { before, after, .. } = pair;
    // Before the Third Edition the animation's chunks are unknown ones.
    if Rule::EditorFrames.level(pair.policy.edition).is_none() {
        return Agreement::Same;
    }
    match (before.has(ACTL), after.has(ACTL)) {
        (false, false) => Agreement::Same,
        (true, false) => Agreement::of([lost(pair, "a still image")]),
        (false, true) if before.has(FCTL) => Agreement::not_compared("the original has frames, but no acTL"),
        (false, true) => Agreement::of([wrong_count(pair)]),
        (true, true) => Agreement::of([plays(pair), stilled(pair)].into_iter().flatten()).and(frames(pair)),
    }
}

/// How many frames the file stores, whether or not they can be read.
fn frame_count(side: &ParsedFile) -> usize {
    side.data_of(&[FCTL]).len()
}

fn first_error(side: &ParsedFile) -> Option<&Finding> {
    let mut errors = side.report.findings.iter().filter(|finding| finding.severity == Severity::Error);
    errors.find(|error| matches!(error.rule.subject(), Subject::Animation(_)) || error.chunk == Some(ChunkType::FDAT))
}

/// An error such as a wrong count in acTL leaves every frame readable.
fn has_every_frame(side: &ParsedFile) -> bool {
    let mut errors = side.report.findings.iter().filter(|finding| finding.severity == Severity::Error);
    let has_stray_data = errors.any(|error| error.rule.subject() == Subject::Animation(ChunkType::FDAT));
    side.has_image() && side.frames.len() == frame_count(side) && !has_stray_data
}

/// Why some frames of a side can't be read.
fn obstacle(pair: &Pair) -> Option<String> {
    let (name, side) = pair.sides().into_iter().find(|(_, side)| !has_every_frame(side))?;
    Some(match first_error(side) {
        Some(error) if side.has_image() && side.is_within_limits() => {
            format!("{name} can't be read from frame {} on: {error}", side.frames.len() + 1)
        }
        _ => format!("{name} can't be read: {}", side.obstacle()),
    })
}

/// The animation's chunks are unsafe to copy, so an editor that doesn't know them may have to drop them (#14Ordering).
/// One that meets an error in them may fall back to the static image (#13Decoders.Errors).
fn lost(pair: &Pair, actual: &str) -> Judgement {
    let Pair { before, policy, .. } = pair;
    let expected = format!("an animation of {}", count(frame_count(before), "frame"));
    let judgement = pair.breach(Rule::EditorAnimationKept, Symptom::LostAnimation, &expected, actual);
    let repeats_the_image = matches!(&before.frames[..], [(_, only)] if Some(only) == before.samples.as_ref());
    let shows_only_the_image = frame_count(before) <= 1 && (repeats_the_image || !before.has(ChunkType::FDAT));
    let is_owed = policy.keeps_appearance || (policy.knows(ACTL) && first_error(before).is_none());
    if is_owed && !shows_only_the_image { judgement } else { judgement.at_most(Verdict::Advisory) }
}

/// A lossy edit may change frames and drop some. To leave one alone of frames that differ is to lose the animation.
fn stilled(pair: &Pair) -> Option<Judgement> {
    let Pair { before, after, policy, .. } = pair;
    if !(policy.keeps_appearance && policy.is_lossy) || frame_count(after) > 1 || frame_count(before) <= 1 {
        return None;
    }
    frames(pair).fails().then(|| lost(pair, &count(frame_count(after), "frame")))
}

fn plays(pair: &Pair) -> Option<Judgement> {
    let old = value_in!(pair.before.values, AnimationControl)?.plays;
    let new = value_in!(pair.after.values, AnimationControl)?.plays;
    Some(judge_plays(old, Some(new)).breaking(Rule::EditorFrames))
}

/// Compares the frames that can be read.
fn frames(pair: &Pair) -> Agreement {
    let Pair { before, after, .. } = pair;
    if before.size() != after.size() {
        return Agreement::not_compared("frames of another size can't be compared");
    }
    let stored = [ChunkType::IHDR, ChunkType::PLTE, TRNS, ACTL, FCTL, ChunkType::IDAT, ChunkType::FDAT];
    let has_same_data = before.data_of(&stored) == after.data_of(&stored);
    // Behind a chunk that is cut short or has a wrong CRC, the same data may give fewer frames.
    if has_same_data && before.stored.trailing == after.stored.trailing && before.frames.len() == after.frames.len() {
        return Agreement::Same;
    }
    match obstacle(pair) {
        None => readable_frames(pair),
        Some(reason) if before.frames.is_empty() || after.frames.is_empty() => Agreement::not_compared(reason),
        Some(reason) => Agreement::not_compared(reason).and(readable_frames(pair)),
    }
}

fn wrong_count(pair: &Pair) -> Judgement {
    miscounted(frame_count(pair.before), frame_count(pair.after)).breaking(Rule::EditorFrames)
}

fn placement(control: &FrameControl) -> FrameControl {
    FrameControl { sequence: 0, delay: [0, 0], ..*control }
}

/// Frames that are placed alike and hold the same pixels need not be played.
fn readable_frames(pair: &Pair) -> Agreement {
    let Pair { before, after, .. } = pair;
    let kept_bits = KeptBits::of(pair);
    let both = || before.frames.iter().zip(&after.frames);
    let is_placed_alike = before.frames.len() == after.frames.len()
        && both().all(|((old, _), (new, _))| placement(old) == placement(new));
    let has_same_samples = is_placed_alike && has_same_lookup(pair) && both().all(|((_, old), (_, new))| old == new);
    let mut hidden = Judgement::pass();
    if !has_same_samples {
        if let Some(reason) = memory::obstacle_to_expanding(pair) {
            return Agreement::not_compared(reason);
        }
        if !is_placed_alike {
            return played(pair, if has_blending(before) { kept_bits.within(BLENDING) } else { kept_bits });
        }
        if each_stored(pair, |place, old, new| kept_bits.visible(place, old, new)).verdict != Verdict::Pass {
            return played(pair, kept_bits);
        }
        hidden = each_stored(pair, |place, old, new| kept_bits.hidden(place, old, new));
    }
    let delays = both().map(|((old, _), (new, _))| [old.delay, new.delay].map(seconds));
    let delays = (1..).zip(delays).map(|(number, [old, new])| delay(Place::Frame(number), old, new));
    Agreement::of([hidden, Judgement::worst(delays)])
}

/// The first failure among frames that are placed alike.
fn each_stored(pair: &Pair, judge: impl Fn(Place, &Image, &Image) -> Judgement) -> Judgement {
    let both = pair.before.frame_images().zip(pair.after.frame_images());
    Judgement::worst((1..).zip(both).map(|(number, (old, new))| judge(Place::Frame(number), &old, &new)))
}

/// Whether any pixel is mixed with the one below it.
fn has_blending(side: &ParsedFile) -> bool {
    let is_partial = |image: &Image| wide_pixels(image).any(|pixel| !matches!(pixel[ALPHA], 0 | u16::MAX));
    let mut later_frames = side.frames.iter().zip(side.frame_images()).skip(1);
    later_frames.any(|((control, _), image)| control.blend == Blend::Over && is_partial(&image))
}

/// Compares what a viewer shows, and for how long.
fn played(pair: &Pair, kept_bits: KeptBits) -> Agreement {
    let Pair { before, after, .. } = pair;
    let most_frames = before.frames.len().max(after.frames.len());
    if before.pixel_count().saturating_mul(most_frames as u64) > MOST_PLAYED_PIXELS {
        return Agreement::not_compared("the frames are stored in another way, and are too many to play");
    }
    if let Some(reason) = memory::obstacle_to_playing(pair) {
        return Agreement::not_compared(reason);
    }

    let [is_old_whole, is_new_whole] = [before, after].map(|side| has_every_frame(side));
    let joins = before.frames.len() != after.frames.len();
    let mut old_scenes = scenes(before, joins);
    let mut new_scenes = scenes(after, joins);
    let mut worst = Judgement::pass();
    while worst.verdict != Verdict::Fail {
        let (old, new) = match (old_scenes.next(), new_scenes.next()) {
            (Some(old), Some(new)) => (old, new),
            (Some(_), None) if is_new_whole => return Agreement::of([wrong_count(pair)]),
            (None, Some(_)) if is_old_whole => return Agreement::of([wrong_count(pair)]),
            _ => break,
        };
        worst = worst.or(|| kept_bits.visible(old.place(), &old.image, &new.image).breaking(Rule::EditorFrames));
        // The last scene that can be read may go on in the frames that can't.
        let is_last = |scene: &Scene, side: &ParsedFile| scene.index + scene.frames == side.frames.len();
        let may_last_longer = (is_last(&old, before) && !is_old_whole) || (is_last(&new, after) && !is_new_whole);
        if !may_last_longer {
            worst = worst.or(|| delay(old.place(), old.seconds, new.seconds));
        }
    }
    let is_miscounted = frame_count(before) != frame_count(after) && worst.verdict == Verdict::Fail;
    Agreement::of([if is_miscounted { wrong_count(pair) } else { worst }])
}

/// Both sides are played at 16 bits, so that they are blended alike.
fn scenes(side: &ParsedFile, joins: bool) -> impl Iterator<Item = Scene> {
    let seen = |image: Image| image_of(size(&image), 16, wide_pixels(&image).map(as_seen));
    let frames =
        side.frames.iter().zip(side.frame_images()).map(move |((control, _), image)| Frame::new(*control, seen(image)));
    join(play(&seen(side.image().expect("a file with frames has an image")), frames), joins)
}

fn delay(place: Place, old: f64, new: f64) -> Judgement {
    Precision::COPIED.judge(place, 1, old, new).breaking(Rule::EditorFrames)
}
