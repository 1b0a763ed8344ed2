//! What a file under `display/` may look like on an sRGB display.
//!
//! The text leaves room for several methods. A sample is right if it lies between the lowest and the highest result of
//! those, give or take what their arithmetic loses. `docs/colour.md` has the same reasons for users.

use pngcert_codec::{ChunkType, Image};
use pngcert_forge::Curve;
use pngcert_support::colorimetry::{Matrix, Triple};
use std::{array::from_fn, ops::RangeInclusive};

// The slacks are in levels of 255.
/// One level for truncating in place of rounding, and one for a lookup table or an approximate power.
const CURVE_SLACK: f64 = 2.0;
/// A matrix adds a level: its numbers are held in fixed point, and the light goes through a second table.
const MATRIX_SLACK: f64 = 3.0;
/// Gamut mapping is free (#13Decoder-colour-handling). Adding white to Display P3's green until it fits moves a sample
/// by 95 levels from where clipping puts it. A sample that wraps round moves by 126 or more.
const GAMUT_SLACK: f64 = 110.0;
/// How far light may be out of range from rounding the stored samples alone.
const GAMUT_MARGIN: f64 = 0.01;

#[derive(Clone)]
pub struct Rendering {
    /// The chunks that a decoder has to apply to be judged on the file.
    pub needs: Vec<ChunkType>,
    pub look: Look,
    /// A chunk of lower rank that the file has too, and what comes of going by that.
    pub overridden: Option<(ChunkType, Methods)>,
}

#[derive(Clone)]
pub enum Look {
    Colours(Methods),
    /// Greys that rise from black, left to right, in a high dynamic range. Tone mapping is free, so no level is known.
    RisingGreys,
}

/// One way from stored samples to light in the display's primaries.
#[derive(Clone)]
pub struct Method {
    pub is_narrow: bool,
    pub curves: [Curve; 3],
    pub matrix: Matrix,
}

/// The samples of black and of white, as fractions of the largest at this depth. H.273 shifts narrow range's 16 and 235.
fn black_and_white(is_narrow: bool, depth: u8) -> [f64; 2] {
    if !is_narrow {
        return [0.0, 1.0];
    }
    [16, 235].map(|level: u32| f64::from(level << (depth - 8)) / largest(depth))
}

pub fn largest(depth: u8) -> f64 {
    f64::from((1u32 << depth) - 1)
}

impl Method {
    fn light(&self, samples: Triple, depth: u8) -> Triple {
        let [black, white] = black_and_white(self.is_narrow, depth);
        self.matrix * from_fn(|channel| self.curves[channel].light((samples[channel] - black) / (white - black)))
    }

    /// The sample that stands for a signal from 0 to 1.
    pub fn quantised(&self, signal: f64, depth: u8) -> u16 {
        let [black, white] = black_and_white(self.is_narrow, depth);
        ((black + signal * (white - black)) * largest(depth)).round() as u16
    }
}

/// What an sRGB display is sent for this light, by its own curve and as a power of 2.2 (#13Decoder-gamma-handling).
fn levels(light: f64) -> [f64; 2] {
    let light = light.clamp(0.0, 1.0);
    let piecewise = if light <= 0.0031308 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
    [piecewise, light.powf(1.0 / 2.2)].map(|signal| signal * 255.0)
}

/// Every sound method for a file. The first is the one that reports and the gallery show.
#[derive(Clone)]
pub struct Methods(pub Vec<Method>);

impl Methods {
    /// The stored image as the first method shows it, in 8 bits.
    pub fn picture(&self, stored: &Image) -> Image {
        let shown = stored.pixels().flat_map(|pixel| {
            let [red, green, blue, alpha] = pixel.map(|sample| f64::from(sample) / largest(stored.depth()));
            let [red, green, blue] = self.0[0].light([red, green, blue], stored.depth()).map(|light| levels(light)[0]);
            [red, green, blue, alpha * 255.0].map(|level| level.round() as u8)
        });
        Image::new(stored.width(), stored.height(), 8, shown.collect()).expect("it has the size of an image")
    }

    /// The levels that red, green and blue may have for a stored pixel.
    pub fn bounds(&self, pixel: [u16; 4], depth: u8) -> [RangeInclusive<f64>; 3] {
        let mut lowest = [f64::MAX; 3];
        let mut highest = [f64::MIN; 3];
        let mut slack: f64 = 0.0;
        for method in &self.0 {
            slack = slack.max(if method.matrix == Matrix::IDENTITY { CURVE_SLACK } else { MATRIX_SLACK });
            for samples in inputs(pixel, depth) {
                for (channel, light) in method.light(samples, depth).into_iter().enumerate() {
                    if !(-GAMUT_MARGIN..=1.0 + GAMUT_MARGIN).contains(&light) {
                        slack = GAMUT_SLACK;
                    }
                    for level in levels(light) {
                        lowest[channel] = lowest[channel].min(level);
                        highest[channel] = highest[channel].max(level);
                    }
                }
            }
        }
        // Colour that was held premultiplied in 8 bits has lost up to a level before it is divided by alpha.
        let opacity = f64::from(pixel[3]) / largest(depth);
        if opacity < 1.0 {
            slack += 1.0 / opacity;
        }
        from_fn(|channel| (lowest[channel] - slack).max(0.0)..=(highest[channel] + slack).min(255.0))
    }
}

/// A pixel's colour as fractions. #13Sample-depth-rescaling lets 16 bits be cut to 8 first, which moves each sample but
/// the least and the largest by up to a level either way.
fn inputs(pixel: [u16; 4], depth: u8) -> Vec<Triple> {
    let exact: Triple = from_fn(|channel| f64::from(pixel[channel]) / largest(depth));
    if depth == 8 {
        return vec![exact];
    }
    let moved = |corner: usize, channel: usize| {
        let step = if corner >> channel & 1 == 1 { 1.0 / 255.0 } else { -1.0 / 255.0 };
        if matches!(pixel[channel], 0 | u16::MAX) { exact[channel] } else { (exact[channel] + step).clamp(0.0, 1.0) }
    };
    (0..8).map(|corner| from_fn(|channel| moved(corner, channel))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn linear(is_narrow: bool) -> Methods {
        Methods(vec![Method { is_narrow, curves: from_fn(|_| Curve::Power(1.0)), matrix: Matrix::IDENTITY }])
    }

    fn whole_levels(methods: &Methods, pixel: [u16; 4]) -> [f64; 2] {
        let [red, ..] = methods.bounds(pixel, 8);
        [red.start().ceil(), red.end().floor()]
    }

    #[test]
    fn half_the_light_is_186_as_a_power_and_188_by_the_curve() {
        assert_eq!(whole_levels(&linear(false), [128, 128, 128, 255]), [185.0, 189.0]);
        assert_eq!(whole_levels(&linear(false), [128, 128, 128, 64]), [181.0, 193.0]);
    }

    #[test]
    fn narrow_range_runs_from_16_to_235_and_past_that_is_free() {
        assert_eq!(whole_levels(&linear(true), [16, 16, 16, 255]), [0.0, 2.0]);
        assert_eq!(whole_levels(&linear(true), [235, 235, 235, 255]), [253.0, 255.0]);
        assert_eq!(whole_levels(&linear(true), [255, 255, 255, 255]), [145.0, 255.0]);
        assert_eq!([0.0, 1.0].map(|signal| linear(true).0[0].quantised(signal, 16)), [16 << 8, 235 << 8]);
    }
}
