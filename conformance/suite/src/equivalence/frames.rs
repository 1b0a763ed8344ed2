//! An animation is what it shows and for how long, however its frames are cut, blended or joined.

use pngcert_codec::{Canvas, Frame, Image};
use pngcert_core::verdict::{Judgement, Place, Symptom, Verdict};
use pngcert_support::text::count;

/// The whole canvas, for one frame or for a run of frames that look the same.
pub struct Scene {
    /// The first frame's index.
    pub index: usize,
    pub frames: usize,
    pub image: Image,
    pub seconds: f64,
}

impl Scene {
    pub fn place(&self) -> Place {
        Place::Frame(self.index + 1)
    }
}

/// A scene for each frame. The canvas has the size and the depth of `static_image`.
pub fn play<F: Iterator<Item = Frame>>(static_image: &Image, frames: F) -> impl Iterator<Item = Scene> + use<F> {
    let mut canvas = Canvas::new(static_image);
    frames.enumerate().map_while(move |(index, frame)| {
        Some(Scene { index, frames: 1, image: canvas.draw(&frame)?.clone(), seconds: seconds(frame.control.delay) })
    })
}

/// If `joins`, makes one scene of each run with equal images.
pub fn join(scenes: impl Iterator<Item = Scene>, joins: bool) -> impl Iterator<Item = Scene> {
    let mut scenes = scenes.peekable();
    std::iter::from_fn(move || {
        let mut scene = scenes.next()?;
        while let Some(same) = scenes.next_if(|next| joins && next.image == scene.image) {
            scene.frames += same.frames;
            scene.seconds += same.seconds;
        }
        Some(scene)
    })
}

/// #fcTL-chunk: a denominator of 0 stands for 100.
pub fn seconds(delay: [impl Into<f64>; 2]) -> f64 {
    let [numerator, denominator]: [f64; 2] = delay.map(Into::into);
    numerator / if denominator == 0.0 { 100.0 } else { denominator }
}

/// By how many seconds a frame's delay may be off.
#[derive(Clone, Copy)]
pub struct Precision {
    passes: f64,
    is_advisory: f64,
}

impl Precision {
    /// For decoders and encoders, the text sets no precision. Many count milliseconds, and some hundredths.
    pub const CONVERTED: Self = Self { passes: 0.001, is_advisory: 0.01 };
    /// An editor can copy the fraction, so only our own rounding passes. To round to milliseconds is an advisory, and
    /// that is off by less than one: the bound is the last `f64` below 0.001.
    pub const COPIED: Self = Self { passes: 1e-9, is_advisory: f64::from_bits(0.001f64.to_bits() - 1) };

    /// Judges the sum of the delays of `frames` frames, each of which may be off.
    pub fn judge(self, place: Place, frames: usize, expected: f64, actual: f64) -> Judgement {
        let error = (actual - expected).abs() / frames as f64;
        if error <= self.passes {
            return Judgement::pass();
        }
        let verdict = if error <= self.is_advisory { Verdict::Advisory } else { Verdict::Fail };
        wrong_delay(verdict, place, expected, format!("{} s", in_microseconds(actual)))
    }
}

/// The shortest delay of an fcTL is 15 microseconds, so further digits say nothing.
fn in_microseconds(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

pub fn wrong_delay(verdict: Verdict, place: Place, expected: f64, actual: String) -> Judgement {
    let expected = format!("{place}a delay of {} s", in_microseconds(expected));
    Judgement::new(verdict, Symptom::WrongDelay, expected, actual).at(place)
}

pub fn judge_plays(expected: u32, actual: Option<u32>) -> Judgement {
    if actual == Some(expected) {
        return Judgement::pass();
    }
    let actual = actual.map_or("no number".into(), |plays| plays.to_string());
    Judgement::new(Verdict::Fail, Symptom::WrongPlays, format!("{expected} plays"), actual)
}

pub fn miscounted(expected: usize, actual: usize) -> Judgement {
    Judgement::new(Verdict::Fail, Symptom::FrameCount, count(expected, "frame"), count(actual, "frame"))
}
