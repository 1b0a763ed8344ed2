//! Whether an animation shows the images that were given.
//!
//! Only what is shown counts. An encoder may crop, blend and dispose as it likes, and join or repeat equal frames.

use super::samples;
use crate::{
    encoder::{Source, Timing},
    equivalence::{Precision, Scene, as_seen, image_of, join, judge_plays, miscounted, play, seconds, value_in},
};
use pngcert_codec::{
    Decoded, Image,
    Rule::{EncoderFrames, EncoderTiming},
};
use pngcert_core::verdict::{Judgement, Place, Verdict};

/// A bound on our work: no encoder needs more frames than this to show one image.
const MOST_REPEATS: usize = 16;

pub fn judge(source: &Source, image: &Image, file: &Decoded) -> Judgement {
    if !source.is_animated() && file.frames.is_empty() {
        return Judgement::pass();
    }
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
fn scenes(source: &Source, first: usize) -> Vec<Scene> {
    let scene = |index: usize| Scene {
        index,
        frames: 1,
        image: image_of([source.width, source.height], 16, source.pixels(index).map(as_seen)),
        seconds: source.timing.as_ref().map_or(0.0, |timing| seconds(timing.delays[index])),
    };
    join((first..source.images.len()).map(scene), true).collect()
}

fn judge_from(first: usize, source: &Source, image: &Image, file: &Decoded) -> Judgement {
    let scenes = scenes(source, first);
    let given = source.images.len() - first;
    let wrong_count = || miscounted(given, file.frames.len()).breaking(EncoderFrames);
    if file.frames.is_empty() {
        return if scenes.len() == 1 {
            Judgement::pass()
        } else {
            Judgement { actual: "a still image".into(), ..wrong_count() }
        };
    }
    if file.frames.len() > MOST_REPEATS * given {
        return wrong_count();
    }
    let shown = || play(image, file.frames.iter().cloned());
    if let Some(durations) = durations(source, &scenes, shown()) {
        return match &source.timing {
            Some(timing) if scenes.len() > 1 => judge_timing(timing, &scenes, &durations, file).breaking(EncoderTiming),
            _ => Judgement::pass(),
        };
    }

    // There are pixels to blame if the file has a frame for each image, or for each scene.
    let indices: Vec<usize> = match file.frames.len() {
        count if count == given => (first..source.images.len()).collect(),
        count if count == scenes.len() => scenes.iter().map(|scene| scene.index).collect(),
        _ => return wrong_count(),
    };
    let judge_frame =
        |(frame, index): (Scene, usize)| samples::judge(source, index, &frame.image, frame.place(), EncoderFrames);
    Judgement::worst(shown().zip(indices).map(judge_frame)).or(wrong_count)
}

/// How long each scene is shown, if the frames show them all in turn and nothing else.
fn durations(source: &Source, scenes: &[Scene], frames: impl Iterator<Item = Scene>) -> Option<Vec<f64>> {
    let mut durations: Vec<f64> = Vec::new();
    for frame in frames {
        let is_shown = |scene: &Scene| {
            samples::judge(source, scene.index, &frame.image, Place::OnlyImage, EncoderFrames).verdict < Verdict::Fail
        };
        let begun = durations.len();
        if scenes.get(begun).is_some_and(is_shown) {
            durations.push(0.0);
        } else if !scenes[..begun].last().is_some_and(is_shown) {
            return None;
        }
        *durations.last_mut()? += frame.seconds;
    }
    (durations.len() == scenes.len()).then_some(durations)
}

fn judge_timing(timing: &Timing, scenes: &[Scene], durations: &[f64], file: &Decoded) -> Judgement {
    let delay = |(scene, &actual): (&Scene, &f64)| {
        Precision::CONVERTED.judge(scene.place(), scene.frames, scene.seconds, actual)
    };
    let plays = value_in!(file.chunks, AnimationControl).map(|control| control.plays);
    Judgement::worst(scenes.iter().zip(durations).map(delay)).or(|| judge_plays(timing.plays, plays))
}
