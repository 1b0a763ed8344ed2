//! Which colour chunks count, and the space that they give. It shares no curve with the forge.

mod code_points;
mod profile;
pub mod space;

pub use profile::description;

use pngcert_codec::{ChunkType, chunks::Chunk};
use pngcert_support::colorimetry::{Matrix, Primaries};
use space::{Space, power};
use std::collections::BTreeMap;

/// #4Concepts.ColourSpaces: the lowest number takes precedence. `None` for a chunk that gives no colour space.
pub fn priority(chunk: ChunkType) -> Option<u8> {
    match &chunk.0 {
        b"cICP" => Some(1),
        b"iCCP" => Some(2),
        b"sRGB" => Some(3),
        b"gAMA" | b"cHRM" => Some(4),
        _ => None,
    }
}

/// Whether both are colour chunks, and `other` is ignored beside `one`.
pub fn overrides(one: ChunkType, other: ChunkType) -> bool {
    priority(one).is_some() && priority(one) < priority(other)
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

/// The space that the first chunk in priority gives, of those that we understand. With none it is sRGB.
pub fn space_of<'a>(chunks: impl IntoIterator<Item = &'a Chunk>) -> Space {
    let mut stated = BTreeMap::new();
    let mut by_numbers = Space::srgb();
    for chunk in chunks {
        let mut state = |space: Option<Space>| stated.extend(space.map(|space| (priority(chunk.chunk_type()), space)));
        match chunk {
            Chunk::CodePoints(points) => state(code_points::space(points)),
            Chunk::Profile(embedded) => state(profile::space(&embedded.data)),
            Chunk::Srgb(_) => state(Some(Space::srgb())),
            Chunk::Gamma(gamma) => by_numbers.curves = [(); 3].map(|()| power(100_000.0 / f64::from(gamma.value))),
            Chunk::Chromaticities(points) => {
                let points = [points.white, points.red, points.green, points.blue];
                let primaries = Primaries(points.map(|point| point.map(|value| f64::from(value) / 100_000.0)));
                by_numbers.to_display = usable(space::to_display(primaries.to_connection_space()));
            }
            _ => {}
        }
    }
    stated.into_values().next().unwrap_or(by_numbers)
}

/// Chromaticities that span no space are passed over.
fn usable(matrix: Matrix) -> Matrix {
    if matrix.0.as_flattened().iter().all(|cell| cell.is_finite()) { matrix } else { Matrix::IDENTITY }
}
