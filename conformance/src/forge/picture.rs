//! The samples that a file stores, and the pixels that they stand for.

use super::{Format, Rng};
use pngcert_codec::Image;

#[derive(Clone)]
pub struct Picture {
    pub format: Format,
    pub width: usize,
    pub height: usize,
    /// One for each channel of each pixel, row by row.
    pub samples: Vec<u16>,
    pub palette: Vec<[u8; 3]>,
    /// The palette's alpha values, or the transparent colour.
    pub transparency: Option<Vec<u16>>,
}

impl Picture {
    /// `sample` takes x, y and the channel, and is cut to the bit depth. An indexed picture gets a full palette.
    pub fn from_fn(
        format: Format,
        width: usize,
        height: usize,
        mut sample: impl FnMut(usize, usize, usize) -> usize,
    ) -> Self {
        let (channels, max) = (format.channels(), format.max());
        let mut samples = Vec::with_capacity(width * height * channels);
        for y in 0..height {
            for x in 0..width {
                samples.extend((0..channels).map(|channel| sample(x, y, channel) as u16 & max));
            }
        }
        // Odd factors make each channel a different permutation, so no two entries share even one value.
        let entry =
            |index: u16| [(167, 201), (59, 33), (113, 90)].map(|(factor, shift)| (index * factor + shift) as u8);
        let palette = (0..=max).take_while(|_| format.is_indexed()).map(entry).collect();
        Self { format, width, height, samples, palette, transparency: None }
    }

    /// Independent samples: a decoder that takes the wrong neighbour, byte or row can't be right by luck.
    pub fn noise(format: Format, width: usize, height: usize, seed: u64) -> Self {
        let mut rng = Rng::new(&[format.colour.into(), format.depth.into(), width as u64, height as u64, seed]);
        Self::from_fn(format, width, height, |_, _, _| rng.word() as usize)
    }

    /// Noise that repeats after a prime number of samples: it compresses, yet no slip by a power of two hides in it.
    pub fn pattern(format: Format, width: usize, height: usize) -> Self {
        let tile = Self::noise(format, 251, 1, 0).samples;
        Self::from_fn(format, width, height, |x, y, channel| {
            tile[((y * 7 + x) * format.channels() + channel) % 251].into()
        })
    }

    /// Cuts the palette short, and folds the indices into it.
    pub fn with_entries(mut self, entries: usize) -> Self {
        self.palette.truncate(entries);
        self.samples.iter_mut().for_each(|index| *index %= entries as u16);
        self
    }

    pub fn with_transparency(self, values: &[u16]) -> Self {
        Self { transparency: Some(values.to_vec()), ..self }
    }

    /// Adds the tRNS that suits the format: varied alpha values, or the colour of every third pixel.
    pub fn transparent(mut self) -> Self {
        if self.format.is_indexed() {
            let alphas: Vec<_> = (0..self.palette.len() as u16)
                .map(|index| [0, 255, (index * 37 + 90) % 256][usize::from(index % 3)])
                .collect();
            return self.with_transparency(&alphas);
        }
        let key = self.samples[..self.format.channels()].to_vec();
        self.samples.chunks_mut(key.len()).step_by(3).for_each(|pixel| pixel.copy_from_slice(&key));
        self.with_transparency(&key)
    }

    pub fn with_pixel(mut self, x: usize, y: usize, pixel: &[u16]) -> Self {
        self.samples[(y * self.width + x) * pixel.len()..][..pixel.len()].copy_from_slice(pixel);
        self
    }

    /// What a decoder has to deliver.
    pub fn rgba(&self) -> Image {
        let depth = self.format.depth.max(8);
        let opaque = if depth == 16 { 65535 } else { 255 };
        let (transparency, scale) = (self.transparency.as_deref(), opaque / self.format.max());
        let mut bytes = Vec::with_capacity(self.width * self.height * usize::from(depth / 2));
        for pixel in self.samples.chunks(self.format.channels()) {
            let keyed = if transparency == Some(pixel) { 0 } else { opaque };
            let rgba = match *pixel {
                [index] if self.format.is_indexed() => self.entry(index.into()),
                [grey] => [grey * scale, grey * scale, grey * scale, keyed],
                [grey, alpha] => [grey, grey, grey, alpha],
                [red, green, blue] => [red, green, blue, keyed],
                _ => [pixel[0], pixel[1], pixel[2], pixel[3]],
            };
            match depth {
                8 => bytes.extend_from_slice(&rgba.map(|sample| sample as u8)),
                _ => bytes.extend_from_slice(rgba.map(u16::to_be_bytes).as_flattened()),
            }
        }
        Image::new(self.width as u32, self.height as u32, depth, bytes).expect("a picture has pixels")
    }

    fn entry(&self, index: usize) -> [u16; 4] {
        let Some(colour) = self.palette.get(index) else { return [0, 0, 0, 255] };
        let alpha = self.transparency.as_ref().and_then(|alphas| alphas.get(index)).unwrap_or(&255);
        [colour[0].into(), colour[1].into(), colour[2].into(), *alpha]
    }
}
