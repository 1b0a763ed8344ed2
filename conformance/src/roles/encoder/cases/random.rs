//! Random pictures. Each trait that invites a reduction is on or off by itself, and one sample may then spoil it.

use super::{
    list,
    metadata::one_of_each,
    pictures::{Tuples, describe},
};
use crate::{
    forge::{Format, Rng},
    role,
    roles::encoder::{
        carriers::is_defined,
        expectation::{Case, Expectation},
        range::Range,
        source::Source,
    },
};
use pngcert_codec::{Edition, Rule};

/// The MAXVALs that shrinking tries, the plainest first, so that one fault ends at one find.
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
    /// A bit for each value that [`one_of_each`] lists.
    meta: u16,
}

fn side(rng: &mut Rng, most: usize) -> usize {
    let bound = rng.pick(&[4, 9, 20, 70, 70, most]);
    1 + rng.below(bound)
}

fn tuples(rng: &mut Rng) -> Tuples {
    let channels = 1 + rng.below(4);
    match rng.below(10) {
        0 => Tuples { channels, max: (1 + (rng.below(65535) >> rng.below(15))) as u16 },
        1 | 2 => Tuples::of_depth(channels, 1 + rng.below(16) as u8),
        3 => rng.pick(&Tuples::PACKED),
        4 | 5 => Tuples::of_depth(channels, 16),
        _ => Tuples::of_depth(channels, 8),
    }
}

impl Recipe {
    fn source(&self, edition: Edition) -> Source {
        let mut tuples = self.tuples;
        if edition == Edition::Draft6 && tuples.noise(1, 1).needs_scaling() {
            tuples.max = 255;
        }
        let mut rng = Rng::new(&[self.seed]);
        let mut source = tuples.source(self.width, self.height, self.samples(tuples, &mut rng));
        // In a range that is no power of two, two frames that differ may round to the same.
        if edition >= Edition::Third && source.depth().is_some() {
            for _ in 1..self.frames {
                source = source.then(|samples| self.move_pixels(samples, &mut rng));
            }
        }
        if self.is_spoiled {
            let samples = source.images.last_mut().expect("a source has an image");
            let [pixels, channels] = [self.width * self.height, tuples.channels];
            let anywhere = rng.below(pixels);
            let sample = &mut samples[rng.pick(&[0, pixels - 1, anywhere]) * channels + rng.below(channels)];
            *sample = sample.checked_sub(1).unwrap_or(1);
        }
        let values = one_of_each(tuples).into_iter().enumerate();
        let chosen = values.filter(|(bit, meta)| self.meta >> bit & 1 == 1 && is_defined(meta, edition));
        source.with_meta(chosen.map(|(_, meta)| meta))
    }

    fn samples(&self, tuples: Tuples, rng: &mut Rng) -> Vec<u16> {
        let count = self.width * self.height;
        let mut samples = match self.texture {
            Texture::Slopes => tuples.slopes(self.width, self.height).images.remove(0),
            _ => (0..count * tuples.channels).map(|_| rng.below(tuples.levels()) as u16).collect(),
        };
        let mut pixels: Vec<&mut [u16]> = samples.chunks_mut(tuples.channels).collect();
        let mut key = None;
        for pixel in &mut pixels {
            self.shape(pixel, tuples, &mut key);
        }

        // From here on pixels are only copied, so they keep their shape.
        let most_colours = if self.texture == Texture::Flat { 1 } else { self.most_colours.unwrap_or(count) };
        let mut distance = 0;
        for index in 1..count {
            if self.texture == Texture::Copies && rng.below(12) == 0 {
                let anywhere = 1 + rng.below(index);
                distance = rng.pick(&[0, 1, self.width.min(index), anywhere]);
            }
            let from = if distance == 0 && index >= most_colours { rng.below(most_colours) } else { index - distance };
            let copy = pixels[from].to_vec();
            pixels[index].copy_from_slice(&copy);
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
    fn move_pixels(&self, samples: &mut [u16], rng: &mut Rng) {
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
    fn numbered(seed: u64, index: u64) -> Self {
        let rng = &mut Rng::new(&[seed, index]);
        let colours = rng.pick(&[1, 2, 3, 4, 5, 15, 16, 17, 100, 255, 256, 257]);
        Self {
            seed: rng.word(),
            tuples: tuples(rng),
            width: side(rng, 600),
            height: side(rng, 150),
            texture: rng.pick(&[
                Texture::Noise,
                Texture::Noise,
                Texture::Slopes,
                Texture::Copies,
                Texture::Copies,
                Texture::Flat,
            ]),
            alpha: rng.pick(&[Alpha::Any, Alpha::Any, Alpha::Opaque, Alpha::AllOrNothing, Alpha::Key]),
            is_grey: rng.below(4) == 0,
            coarse_depth: rng.pick(&[None, None, None, None, Some(1), Some(2), Some(4), Some(8)]),
            most_colours: rng.pick(&[None, None, Some(colours)]),
            is_spoiled: rng.below(2) == 0,
            frames: if rng.below(7) == 0 { 2 + rng.below(4) } else { 1 },
            meta: if rng.below(4) == 0 { (rng.word() & rng.word()) as u16 & 0x3ff } else { 0 },
        }
    }

    fn case(&self, edition: Edition) -> Case {
        let source = self.source(edition);
        let rule = if source.is_animated() { Rule::EncoderFrames } else { Rule::EncoderPicture };
        let reason = describe(&source);
        Case { is_random: true, ..list::case("encode/random".into(), rule, edition, &reason, source) }
    }

    fn plainer(&self) -> Vec<Self> {
        let with = |change: &dyn Fn(&mut Self)| {
            let mut recipe = self.clone();
            change(&mut recipe);
            recipe
        };
        let mut steps = vec![with(&|recipe| recipe.meta = 0), with(&|recipe| recipe.frames = 1)];
        let shorter = |side: usize| [1, side.div_ceil(2), (side - side / 8).max(1), (side - 1).max(1)];
        steps.extend(shorter(self.height).map(|height| Self { height, ..self.clone() }));
        steps.extend(shorter(self.width).map(|width| Self { width, ..self.clone() }));
        let plainer_ranges = PLAIN_RANGES.into_iter().take_while(|&max| max != self.tuples.max);
        steps.extend(plainer_ranges.map(|max| with(&|recipe| recipe.tuples.max = max)));
        steps.extend((1..self.tuples.channels).map(|channels| with(&|recipe| recipe.tuples.channels = channels)));
        steps.extend((0..u16::BITS).map(|bit| with(&|recipe| recipe.meta &= !(1 << bit))));
        steps.extend([
            with(&|recipe| recipe.frames = (recipe.frames - 1).max(1)),
            with(&|recipe| recipe.is_spoiled = false),
            with(&|recipe| recipe.most_colours = None),
            with(&|recipe| recipe.coarse_depth = None),
            with(&|recipe| recipe.is_grey = false),
            with(&|recipe| recipe.alpha = Alpha::Any),
            with(&|recipe| recipe.texture = Texture::Noise),
        ]);
        steps.retain(|step| step != self);
        steps.dedup();
        steps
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
