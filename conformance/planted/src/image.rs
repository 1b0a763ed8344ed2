//! Pixels, whatever format stores them.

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

/// From grey, grey and alpha, RGB or RGBA.
pub fn rgba<T: Copy>(samples: &[T], opaque: T) -> [T; 4] {
    match *samples {
        [grey] => [grey, grey, grey, opaque],
        [grey, alpha] => [grey, grey, grey, alpha],
        [red, green, blue] => [red, green, blue, opaque],
        _ => [samples[0], samples[1], samples[2], samples[3]],
    }
}

#[derive(Clone, PartialEq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Pixel>,
}

impl Picture {
    pub fn clear([width, height]: [usize; 2]) -> Self {
        Self { width, height, pixels: vec![[0; 4]; width * height] }
    }
}
