//! The reference's answer to `display=1`. It knows a file only through the codec, and shares no curve with the forge.

mod code_points;
mod profile;
mod space;

use crate::support::colorimetry::{Matrix, Primaries};
use pngcert_codec::{Image, chunks::Chunk};
pub use {
    profile::description,
    space::{Space, from_srgb_signal, power, to_display, to_srgb_signal},
};

/// What an sRGB display is sent for an image with these chunks, at the image's own depth.
pub fn show(image: &Image, chunks: &[Chunk]) -> Image {
    let space = space_of(chunks);
    map_pixels(image, image.depth(), |[red, green, blue, alpha]| {
        let light = space.light([red, green, blue], image.depth());
        let [red, green, blue] = light.map(|light| to_srgb_signal(light.clamp(0.0, 1.0)));
        [red, green, blue, alpha]
    })
}

/// The space that these chunks give, unless we would have to pass over one of them.
pub fn understood_space(chunks: &[&Chunk]) -> Option<Space> {
    let is_understood = |chunk: &&Chunk| match chunk {
        Chunk::CodePoints(points) => code_points::space(points).is_some(),
        Chunk::Profile(embedded) => {
            !profile::has_lookup_table(&embedded.data) && profile::space(&embedded.data).is_some()
        }
        _ => true,
    };
    chunks.iter().all(is_understood).then(|| space_of(chunks.iter().copied()))
}

/// #4Concepts.ColourSpaces: the first of cICP, iCCP, sRGB, and gAMA with cHRM that is there and understood.
pub fn space_of<'a>(chunks: impl IntoIterator<Item = &'a Chunk>) -> Space {
    let mut by_code_points = None;
    let mut by_profile = None;
    let mut by_srgb = None;
    let mut by_numbers = Space::srgb();
    for chunk in chunks {
        match chunk {
            Chunk::CodePoints(points) => by_code_points = code_points::space(points),
            Chunk::Profile(embedded) => by_profile = profile::space(&embedded.data),
            Chunk::Srgb(_) => by_srgb = Some(Space::srgb()),
            Chunk::Gamma(gamma) => by_numbers.curves = [(); 3].map(|()| power(100_000.0 / f64::from(gamma.value))),
            Chunk::Chromaticities(points) => {
                let points = [points.white, points.red, points.green, points.blue];
                let primaries = Primaries(points.map(|point| point.map(|value| f64::from(value) / 100_000.0)));
                by_numbers.to_display = usable(space::to_display(primaries.to_connection_space()));
            }
            _ => {}
        }
    }
    by_code_points.or(by_profile).or(by_srgb).unwrap_or(by_numbers)
}

/// Chromaticities that span no space are passed over.
fn usable(matrix: Matrix) -> Matrix {
    if matrix.0.as_flattened().iter().all(|cell| cell.is_finite()) { matrix } else { Matrix::IDENTITY }
}

/// Changes each pixel, as fractions, and rounds the results to `depth`.
pub fn map_pixels(image: &Image, depth: u8, change: impl Fn([f64; 4]) -> [f64; 4]) -> Image {
    let largest = if image.depth() == 16 { 65535.0 } else { 255.0 };
    let mut bytes = Vec::new();
    for sample in image.pixels().flat_map(|pixel| change(pixel.map(|sample| f64::from(sample) / largest))) {
        match depth {
            16 => bytes.extend(((sample * 65535.0).round() as u16).to_be_bytes()),
            _ => bytes.push((sample * 255.0).round() as u8),
        }
    }
    Image::new(image.width(), image.height(), depth, bytes).expect("it has the size of an image")
}
