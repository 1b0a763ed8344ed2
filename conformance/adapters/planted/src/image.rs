//! Pixels, and the formats that store them.

use std::collections::HashMap;

use crate::chunk::{Chunk, longs};

/// RGBA, widened exactly to 16 bits, so that every reduction is a test on the same values.
pub type Pixel = [u16; 4];

pub const OPAQUE: u16 = u16::MAX;

pub fn widen(sample: u16, depth: u8) -> u16 {
    sample * (u16::MAX / (u16::MAX >> (16 - depth)))
}

pub fn narrow(sample: u16, depth: u8) -> u16 {
    sample >> (16 - depth)
}

pub fn fits(sample: u16, depth: u8) -> bool {
    widen(narrow(sample, depth), depth) == sample
}

pub fn same_colour(a: &Pixel, b: &Pixel) -> bool {
    a[..3] == b[..3]
}

#[derive(Clone, PartialEq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Pixel>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Colour {
    Grey = 0,
    Rgb = 2,
    Indexed = 3,
    GreyAlpha = 4,
    Rgba = 6,
}

impl Colour {
    pub fn direct(grey: bool, alpha: bool) -> Self {
        match (grey, alpha) {
            (true, false) => Self::Grey,
            (true, true) => Self::GreyAlpha,
            (false, false) => Self::Rgb,
            (false, true) => Self::Rgba,
        }
    }

    pub fn is_grey(self) -> bool {
        matches!(self, Self::Grey | Self::GreyAlpha)
    }

    pub fn has_alpha(self) -> bool {
        matches!(self, Self::GreyAlpha | Self::Rgba)
    }

    /// The parts of a `Pixel` that it holds, which are also those that sBIT describes.
    pub fn channels(self) -> &'static [usize] {
        match self {
            Self::Grey => &[0],
            Self::GreyAlpha => &[0, 3],
            Self::Rgb | Self::Indexed => &[0, 1, 2],
            Self::Rgba => &[0, 1, 2, 3],
        }
    }

    pub fn samples(self) -> usize {
        if self == Self::Indexed { 1 } else { self.channels().len() }
    }

    pub fn depths(self) -> &'static [u8] {
        match self {
            Self::Grey => &[1, 2, 4, 8, 16],
            Self::Indexed => &[1, 2, 4, 8],
            _ => &[8, 16],
        }
    }
}

#[derive(Clone)]
pub struct Format {
    pub colour: Colour,
    pub depth: u8,
    pub interlaced: bool,
    pub palette: Vec<Pixel>,
    pub key: Option<Pixel>,
}

impl Format {
    pub fn new(colour: Colour, depth: u8) -> Self {
        Self { colour, depth, interlaced: false, palette: Vec::new(), key: None }
    }

    pub fn bits(&self) -> usize {
        self.colour.samples() * usize::from(self.depth)
    }

    pub fn sample_depth(&self) -> u8 {
        if self.colour == Colour::Indexed { 8 } else { self.depth }
    }

    pub fn ihdr(&self, picture: &Picture) -> Chunk {
        let mut data = longs(&[picture.width as u32, picture.height as u32]);
        data.extend([self.depth, self.colour as u8, 0, 0, self.interlaced.into()]);
        Chunk::new(b"IHDR", data)
    }

    pub fn plte(&self) -> Option<Chunk> {
        let data: Vec<u8> = self.palette.iter().flat_map(|entry| &entry[..3]).map(|&v| narrow(v, 8) as u8).collect();
        (!data.is_empty()).then(|| Chunk::new(b"PLTE", data))
    }

    /// A colour as tRNS and bKGD hold it where there is no index.
    pub fn colour_samples(&self, pixel: &Pixel) -> Vec<u16> {
        pixel[..if self.colour.is_grey() { 1 } else { 3 }].iter().map(|&v| narrow(v, self.depth)).collect()
    }

    pub fn bkgd(&self, colour: &Pixel) -> Chunk {
        match self.colour {
            Colour::Indexed => Chunk::new(b"bKGD", [self.nearest(colour) as u8]),
            _ => Chunk::of_shorts(b"bKGD", self.colour_samples(colour)),
        }
    }

    /// The entry nearest in colour. A sound program always finds an exact one.
    fn nearest(&self, pixel: &Pixel) -> u16 {
        let distance = |entry: &Pixel| (0..3).map(|c| u32::from(entry[c].abs_diff(pixel[c]))).sum::<u32>();
        (0..self.palette.len()).min_by_key(|&index| distance(&self.palette[index])).unwrap_or(0) as u16
    }

    pub fn samples(&self, picture: &Picture) -> Vec<u16> {
        let pixels = picture.pixels.iter();
        if self.colour != Colour::Indexed {
            return pixels.flat_map(|p| self.colour.channels().iter().map(|&c| narrow(p[c], self.depth))).collect();
        }
        let mut indices: HashMap<Pixel, u16> =
            self.palette.iter().enumerate().rev().map(|(index, entry)| (*entry, index as u16)).collect();
        pixels.map(|pixel| *indices.entry(*pixel).or_insert_with(|| self.nearest(pixel))).collect()
    }
}

/// The distinct pixels in order of first use, if there are at most `limit`.
pub fn distinct(pixels: impl Iterator<Item = Pixel>, limit: usize) -> Option<Vec<Pixel>> {
    let mut seen = std::collections::HashSet::new();
    let found: Vec<Pixel> = pixels.filter(|pixel| seen.insert(*pixel)).take(limit + 1).collect();
    (found.len() <= limit).then_some(found)
}
