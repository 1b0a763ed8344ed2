//! The ancillary chunks of the sixth draft. Each stands in for a type that a recipe asks for.

use super::png::colour;
use crate::decoder::cases::random::Recipe;
use pngcert_forge::{
    Chunk, File, Format, Picture, Plan, Rng,
    chunks::{be32, samples},
};

pub fn add_extras(mut file: File, recipe: &Recipe, picture: &Picture) -> File {
    let rng = Rng::new(&[recipe.seed.into()]);
    for (kind, _) in &recipe.extras {
        match counterpart(kind, picture, &rng) {
            // Only comments may repeat.
            Some(chunk) if &chunk.kind == b"ACMT" || !file.has(&chunk.kind) => file = file.with(chunk),
            _ => {}
        }
    }
    file
}

/// The draft's chunk for a type of the published editions, with a legal value.
pub fn counterpart(kind: &[u8; 4], picture: &Picture, rng: &Rng) -> Option<Chunk> {
    let words = || rng.pick(&[&b""[..], b"Text", b"\xa9 One\ntwo"]);
    Some(match kind {
        b"gAMA" | b"sRGB" => Chunk::new(b"AGMA", 2200u16.to_be_bytes()),
        b"bKGD" | b"hIST" if !picture.format.has_alpha() => {
            Chunk::new(b"ABGD", samples(picture.format, &colour(picture, rng)))
        }
        b"tEXt" | b"iTXt" => Chunk::new(b"ACMT", words()),
        b"zTXt" => Chunk::new(b"ACPY", words()),
        b"pHYs" | b"sCAL" => Chunk::new(b"APHY", [be32(&[283, u32::MAX]), vec![rng.pick(&[0, 1, 2])]].concat()),
        b"oFFs" => Chunk::new(b"APRI", be32(&[25400, 50800])),
        b"tIME" => Chunk::new(b"ATME", be32(&[790_000_000])),
        // A thumbnail has fewer pixels than its image.
        b"iCCP" | b"eXIf" if picture.width * picture.height > 1 => {
            let pixels = (picture.width * picture.height - 1).min(40);
            Chunk::new(b"ATMB", thumbnail(rng.within(1..=pixels as i64) as usize).bytes())
        }
        b"ruLe" => Chunk::new(rng.pick(&[b"Aown", b"ANEW", b"AB  "]), rng.bytes(rng.below(9))),
        _ => return None,
    })
}

pub fn thumbnail(pixels: usize) -> File {
    Plan::noise(Format::INDEX2, pixels, 1).draft(true).file()
}
