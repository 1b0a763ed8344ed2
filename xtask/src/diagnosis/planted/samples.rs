//! From the bytes of a row to pixels.

use super::{Bug::*, Bugs, chunks::File, number};
use pngcert::Image;

/// RGBA in 16 bits.
pub type Pixel = [u16; 4];

#[derive(Clone)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    pixels: Vec<Pixel>,
}

impl Picture {
    pub fn clear([width, height]: [usize; 2]) -> Self {
        Self { width, height, pixels: vec![[0; 4]; width * height] }
    }

    pub fn at(&mut self, x: usize, y: usize) -> &mut Pixel {
        &mut self.pixels[y * self.width + x]
    }

    /// In 8 bits, unless the file has 16.
    pub fn image(&self, file_depth: u8) -> Image {
        let samples = self.pixels.iter().flatten();
        let bytes = match file_depth {
            16 => samples.flat_map(|sample| sample.to_be_bytes()).collect(),
            _ => samples.map(|&sample| ((u32::from(sample) + 128) / 257) as u8).collect(),
        };
        Image::new(self.width as u32, self.height as u32, file_depth.max(8), bytes).expect("the bytes fit the size")
    }
}

pub fn pixel(file: &File, row: &[u8], index: usize, bugs: &Bugs) -> Pixel {
    let stored = |channel| sample(row, index * file.channels() + channel, file.depth.into(), bugs);
    let scaled = |channel| match file.depth {
        2 if bugs.has(TwoBitGreyUnscaled) => stored(channel) * 257,
        _ => stored(channel) * (u16::MAX / largest(file)),
    };
    let alpha = |channel| if bugs.has(SixteenBitAlphaCut) { (scaled(channel) >> 8) * 257 } else { scaled(channel) };
    match file.colour {
        0 if bugs.has(KeyComparedAfterScaling) && file.depth < 8 => {
            [scaled(0), scaled(0), scaled(0), keyed_alpha(file, &[scaled(0) >> 8], bugs)]
        }
        0 => [scaled(0), scaled(0), scaled(0), keyed_alpha(file, &[stored(0)], bugs)],
        2 => [scaled(0), scaled(1), scaled(2), keyed_alpha(file, &[0, 1, 2].map(stored), bugs)],
        3 => palette_entry(file, stored(0).into(), bugs),
        4 if bugs.has(GreyAlphaSwapped) => [scaled(1), scaled(1), scaled(1), scaled(0)],
        4 => [scaled(0), scaled(0), scaled(0), alpha(1)],
        _ => [scaled(0), scaled(1), scaled(2), alpha(3)],
    }
}

fn largest(file: &File) -> u16 {
    u16::MAX >> (16 - file.depth)
}

fn sample(row: &[u8], index: usize, depth: usize, bugs: &Bugs) -> u16 {
    if depth == 16 {
        return number(&row[2 * index..][..2]) as u16;
    }
    let bit = index * depth;
    let shift = if bugs.has(LowBitsFirst) { bit % 8 } else { 8 - depth - bit % 8 };
    u16::from(row[bit / 8] >> shift) & ((1 << depth) - 1)
}

fn keyed_alpha(file: &File, samples: &[u16], bugs: &Bugs) -> u16 {
    let mask = if bugs.has(KeyUnmasked) { u16::MAX } else { largest(file) };
    let ignored_bits = if file.depth == 16 && bugs.has(KeyIgnoresLowByte) { 8 } else { 0 };
    let channels = if bugs.has(KeyIgnoresBlue) { 2 } else { 3 };
    let mut pairs = file.transparency.chunks(2).map(|key| number(key) as u16 & mask).zip(samples).take(channels);
    let has_key = file.transparency.len() == 2 * samples.len();
    if has_key && pairs.all(|(key, sample)| key >> ignored_bits == sample >> ignored_bits) { 0 } else { u16::MAX }
}

fn palette_entry(file: &File, index: usize, bugs: &Bugs) -> Pixel {
    let Some(&[red, green, blue]) = file.palette.get(3 * index..3 * index + 3) else {
        assert!(!bugs.has(PanicsPastPalette), "index out of range");
        return [0, 0, 0, u16::MAX];
    };
    let missing = if bugs.has(MissingAlphasAreClear) && !file.transparency.is_empty() { 0 } else { u8::MAX };
    [red, green, blue, *file.transparency.get(index).unwrap_or(&missing)].map(|byte| u16::from(byte) * 257)
}
