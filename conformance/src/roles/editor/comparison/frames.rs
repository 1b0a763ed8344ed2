//! An animation stays the same. Its frames may be cut, blended or joined in another way that shows the same.

use super::{
    aspect::Agreement,
    memory,
    pair::Pair,
    pixels::{Likeness, has_same_lookup, widen},
    reading::{ACTL, FCTL, Reading, TRNS, value},
};
use crate::{
    support::text::count,
    verdict::{Judgement, Place, Symptom, Verdict},
};
use pngcert_codec::{
    Canvas, ChunkType, Finding, Frame, Image, Rule, Severity, Subject,
    chunks::{Blend, FrameControl},
};

/// Blending has no one rounding, so frames that were blended anew may be off by two parts in 255.
const BLENDING: u16 = 2 * 257;
/// Playing costs a whole canvas for each frame, however small the frames are.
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
        (false, true) => Agreement::of([miscounted(pair, 0, frame_count(after))]),
        (true, true) => Agreement::of([plays(pair), stilled(pair)].into_iter().flatten()).and(frames(pair)),
    }
}

/// How many frames the file stores, whether or not they can be read.
fn frame_count(side: &Reading) -> usize {
    side.data_of(&[FCTL]).len()
}

fn first_error(side: &Reading) -> Option<&Finding> {
    let mut errors = side.report.findings.iter().filter(|finding| finding.severity == Severity::Error);
    errors.find(|error| matches!(error.rule.subject(), Subject::Animation(_)) || error.chunk == Some(ChunkType::FDAT))
}

/// An error such as a wrong count in acTL leaves every frame readable.
fn has_every_frame(side: &Reading) -> bool {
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
    let old = value!(pair.before, AnimationControl)?.plays;
    let new = value!(pair.after, AnimationControl)?.plays;
    let [expected, actual] = [old, new].map(|plays| format!("num_plays {plays}"));
    (old != new).then(|| pair.breach(Rule::EditorFrames, Symptom::WrongPlays, &expected, &actual))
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

fn miscounted(pair: &Pair, old: usize, new: usize) -> Judgement {
    pair.breach(Rule::EditorFrames, Symptom::FrameCount, &count(old, "frame"), &count(new, "frame"))
}

fn placement(control: &FrameControl) -> FrameControl {
    FrameControl { sequence: 0, delay: [0, 0], ..*control }
}

/// Frames that are placed alike and hold the same pixels need not be played.
fn readable_frames(pair: &Pair) -> Agreement {
    let Pair { before, after, .. } = pair;
    let likeness = Likeness::of(pair);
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
            return played(pair, if has_blending(before) { likeness.within(BLENDING) } else { likeness });
        }
        if each_stored(pair, |place, old, new| likeness.visible(place, old, new)).verdict != Verdict::Pass {
            return played(pair, likeness);
        }
        hidden = each_stored(pair, |place, old, new| likeness.hidden(place, old, new));
    }
    let mut worst_delay = Judgement::pass();
    for (number, ((old, _), (new, _))) in (1..).zip(both()) {
        worst_delay = worst_delay.or(|| delay(pair, number, seconds(old), seconds(new)));
    }
    Agreement::of([hidden, worst_delay])
}

/// The first failure among frames that are placed alike.
fn each_stored(pair: &Pair, judge: impl Fn(Place, &Image, &Image) -> Judgement) -> Judgement {
    let both = pair.before.frame_images().zip(pair.after.frame_images());
    let mut judgements = (1..).zip(both).map(|(number, (old, new))| judge(Place::Frame(number), &old, &new));
    judgements.find(|judgement| judgement.verdict != Verdict::Pass).unwrap_or_else(Judgement::pass)
}

/// Whether any pixel is mixed with the one below it.
fn has_blending(side: &Reading) -> bool {
    let is_partial = |image: &Image| image.pixels().any(|pixel| !matches!(widen(pixel[3], image.depth()), 0 | 65535));
    let mut later_frames = side.frames.iter().zip(side.frame_images()).skip(1);
    later_frames.any(|((control, _), image)| control.blend == Blend::Over && is_partial(&image))
}

/// Compares what a viewer shows, and for how long.
fn played(pair: &Pair, likeness: Likeness) -> Agreement {
    let Pair { before, after, .. } = pair;
    let most_frames = before.frames.len().max(after.frames.len());
    if before.pixel_count().saturating_mul(most_frames as u64) > MOST_PLAYED_PIXELS {
        return Agreement::not_compared("the frames are stored in another way, and are too many to play");
    }
    if let Some(reason) = memory::obstacle_to_playing(pair) {
        return Agreement::not_compared(reason);
    }

    let counts = [before, after].map(|side| frame_count(side));
    let [is_old_whole, is_new_whole] = [before, after].map(|side| has_every_frame(side));
    let joins = before.frames.len() != after.frames.len();
    let mut old_scenes = scenes(before, joins);
    let mut new_scenes = scenes(after, joins);
    let mut worst = Judgement::pass();
    while worst.verdict != Verdict::Fail {
        let (old, new) = match (old_scenes.next(), new_scenes.next()) {
            (Some(old), Some(new)) => (old, new),
            (Some(_), None) if is_new_whole => return Agreement::of([miscounted(pair, counts[0], counts[1])]),
            (None, Some(_)) if is_old_whole => return Agreement::of([miscounted(pair, counts[0], counts[1])]),
            _ => break,
        };
        let place = Place::Frame(old.number);
        worst = worst.or(|| likeness.visible(place, &old.image, &new.image).breaking(Rule::EditorFrames));
        // The last scene that can be read may go on in the frames that can't.
        let may_last_longer = (old.is_last && !is_old_whole) || (new.is_last && !is_new_whole);
        if !may_last_longer {
            worst = worst.or(|| delay(pair, old.number, old.seconds, new.seconds));
        }
    }
    let is_miscounted = counts[0] != counts[1] && worst.verdict == Verdict::Fail;
    Agreement::of([if is_miscounted { miscounted(pair, counts[0], counts[1]) } else { worst }])
}

/// The whole canvas, from frame `number` on.
struct Scene {
    number: usize,
    image: Image,
    seconds: f64,
    is_last: bool,
}

/// One for each frame, or with `joins` for each run of frames that look the same. All have 16 bits, so that both sides
/// are blended alike.
fn scenes(side: &Reading, joins: bool) -> impl Iterator<Item = Scene> {
    let mut canvas = side.image().map(|image| Canvas::new(&as_seen(&image)));
    let frames = (1..).zip(side.frames.iter().zip(side.frame_images()));
    let drawn = frames.map_while(move |(number, (&(control, _), image))| {
        let image = canvas.as_mut()?.draw(&Frame::new(control, as_seen(&image)))?.clone();
        Some(Scene { number, image, seconds: seconds(&control), is_last: number == side.frames.len() })
    });
    let mut drawn = drawn.peekable();
    std::iter::from_fn(move || {
        let mut scene = drawn.next()?;
        while let Some(same) = drawn.next_if(|next| joins && next.image == scene.image) {
            scene.seconds += same.seconds;
            scene.is_last = same.is_last;
        }
        Some(scene)
    })
}

/// The image at 16 bits, with no colour under an alpha of 0.
fn as_seen(image: &Image) -> Image {
    let seen = |pixel: [u16; 4]| if pixel[3] == 0 { [0; 4] } else { pixel.map(|sample| widen(sample, image.depth())) };
    let mut bytes = Vec::with_capacity(image.pixels().len() * size_of::<[u16; 4]>());
    bytes.extend(image.pixels().flat_map(seen).flat_map(u16::to_be_bytes));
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
