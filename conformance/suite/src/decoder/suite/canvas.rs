//! What an animation has to show, from the frames that the forge put into it.
//!
//! Blending with partial alpha has no rounding rule and may be done in linear light. So a pixel that has been through
//! such a blend has a range, and every other pixel is exact.

use pngcert_codec::Image;
use pngcert_forge::{
    animation::{CLEAR, OVER, RESTORE, StoredFrame},
    rgba_bytes,
};

/// From stored samples to the light in which a decoder may blend, and back.
type Curve = [fn(f64) -> f64; 2];

const CURVES: [Curve; 3] = [
    [|value| value, |value| value],
    [|value| value.powf(2.2), |light| light.powf(1.0 / 2.2)],
    [
        |value| if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) },
        |light| if light <= 0.0031308 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 },
    ],
];

#[derive(Clone, Default)]
pub struct Pixel {
    /// Exact, or else blended as stored and rounded.
    value: [u16; 4],
    pub blend: Option<Box<Blended>>,
}

#[derive(Clone)]
pub struct Blended {
    /// The result under each curve, from 0 to 1.
    results: [[f64; 4]; 3],
    /// What rounding may have added up to.
    slack: f64,
    is_first: bool,
}

impl Blended {
    /// The sample that blending as stored and rounding to nearest gives, unless a tie or an earlier rounding blurs it.
    pub fn nearest(&self, channel: usize, depth: u8) -> Option<u16> {
        let exact = self.results[0][channel] * f64::from((1u32 << depth) - 1);
        (self.is_first && (exact - exact.round()).abs() < 0.499).then_some(exact.round() as u16)
    }

    pub fn admits(&self, actual: [u16; 4], depth: u8, channels: usize) -> bool {
        (0..channels).all(|channel| {
            let value = f64::from(actual[channel]) / f64::from((1u32 << depth) - 1);
            let results = self.results.map(|result| result[channel]);
            // Anywhere from the least of the results to the greatest.
            results.iter().any(|result| value >= result - self.slack)
                && results.iter().any(|result| value <= result + self.slack)
        })
    }
}

impl Pixel {
    /// This pixel with `top` blended over it, under each curve.
    fn under(&self, top: [u16; 4], max: f64) -> Self {
        let fraction = |pixel: [u16; 4]| pixel.map(|sample| f64::from(sample) / max);
        let (below, slack) = match &self.blend {
            Some(blend) => (blend.results, blend.slack),
            None => ([fraction(self.value); 3], 0.0),
        };
        let results: [[f64; 4]; 3] = std::array::from_fn(|curve| over(fraction(top), below[curve], CURVES[curve]));
        // A step of 8 bits each for the blend and the delivery, and what premultiplied 8-bit colour loses at this alpha.
        let slack = slack + (2.0 + 1.0 / results[0][3]) / 255.0;
        Self {
            value: results[0].map(|sample| (sample * max).round() as u16),
            blend: Some(Box::new(Blended { results, slack, is_first: self.blend.is_none() })),
        }
    }
}

/// The "over" operation on straight alpha, with samples from 0 to 1.
fn over(top: [f64; 4], below: [f64; 4], [to_light, to_value]: Curve) -> [f64; 4] {
    let weight = below[3] * (1.0 - top[3]);
    if weight == 0.0 {
        return top;
    }
    let alpha = top[3] + weight;
    let mix = |channel: usize| to_value((to_light(top[channel]) * top[3] + to_light(below[channel]) * weight) / alpha);
    [mix(0), mix(1), mix(2), alpha]
}

/// Calls `show` with the canvas after each frame, as an image and as pixels, until it returns false. `as_opaque` is for
/// a decoder that ignores tRNS.
pub fn play(size: &Image, frames: &[StoredFrame], as_opaque: bool, mut show: impl FnMut(Image, &[Pixel]) -> bool) {
    let width = size.width() as usize;
    let depth = size.depth();
    let max = u16::MAX >> (16 - depth);
    let mut canvas = vec![Pixel::default(); width * size.height() as usize];
    for StoredFrame { image, placement, .. } in frames {
        let frame_width = image.width() as usize;
        // What disposal puts in each place once the frame has been shown.
        let mut afterwards = Vec::new();
        for (index, [red, green, blue, alpha]) in image.pixels().enumerate() {
            let x = placement.x as usize + index % frame_width;
            let y = placement.y as usize + index / frame_width;
            let place = y * width + x;
            let value = [red, green, blue, if as_opaque { max } else { alpha }];
            match placement.dispose {
                CLEAR => afterwards.push((place, Pixel::default())),
                RESTORE => afterwards.push((place, canvas[place].clone())),
                _ => {}
            }
            if placement.blend != OVER || value[3] == max {
                canvas[place] = Pixel { value, blend: None };
            } else if value[3] > 0 {
                canvas[place] = canvas[place].under(value, max.into());
            }
        }
        let bytes = rgba_bytes(canvas.iter().map(|pixel| pixel.value), depth);
        let Some(shown) = Image::new(size.width(), size.height(), depth, bytes) else { return };
        if !show(shown, &canvas) {
            return;
        }
        for (place, pixel) in afterwards {
            canvas[place] = pixel;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_partial_blend_admits_stored_and_linear_light_and_nothing_beyond() {
        let black = Pixel { value: [0, 0, 0, 255], blend: None };
        let blend = black.under([255, 255, 255, 128], 255.0).blend.unwrap();
        let admits = |grey| blend.admits([grey, grey, grey, 255], 8, 4);
        assert_eq!([120, 128, 188, 196].map(admits), [false, true, true, false]);
    }
}
