//! Random pictures. Each trait that invites a reduction is on or off by itself, and one sample may then spoil it.

use super::{Tuples, describe, list, metadata::one_of_each};
use crate::{
    encoder::{Case, Expectation, Source, carriers::is_defined},
    equivalence::Range,
};
use pngcert_codec::{Edition, Rule};
use pngcert_core::role::{self, Shrinker};
use pngcert_forge::{Format, Rng};

/// How many values [`one_of_each`] lists.
const VALUES: usize = 10;
/// The MAXVALs that shrinking tries, the plainest first.
const PLAIN_RANGES: [u16; 9] = [255, 65535, 1, 3, 15, 31, 1023, 100, 1000];

#[derive(Clone, Copy, PartialEq)]
enum Texture {
    Noise,
    Slopes,
    /// Runs of one pixel, and copies of earlier ones.
    Copies,
    Flat,
}

#[derive(Clone, Copy, PartialEq)]
enum Alpha {
    Any,
    Opaque,
    AllOrNothing,
    /// All or nothing, with one colour under every transparent pixel.
    Key,
}

#[derive(Clone, PartialEq)]
pub struct Recipe {
    seed: u64,
    tuples: Tuples,
    width: usize,
    height: usize,
    texture: Texture,
    alpha: Alpha,
    is_grey: bool,
    /// Each sample is one that this depth has.
    coarse_depth: Option<u8>,
    most_colours: Option<usize>,
    /// One sample of the last frame is off by one.
    is_spoiled: bool,
    frames: usize,
    /// Indices into [`one_of_each`].
    meta: Vec<usize>,
}

/// Mostly short. One time in six it may be as long as `most`.
fn side(rng: &Rng, most: usize) -> usize {
    1 + rng.below(rng.pick(&[4, 9, 20, 70, 70, most]))
}

fn tuples(rng: &Rng) -> Tuples {
    let channels = 1 + rng.below(4);
    match rng.below(10) {
        0..4 => Tuples::of_depth(channels, 8),
        4..6 => Tuples::of_depth(channels, 16),
        6 => rng.pick(&Tuples::PACKED),
        7..9 => Tuples::of_depth(channels, 1 + rng.below(16) as u8),
        // Any MAXVAL. The shift makes small ones as common as large ones.
        _ => Tuples { channels, max: 1 + (rng.below(65535) >> rng.below(15)) as u16 },
    }
}

impl Recipe {
    fn source(&self, edition: Edition) -> Source {
        let mut tuples = self.tuples;
        if edition == Edition::Draft6 && tuples.noise(1, 1).needs_scaling() {
            tuples.max = 255;
        }
        let rng = Rng::new(&[self.seed]);
        let mut source = tuples.source(self.width, self.height, self.samples(tuples, &rng));
        // In a range that is no power of two, two frames that differ may round to the same.
        if edition >= Edition::Third && source.depth().is_some() {
            for _ in 1..self.frames {
                source = source.then(|samples| self.move_pixels(samples, &rng));
            }
        }
        if self.is_spoiled {
            let samples = source.images.last_mut().expect("a source has an image");
            let pixels = self.width * self.height;
            let pixel = rng.pick(&[0, pixels - 1, rng.below(pixels)]);
            let sample = &mut samples[pixel * tuples.channels + rng.below(tuples.channels)];
            *sample = sample.checked_sub(1).unwrap_or(1);
        }
        let values = one_of_each(tuples);
        let chosen = self.meta.iter().map(|&index| values[index].clone());
        source.with_meta(chosen.filter(|meta| is_defined(meta, edition)))
    }

    fn samples(&self, tuples: Tuples, rng: &Rng) -> Vec<u16> {
        let count = self.width * self.height;
        let mut samples = match self.texture {
            Texture::Slopes => tuples.slopes(self.width, self.height).images.remove(0),
            _ => (0..count * tuples.channels).map(|_| rng.below(tuples.levels()) as u16).collect(),
        };
        let channels = tuples.channels;
        let mut key = None;
        for pixel in samples.chunks_mut(channels) {
            self.shape(pixel, tuples, &mut key);
        }

        // From here on pixels are only copied, so they keep their shape.
        let most_colours = if self.texture == Texture::Flat { 1 } else { self.most_colours.unwrap_or(count) };
        let mut distance = 0;
        for index in 1..count {
            // Every dozen pixels or so there starts no copy, a run, a copy of the row above, or one from anywhere.
            if self.texture == Texture::Copies && rng.one_in(12) {
                distance = rng.pick(&[0, 1, self.width.min(index), 1 + rng.below(index)]);
            }
            let from = if distance == 0 && index >= most_colours { rng.below(most_colours) } else { index - distance };
            samples.copy_within(from * channels..(from + 1) * channels, index * channels);
        }
        samples
    }

    /// `key` is the first pixel that was made transparent.
    fn shape(&self, pixel: &mut [u16], tuples: Tuples, key: &mut Option<Vec<u16>>) {
        let range = Range(tuples.max);
        if let Some(coarse) = self.coarse_depth.map(Range::of_depth).filter(|&coarse| coarse < range) {
            pixel.iter_mut().for_each(|sample| *sample = coarse.scale(range.scale(*sample, coarse), range));
        }
        if self.is_grey && tuples.channels >= 3 {
            let grey = pixel[0];
            pixel[..3].fill(grey);
        }
        if !tuples.has_alpha() {
            return;
        }
        let alpha = tuples.channels - 1;
        // About a quarter of the pixels.
        let is_hidden = pixel[alpha] <= tuples.max / 4;
        pixel[alpha] = match self.alpha {
            Alpha::Any => pixel[alpha],
            Alpha::AllOrNothing | Alpha::Key if is_hidden => 0,
            _ => tuples.max,
        };
        if self.alpha == Alpha::Key && is_hidden {
            pixel.copy_from_slice(key.get_or_insert_with(|| pixel.to_vec()));
        }
    }

    /// Fills a rectangle, which may be empty, with pixels from elsewhere.
    fn move_pixels(&self, samples: &mut [u16], rng: &Rng) {
        let channels = self.tuples.channels;
        let [columns, rows] = [self.width, self.height].map(|side| {
            let start = rng.below(side);
            start..start + rng.below(side - start + 1)
        });
        for y in rows {
            for x in columns.clone() {
                let from = rng.below(self.width * self.height) * channels;
                samples.copy_within(from..from + channels, (y * self.width + x) * channels);
            }
        }
    }
}

impl role::Recipe<Expectation> for Recipe {
    fn draw(rng: &Rng) -> Self {
        use Texture::*;
        // Around each number of colours that a depth of index can tell apart.
        let colours = rng.pick(&[1, 2, 3, 4, 5, 15, 16, 17, 100, 255, 256, 257]);
        Self {
            seed: rng.word(),
            tuples: tuples(rng),
            width: side(rng, 600),
            height: side(rng, 150),
            texture: rng.pick(&[Noise, Noise, Slopes, Copies, Copies, Flat]),
            alpha: rng.pick(&[Alpha::Any, Alpha::Any, Alpha::Opaque, Alpha::AllOrNothing, Alpha::Key]),
            is_grey: rng.one_in(4),
            coarse_depth: rng.pick(&[None, None, None, None, Some(1), Some(2), Some(4), Some(8)]),
            most_colours: rng.one_in(3).then_some(colours),
            is_spoiled: rng.one_in(2),
            frames: if rng.one_in(7) { 2 + rng.below(4) } else { 1 },
            meta: if rng.one_in(4) { (0..VALUES).filter(|_| rng.one_in(4)).collect() } else { Vec::new() },
        }
    }

    fn case(&self, edition: Edition) -> Case {
        let source = self.source(edition);
        let rule = if source.is_animated() { Rule::EncoderFrames } else { Rule::EncoderPicture };
        let reason = describe(&source);
        Case { is_random: true, ..list::case("encode/random".into(), rule, edition, &reason, source) }
    }

    fn plainer(&self) -> Vec<Self> {
        let mut shrinker = Shrinker::of(self);
        shrinker.cut(|it| &mut it.meta);
        shrinker.lower(|it| &mut it.frames);
        shrinker.lower(|it| &mut it.height);
        shrinker.lower(|it| &mut it.width);
        shrinker.earlier(|it| &mut it.tuples.max, &PLAIN_RANGES);
        shrinker.lower(|it| &mut it.tuples.channels);
        shrinker.each(|it| &mut it.meta, |_, _| {});
        shrinker.step(|it| it.is_spoiled = false);
        shrinker.step(|it| it.most_colours = None);
        shrinker.step(|it| it.coarse_depth = None);
        shrinker.step(|it| it.is_grey = false);
        shrinker.step(|it| it.alpha = Alpha::Any);
        shrinker.step(|it| it.texture = Texture::Noise);
        shrinker.into_steps()
    }

    fn format(&self) -> Format {
        self.tuples.noise(1, 1).format()
    }

    fn describe(&self) -> String {
        let mut words = vec![format!("{} {}x{}", self.tuples, self.width, self.height)];
        let has_alpha = self.tuples.has_alpha();
        let traits = [
            (self.is_grey && self.tuples.channels >= 3, "all grey"),
            (has_alpha && self.alpha == Alpha::Opaque, "all opaque"),
            (has_alpha && self.alpha == Alpha::AllOrNothing, "alpha all or nothing"),
            (has_alpha && self.alpha == Alpha::Key, "one transparent colour"),
            (self.texture == Texture::Flat, "flat"),
        ];
        words.extend(traits.into_iter().filter(|(is_so, _)| *is_so).map(|(_, word)| word.into()));
        words.extend(self.coarse_depth.map(|depth| format!("samples that fit {depth} bits")));
        words.extend(self.most_colours.map(|colours| format!("at most {colours} colours")));
        words.extend(self.is_spoiled.then(|| "one sample off by one".into()));
        words.join(", ")
    }
}
