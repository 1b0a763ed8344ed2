//! The samples that a file stores, and the pixels that they stand for.

use super::{Chunk, Feature, Features, Format, Rng};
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
        let channels = format.channels();
        let max = format.max();
        let mut samples = vec![0; width * height * channels];
        let mut next = 0;
        for y in 0..height {
            for x in 0..width {
                for channel in 0..channels {
                    samples[next] = sample(x, y, channel) as u16 & max;
                    next += 1;
                }
            }
        }
        // Odd factors make each channel a different permutation, so no two entries share even one value.
        let entry =
            |index: u16| [(167, 201), (59, 33), (113, 90)].map(|(factor, shift)| (index * factor + shift) as u8);
        let palette = if format.is_indexed() { (0..=max).map(entry).collect() } else { Vec::new() };
        Self { format, width, height, samples, palette, transparency: None }
    }

    /// Independent samples: a decoder that takes the wrong neighbour, byte or row can't be right by luck.
    pub fn noise(format: Format, width: usize, height: usize, seed: u64) -> Self {
        let rng = Rng::new(&[format.colour.into(), format.depth.into(), width as u64, height as u64, seed]);
        Self::from_fn(format, width, height, |_, _, _| rng.word() as usize)
    }

    /// Noise that repeats after a prime number of samples: it compresses, yet no slip by a power of two hides in it.
    pub fn pattern(format: Format, width: usize, height: usize) -> Self {
        const PERIOD: usize = 251;
        let tile = Self::noise(format, PERIOD, 1, 0).samples;
        // Each row starts seven pixels further into the tile.
        Self::from_fn(format, width, height, |x, y, channel| {
            tile[((y * 7 + x) * format.channels() + channel) % PERIOD].into()
        })
    }

    /// Cuts the palette short, and folds the indices into it.
    pub fn with_entries(mut self, entries: usize) -> Self {
        self.palette.truncate(entries);
        for index in self.samples.iter_mut().filter(|index| usize::from(**index) >= entries) {
            *index %= entries as u16;
        }
        self
    }

    pub fn with_transparency(self, values: &[u16]) -> Self {
        Self { transparency: Some(values.to_vec()), ..self }
    }

    /// Adds the tRNS that suits the format: varied alpha values, or the colour of every third pixel.
    pub fn transparent(mut self) -> Self {
        if self.format.is_indexed() {
            let alpha = |index: u16| match index % 3 {
                0 => 0,
                1 => 255,
                _ => (index * 37 + 90) % 256,
            };
            let alphas: Vec<_> = (0..self.palette.len() as u16).map(alpha).collect();
            return self.with_transparency(&alphas);
        }
        let key = self.samples[..self.format.channels()].to_vec();
        for pixel in self.samples.chunks_mut(key.len()).step_by(3) {
            pixel.copy_from_slice(&key);
        }
        self.with_transparency(&key)
    }

    pub fn with_pixel(mut self, x: usize, y: usize, pixel: &[u16]) -> Self {
        self.samples[(y * self.width + x) * pixel.len()..][..pixel.len()].copy_from_slice(pixel);
        self
    }

    /// The same samples cut to another depth, which the colour type need not allow.
    pub fn cut_to(self, depth: u8) -> Self {
        let format = Format { depth, ..self.format };
        Self { format, samples: self.samples.iter().map(|sample| sample & format.max()).collect(), ..self }
    }

    pub(super) fn plte(&self) -> Option<Chunk> {
        (!self.palette.is_empty()).then(|| Chunk::new(b"PLTE", self.palette.concat()))
    }

    /// What a decoder has to deliver.
    pub fn rgba(&self) -> Image {
        let opaque = if self.format.depth == 16 { 65535 } else { 255 };
        let scale = opaque / self.format.max();
        let key = self.transparency.as_deref().unwrap_or_default();
        let alpha = |is_key: bool| if is_key { 0 } else { opaque };
        match self.format.channels() {
            1 if self.format.is_indexed() => self.expanded(|[index]| self.entry(index.into())),
            1 => self.expanded(|[grey]| [grey * scale, grey * scale, grey * scale, alpha(key == [grey])]),
            2 => self.expanded(|[grey, alpha]| [grey, grey, grey, alpha]),
            3 => self.expanded(|[red, green, blue]| [red, green, blue, alpha(key == [red, green, blue])]),
            _ => self.expanded(|rgba| rgba),
        }
    }

    /// The image in which each pixel of `N` samples is what `rgba` makes of it.
    fn expanded<const N: usize>(&self, rgba: impl Fn([u16; N]) -> [u16; 4]) -> Image {
        let depth = self.format.depth.max(8);
        let pixels = self.samples.chunks_exact(N).map(|pixel| rgba(std::array::from_fn(|channel| pixel[channel])));
        let bytes = rgba_bytes(pixels, depth);
        Image::new(self.width as u32, self.height as u32, depth, bytes).expect("a picture has pixels")
    }

    /// The colour of an index. One past the palette is opaque black.
    fn entry(&self, index: usize) -> [u16; 4] {
        let Some(colour) = self.palette.get(index) else { return [0, 0, 0, 255] };
        let alpha = self.transparency.as_ref().and_then(|alphas| alphas.get(index)).unwrap_or(&255);
        [colour[0].into(), colour[1].into(), colour[2].into(), *alpha]
    }

    /// The features of the format, the size, the palette and the transparency.
    pub fn features(&self) -> Features {
        self.format.features() | self.size_features() | self.palette_features() | self.alpha_features()
    }

    fn size_features(&self) -> Features {
        use Feature::*;
        let Self { width, height, .. } = *self;
        let row_bytes = (width * self.format.pixel_bits()).div_ceil(8);
        let mut features = Features::default();
        features.add_if(width == 1, OneColumn);
        features.add_if(height == 1, OneRow);
        features.add_if(width % 2 == 1, OddWidth);
        features.add_if(height % 2 == 1, OddHeight);
        features.add_if(width > height, WiderThanTall);
        features.add_if(height > width, TallerThanWide);
        features.add_above(width, &[(8, WidthOver8), (16, WidthOver16), (32, WidthOver32), (255, WidthOver255)]);
        features.add_above(width, &[(4096, WidthOver4096), (32767, WidthOver32767), (65535, WidthOver65535)]);
        features.add_above(height, &[(8, HeightOver8), (32, HeightOver32), (255, HeightOver255)]);
        features.add_above(height, &[(32767, HeightOver32767), (65535, HeightOver65535)]);
        features.add_above(width.max(height), &[(255, SideOver255), (4096, SideOver4096)]);
        features.add_above(width.max(height), &[(32767, SideOver32767), (65535, SideOver65535)]);
        features.add_above(row_bytes, &[(16, RowOver16Bytes), (64, RowOver64Bytes), (255, RowOver255Bytes)]);
        features.add_above(row_bytes + 1, &[(4095, RowOver4Kib), (32767, RowOver32Kib)]);
        let data_bytes = (row_bytes + 1) * height;
        features.add_above(data_bytes, &[(4096, DataOver4Kib), (32768, DataOver32Kib), (65536, DataOver64Kib)]);
        features.add_if(width * height > 65535, PixelsOver65535);
        features
    }

    fn palette_features(&self) -> Features {
        use Feature::*;
        let mut features = Features::default();
        if self.format.is_indexed() {
            let entries = self.palette.len();
            features.add_if(entries <= usize::from(self.format.max()), ShortPalette);
            features.add_if(entries == 1, OneEntryPalette);
            features.add_above(entries, &[(16, PaletteOver16), (128, PaletteOver128), (255, PaletteOf256)]);
        }
        features
    }

    fn alpha_features(&self) -> Features {
        let channels = self.format.channels();
        match &self.transparency {
            _ if self.format.has_alpha() => {
                alpha_values(self.samples.iter().skip(channels - 1).step_by(channels), self.format.max())
            }
            Some(alphas) if self.format.is_indexed() => {
                alpha_values(self.samples.iter().filter_map(|&index| alphas.get(usize::from(index))), 255)
            }
            Some(key) if self.samples.chunks(channels).any(|pixel| pixel.iter().eq(key)) => [Feature::ZeroAlpha].into(),
            _ => Features::default(),
        }
    }
}

/// The bytes of an [`Image`] that has these pixels, at 8 or 16 bits.
pub fn rgba_bytes(pixels: impl Iterator<Item = [u16; 4]>, depth: u8) -> Vec<u8> {
    if depth == 8 {
        let narrow: Vec<[u8; 4]> = pixels.map(|pixel| pixel.map(|sample| sample as u8)).collect();
        return narrow.into_flattened();
    }
    let wide: Vec<[[u8; 2]; 4]> = pixels.map(|pixel| pixel.map(u16::to_be_bytes)).collect();
    wide.into_flattened().into_flattened()
}

fn alpha_values<'a>(alphas: impl Iterator<Item = &'a u16> + Clone, opaque: u16) -> Features {
    let mut features = Features::default();
    features.add_if(alphas.clone().any(|&alpha| alpha == 0), Feature::ZeroAlpha);
    features.add_if(alphas.into_iter().any(|&alpha| alpha != 0 && alpha != opaque), Feature::PartialAlpha);
    features
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn low_depths_are_scaled_and_the_key_is_clear() {
        let picture = Picture::from_fn(Format::GREY2, 2, 1, |x, _, _| x + 1).with_transparency(&[2]);
        assert_eq!(picture.rgba().bytes(), [85, 85, 85, 255, 170, 170, 170, 0]);
        assert!(picture.features().has(Feature::ZeroAlpha));
        assert!(!picture.with_transparency(&[3]).features().has(Feature::ZeroAlpha));
    }
}
