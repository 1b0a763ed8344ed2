//! Whether an animation shows the images that were given.
//!
//! Only what is shown counts. An encoder may crop, blend and dispose as it likes, and join or repeat equal frames.

use super::samples::{self, ALPHA};
use crate::{
    roles::encoder::source::{Source, Timing},
    support::text::count,
    verdict::{Judgement, Place, Symptom, Verdict},
};
use pngcert_codec::{
    Canvas, Decoded, Image,
    Rule::{EncoderFrames, EncoderTiming},
    chunks::Chunk,
};
use std::ops::Range;

/// A bound on our work: no encoder needs more frames than this to show one image.
const MOST_REPEATS: usize = 16;

pub fn judge(source: &Source, image: &Image, file: &Decoded) -> Judgement {
    let all = judge_from(0, source, image, file);
    // Without delays nothing says that the first image is a frame too, and not just the static image.
    if all.verdict == Verdict::Fail && source.is_animated() && source.timing.is_none() && !file.frames.is_empty() {
        let later = judge_from(1, source, image, file);
        if later.verdict < Verdict::Fail {
            return later;
        }
    }
    all
}

/// The images from `first` on, in runs that look alike.
fn scenes(source: &Source, first: usize) -> Vec<Range<usize>> {
    let look = |index| source.pixels(index).map(|pixel| if pixel[ALPHA] == 0 { [0; 4] } else { pixel });
    let mut scenes: Vec<Range<usize>> = Vec::new();
    for index in first..source.images.len() {
        match scenes.last_mut() {
            Some(scene) if look(scene.start).eq(look(index)) => scene.end += 1,
            _ => scenes.push(index..index + 1),
        }
    }
    scenes
}

fn seconds([top, bottom]: [u16; 2]) -> f64 {
    f64::from(top) / f64::from(if bottom == 0 { 100 } else { bottom })
}

fn judge_from(first: usize, source: &Source, image: &Image, file: &Decoded) -> Judgement {
    let scenes = scenes(source, first);
    let given = source.images.len() - first;
    let miscounted = || {
        let actual = if file.frames.is_empty() { "a still image".into() } else { count(file.frames.len(), "frame") };
        Judgement::new(Verdict::Fail, Symptom::FrameCount, count(given, "frame"), actual).breaking(EncoderFrames)
    };
    if file.frames.is_empty() {
        return if scenes.len() == 1 { Judgement::pass() } else { miscounted() };
    }
    if file.frames.len() > MOST_REPEATS * given {
        return miscounted();
    }

    let Some(durations) = durations(source, &scenes, image, file) else {
        return first_wrong_frame(source, first, image, file).or(miscounted);
    };
    match &source.timing {
        Some(timing) if scenes.len() > 1 => judge_timing(timing, &scenes, &durations, file).breaking(EncoderTiming),
        _ => Judgement::pass(),
    }
}

/// How long each scene is shown, if the frames show them all in turn and nothing else.
fn durations(source: &Source, scenes: &[Range<usize>], image: &Image, file: &Decoded) -> Option<Vec<f64>> {
    let mut durations: Vec<f64> = Vec::new();
    let mut canvas = Canvas::new(image);
    for frame in &file.frames {
        let shown = canvas.draw(frame)?;
        let is_shown = |scene: &Range<usize>| {
            samples::judge(source, scene.start, shown, Place::OnlyImage, EncoderFrames).verdict < Verdict::Fail
        };
        let begun = durations.len();
        if scenes.get(begun).is_some_and(is_shown) {
            durations.push(0.0);
        } else if !scenes[..begun].last().is_some_and(is_shown) {
            return None;
        }
        *durations.last_mut()? += seconds(frame.control.delay);
    }
    (durations.len() == scenes.len()).then_some(durations)
}

/// Finds the pixels to blame. A pass means that the frames can't be paired with the images.
fn first_wrong_frame(source: &Source, first: usize, image: &Image, file: &Decoded) -> Judgement {
    let images: Vec<usize> = if file.frames.len() == source.images.len() - first {
        (first..source.images.len()).collect()
    } else {
        scenes(source, first).iter().map(|scene| scene.start).collect()
    };
    if images.len() != file.frames.len() {
        return Judgement::pass();
    }
    let mut worst = Judgement::pass();
    let mut canvas = Canvas::new(image);
    for (number, (frame, index)) in (1..).zip(file.frames.iter().zip(images)) {
        let Some(shown) = canvas.draw(frame) else { break };
        worst = worst.or(|| samples::judge(source, index, shown, Place::Frame(number), EncoderFrames));
    }
    worst
}

fn judge_timing(timing: &Timing, scenes: &[Range<usize>], durations: &[f64], file: &Decoded) -> Judgement {
    let mut worst = Judgement::pass();
    for (scene, &actual) in scenes.iter().zip(durations) {
        let expected: f64 = timing.delays[scene.clone()].iter().copied().map(seconds).sum();
        // The text sets no precision. Many encoders count milliseconds, and some hundredths.
        let verdict = match (actual - expected).abs() / scene.len() as f64 {
            ..=0.001 => continue,
            ..=0.01 => Verdict::Advisory,
            _ => Verdict::Fail,
        };
        let place = Place::Frame(scene.start + 1);
        let expected = format!("{place}shown for {expected:.3} s");
        worst = worst.or(|| Judgement::new(verdict, Symptom::WrongDelay, expected, format!("{actual:.3} s")).at(place));
    }
    let plays = file.chunks.iter().find_map(|chunk| match chunk {
        Chunk::AnimationControl(control) => Some(control.plays),
        _ => None,
    });
    match plays {
        Some(plays) if plays != timing.plays => worst.or(|| {
            Judgement::new(Verdict::Fail, Symptom::WrongPlays, format!("{} plays", timing.plays), plays.to_string())
        }),
        _ => worst,
    }
}
