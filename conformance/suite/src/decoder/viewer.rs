//! The reference's answer to `display=1`. It knows a file only through the codec.

pub use crate::equivalence::colour::{
    space::{Space, from_srgb_signal, power, to_display, to_srgb_signal},
    space_of,
};
use crate::equivalence::{Range, image_of, size};
use pngcert_codec::{Image, chunks::Chunk};

/// What an sRGB display is sent for an image with these chunks, at the image's own depth.
pub fn show(image: &Image, chunks: &[Chunk]) -> Image {
    let space = space_of(chunks);
    map_pixels(image, image.depth(), |[red, green, blue, alpha]| {
        let light = space.light([red, green, blue], image.depth());
        let [red, green, blue] = light.map(|light| to_srgb_signal(light.clamp(0.0, 1.0)));
        [red, green, blue, alpha]
    })
}

/// Changes each pixel, as fractions, and rounds the results to `depth`.
pub fn map_pixels(image: &Image, depth: u8, change: impl Fn([f64; 4]) -> [f64; 4]) -> Image {
    let [from, to] = [image.depth(), depth].map(|depth| f64::from(Range::of_depth(depth).0));
    let changed = image.pixels().map(|pixel| change(pixel.map(|sample| f64::from(sample) / from)));
    image_of(size(image), depth, changed.map(|pixel| pixel.map(|sample| (sample * to).round().min(to) as u16)))
}
