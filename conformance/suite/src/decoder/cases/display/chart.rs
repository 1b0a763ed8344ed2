//! The picture of the colour cases: four rows of eight patches.

use crate::decoder::suite::Method;
use pngcert_forge::{Curve, Format, Picture};
use pngcert_support::colorimetry::{Matrix, Triple};
use std::array::from_fn;

pub const PATCHES: usize = 32;
const COLUMNS: usize = 8;
/// The side of a patch. Each of Adam7's passes has a pixel in some patch.
const SIDE: usize = 4;

/// Greys, then strong, dark and pale colours, in levels of 255. None but black and white is near the edge of sRGB's
/// gamut, where sound methods part, and no colour has two samples alike.
#[rustfmt::skip]
const COLOURS: [[u8; 3]; PATCHES] = [
    [0; 3], [40; 3], [72; 3], [104; 3], [136; 3], [168; 3], [208; 3], [255; 3],
    [216, 64, 72], [220, 136, 60], [212, 204, 64], [72, 208, 80], [68, 200, 212], [60, 80, 216], [136, 64, 212], [208, 68, 196],
    [136, 52, 60], [140, 96, 52], [124, 132, 56], [56, 128, 64], [52, 120, 132], [52, 64, 140], [92, 56, 136], [128, 52, 116],
    [220, 156, 164], [216, 188, 148], [208, 216, 152], [156, 212, 168], [148, 204, 216], [152, 168, 220], [184, 152, 216], [212, 160, 200],
];

/// A picture with the pixel that `patch` gives in each patch.
pub fn patches(format: Format, patch: impl Fn(usize) -> Vec<u16>) -> Picture {
    let pixels: Vec<_> = (0..PATCHES).map(patch).collect();
    Picture::from_fn(format, COLUMNS * SIDE, PATCHES / COLUMNS * SIDE, |x, y, channel| {
        pixels[y / SIDE * COLUMNS + x / SIDE][channel].into()
    })
}

/// The signals of a patch. With other primaries they are those that show as the patch's colour, so that it is in gamut.
fn signals(patch: usize, method: &Method) -> Triple {
    // A part of a level makes the two bytes of a 16-bit sample differ.
    let nudged = |level: u8| if matches!(level, 0 | 255) { f64::from(level) } else { f64::from(level) + 0.3 };
    let colour = COLOURS[patch].map(|level| nudged(level) / 255.0);
    if method.matrix == Matrix::IDENTITY {
        return colour;
    }
    let light = method.matrix.inverse() * colour.map(|signal| Curve::SRGB.light(signal));
    from_fn(|channel| method.curves[channel].sample(light[channel]))
}

/// An opaque chart for `method` to show. In greyscale it is an even ramp.
pub fn chart(format: Format, method: &Method) -> Picture {
    translucent_chart(format, method, |_| u16::MAX)
}

/// A chart whose patches have this alpha, in 16 bits, if the format has an alpha channel.
pub fn translucent_chart(format: Format, method: &Method, alpha: impl Fn(usize) -> u16) -> Picture {
    let depth = format.sample_depth();
    let colour = |patch: usize| signals(patch, method).map(|signal| method.quantised(signal, depth));
    if format.is_indexed() {
        // The palette starts among the strong colours, so that the shortest has some, and the indices reach its end.
        const FIRST: usize = 10;
        let index = |patch: usize| (patch + PATCHES - FIRST) % PATCHES + patch % COLUMNS * PATCHES;
        let colours: Vec<_> = (0..PATCHES).map(|patch| colour(patch).map(|sample| sample as u8)).collect();
        let mut picture = patches(format, |patch| vec![index(patch) as u16]);
        for (index, entry) in picture.palette.iter_mut().enumerate() {
            *entry = colours[(index + FIRST) % PATCHES];
        }
        return picture;
    }
    patches(format, |patch| {
        let grey = method.quantised(patch as f64 / (PATCHES - 1) as f64, depth);
        let mut pixel = if format.is_grey() { vec![grey] } else { colour(patch).to_vec() };
        if format.has_alpha() {
            pixel.push(alpha(patch) >> (16 - depth));
        }
        pixel
    })
}
