//! Samples of any two depths are compared at 16 bits, to which every depth of PNG widens by repeating its bits.

use super::Range;
use pngcert_codec::Image;
use pngcert_core::verdict::Verdict;

pub const ALPHA: usize = 3;
/// One step of an 8-bit sample, at 16 bits.
pub const BYTE_STEP: u16 = 257;

pub fn widen(sample: u16, depth: u8) -> u16 {
    sample * (Range::WIDE.0 / Range::of_depth(depth).0)
}

pub fn wide_pixels(image: &Image) -> impl Iterator<Item = [u16; 4]> {
    let factor = widen(1, image.depth());
    image.pixels().map(move |pixel| pixel.map(|sample| sample * factor))
}

/// Of two samples at 16 bits.
pub fn have_same_high_bits(one: u16, other: u16, bits: u8) -> bool {
    u32::from(one ^ other) >> (16 - bits) == 0
}

/// The pixel with no colour under an alpha of 0.
pub fn as_seen(pixel: [u16; 4]) -> [u16; 4] {
    if pixel[ALPHA] == 0 { [0; 4] } else { pixel }
}

/// `depth` is 8 or 16, and there is a pixel for each place.
pub fn image_of([width, height]: [u32; 2], depth: u8, pixels: impl Iterator<Item = [u16; 4]>) -> Image {
    let mut bytes = Vec::with_capacity(width as usize * height as usize * usize::from(depth / 2));
    for pixel in pixels {
        match depth {
            8 => bytes.extend_from_slice(&pixel.map(|sample| sample as u8)),
            _ => bytes.extend_from_slice(pixel.map(u16::to_be_bytes).as_flattened()),
        }
    }
    Image::new(width, height, depth, bytes).expect("the pixels fill the image")
}

pub fn size(image: &Image) -> [u32; 2] {
    [image.width(), image.height()]
}

/// How the verdicts on a pixel's samples make the verdict on the pixel.
#[derive(Clone, Copy)]
pub struct PixelRule {
    pub compares_alpha: bool,
    /// The most that another colour under an alpha of 0 can draw.
    pub hidden_colour: Verdict,
}

impl PixelRule {
    /// Only what can be seen counts.
    pub const VISIBLE: Self = Self { compares_alpha: true, hidden_colour: Verdict::Pass };

    /// `sample` judges one channel.
    pub fn judge(self, is_hidden: bool, sample: impl Fn(usize) -> Verdict) -> Verdict {
        let alpha = if self.compares_alpha { sample(ALPHA) } else { Verdict::Pass };
        let colour = sample(0).max(sample(1)).max(sample(2));
        alpha.max(if is_hidden { colour.min(self.hidden_colour) } else { colour })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_sample_of_each_depth_is_the_largest_wide_one() {
        assert_eq!([(1, 1), (3, 2), (15, 4), (255, 8), (65535, 16)].map(|(max, depth)| widen(max, depth)), [65535; 5]);
        assert_eq!(widen(0x12, 8), 0x1212);
    }
}
