//! Makes the pictures of cases.

use crate::{
    encoder::{Source, Timing},
    equivalence::Range,
};
use pngcert_forge::{Picture, Rng};
use pngcert_protocol::Meta;
use pngcert_support::text::count;
use std::fmt;

/// A tuple type and a MAXVAL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuples {
    pub channels: usize,
    pub max: u16,
}

impl Tuples {
    pub const GREY1: Self = Self { channels: 1, max: 1 };
    pub const GREY2: Self = Self { channels: 1, max: 3 };
    pub const GREY4: Self = Self { channels: 1, max: 15 };
    pub const GREY8: Self = Self { channels: 1, max: 255 };
    pub const GREY16: Self = Self { channels: 1, max: 65535 };
    pub const GREYA8: Self = Self { channels: 2, max: 255 };
    pub const GREYA16: Self = Self { channels: 2, max: 65535 };
    pub const RGB8: Self = Self { channels: 3, max: 255 };
    pub const RGB16: Self = Self { channels: 3, max: 65535 };
    pub const RGBA8: Self = Self { channels: 4, max: 255 };
    pub const RGBA16: Self = Self { channels: 4, max: 65535 };

    pub const PACKED: [Self; 3] = [Self::GREY1, Self::GREY2, Self::GREY4];
    pub const WHOLE_BYTES: [Self; 8] =
        [Self::GREY8, Self::GREY16, Self::GREYA8, Self::GREYA16, Self::RGB8, Self::RGB16, Self::RGBA8, Self::RGBA16];

    /// Those that PNG stores as they are.
    pub fn native() -> impl Iterator<Item = Self> {
        Self::PACKED.into_iter().chain(Self::WHOLE_BYTES)
    }

    /// Each tuple type, with this MAXVAL.
    pub fn up_to(max: u16) -> [Self; 4] {
        [1, 2, 3, 4].map(|channels| Self { channels, max })
    }

    pub fn of_depth(channels: usize, depth: u8) -> Self {
        Self { channels, max: Range::of_depth(depth).0 }
    }

    pub fn has_alpha(self) -> bool {
        matches!(self.channels, 2 | 4)
    }

    pub fn is_alpha(self, channel: usize) -> bool {
        self.has_alpha() && channel == self.channels - 1
    }

    /// How many values a sample can take.
    pub fn levels(self) -> usize {
        usize::from(self.max) + 1
    }

    /// `sample` takes x, y and the channel, and wraps around at the end of the range.
    pub fn picture(self, width: usize, height: usize, mut sample: impl FnMut(usize, usize, usize) -> usize) -> Source {
        let mut samples = Vec::with_capacity(width * height * self.channels);
        for y in 0..height {
            for x in 0..width {
                samples.extend((0..self.channels).map(|channel| (sample(x, y, channel) % self.levels()) as u16));
            }
        }
        self.source(width, height, samples)
    }

    pub fn source(self, width: usize, height: usize, samples: Vec<u16>) -> Source {
        let Self { channels, max } = self;
        let images = vec![samples];
        Source { width: width as u32, height: height as u32, channels, max, images, meta: Vec::new(), timing: None }
    }

    /// A sequence that depends on the tuples and the size.
    pub fn rng(self, width: usize, height: usize) -> Rng {
        Rng::new(&[self.channels as u64, self.max.into(), width as u64, height as u64])
    }

    pub fn noise(self, width: usize, height: usize) -> Source {
        let rng = self.rng(width, height);
        self.picture(width, height, |_, _, _| rng.below(self.levels()))
    }

    /// Noise in the colours, and `alpha` by x and y in any alpha channel.
    pub fn noise_under(self, width: usize, height: usize, alpha: impl Fn(usize, usize) -> usize) -> Source {
        let rng = self.rng(width, height);
        let sample = |x, y, channel| if self.is_alpha(channel) { alpha(x, y) } else { rng.below(self.levels()) };
        self.picture(width, height, sample)
    }

    /// Slopes with a little noise, like a photograph: each filter is the best for some rows.
    pub fn slopes(self, width: usize, height: usize) -> Source {
        let rng = self.rng(width, height);
        let step = self.levels().div_ceil(250);
        self.picture(width, height, |x, y, channel| {
            let [across, down] = [[3, 5], [0, 7], [11, 0], [2, 2]][(y / 3 + channel) % 4];
            (x * across + y * down + 80 * channel + rng.below(3)) * step + rng.below(step)
        })
    }
}

/// Such as `rgb8`, or `rgb-max100`.
impl fmt::Display for Tuples {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["grey", "greya", "rgb", "rgba"][self.channels - 1])?;
        match Range(self.max).depth() {
            Some(depth) => write!(f, "{depth}"),
            None => write!(f, "-max{}", self.max),
        }
    }
}

impl Source {
    pub(super) fn tuples(&self) -> Tuples {
        Tuples { channels: self.channels, max: self.max }
    }

    pub(super) fn with_meta(self, meta: impl IntoIterator<Item = Meta>) -> Self {
        Self { meta: meta.into_iter().collect(), ..self }
    }

    /// Adds a frame of the same shape. Each has a delay of its own, so that a frame with another's delay shows.
    pub(super) fn followed_by(mut self, next: Self) -> Self {
        self.images.extend(next.images);
        let delays = (0..self.images.len() as u16).map(|index| [index % 7 + 1, 20]).collect();
        Self { timing: Some(Timing { plays: 0, delays }), ..self }
    }

    /// Adds a frame that is the last one with a change.
    pub(super) fn then(self, change: impl FnOnce(&mut [u16])) -> Self {
        let mut samples = self.images[self.images.len() - 1].clone();
        change(&mut samples);
        let next = self.tuples().source(self.width as usize, self.height as usize, samples);
        self.followed_by(next)
    }
}

/// The pixels of a forged picture. PAM has no palette and no tRNS, so those become channels.
pub fn flattened(picture: &Picture) -> Source {
    let Picture { format, width, height, ref samples, ref transparency, .. } = *picture;
    if format.is_indexed() {
        let tuples = if transparency.is_some() { Tuples::RGBA8 } else { Tuples::RGB8 };
        let rgba = picture.rgba();
        return tuples.source(
            width,
            height,
            rgba.pixels().flat_map(|pixel| pixel.into_iter().take(tuples.channels)).collect(),
        );
    }
    let tuples = Tuples { channels: format.channels(), max: format.max() };
    let Some(key) = transparency else { return tuples.source(width, height, samples.clone()) };
    let with_alpha = |pixel: &[u16]| [pixel, &[if pixel == key { 0 } else { tuples.max }]].concat();
    let samples = samples.chunks(tuples.channels).flat_map(with_alpha).collect();
    Tuples { channels: tuples.channels + 1, ..tuples }.source(width, height, samples)
}

/// Such as "rgb8 3x2, 4 frames".
pub fn describe(source: &Source) -> String {
    let still = format!("{} {}x{}", source.tuples(), source.width, source.height);
    if source.is_animated() { format!("{still}, {}", count(source.images.len(), "frame")) } else { still }
}
