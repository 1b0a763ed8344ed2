//! Ancillary chunks with random legal values, which draw no finding. The ends of each range are favoured.

pub mod draft;
pub mod png;
pub mod words;

use super::Recipe;
use pngcert_codec::Edition;
use pngcert_forge::{Chunk, File, Picture, Rng};

/// The types that a recipe may ask for.
pub const EXTRAS: [&[u8; 4]; 26] = [
    b"tEXt", b"zTXt", b"iTXt", b"tIME", b"gAMA", b"cHRM", b"sRGB", b"iCCP", b"sBIT", b"cICP", b"mDCV", b"cLLI",
    b"bKGD", b"hIST", b"pHYs", b"sPLT", b"eXIf", b"oFFs", b"sCAL", b"pCAL", b"sTER", b"gIFg", b"gIFx", b"dSIG",
    b"ruLe", b"ruLE",
];
/// Those of them that a file may have more than one of.
const REPEATABLE: [&[u8; 4]; 8] = [b"tEXt", b"zTXt", b"iTXt", b"sPLT", b"gIFg", b"gIFx", b"ruLe", b"ruLE"];

/// One value in this many is absurd. They are few, since no metadata is then asked of the file.
const ABSURD_IN: usize = 10;

/// Adds each of the recipe's ancillary chunks that may go into the file.
pub fn add_extras(mut file: File, recipe: &Recipe, picture: &Picture, edition: Edition) -> File {
    if edition == Edition::Draft6 {
        return draft::add_extras(file, recipe, picture);
    }
    let mut is_absurd = false;
    for &(kind, place) in &recipe.extras {
        let earlier = file.count(&kind);
        if earlier > 0 && !REPEATABLE.contains(&&kind) {
            continue;
        }
        // A chunk keeps its value when shrinking takes others away.
        let rng = Rng::new(&[recipe.seed.into(), u32::from_be_bytes(kind).into(), earlier as u64]);
        let values = png::Values { recipe, picture, edition, rng: &rng, earlier };
        // A program may well warn of an absurd value, which would hide its warning of a flaw.
        let absurd = if recipe.flaw.is_none() && rng.one_in(ABSURD_IN) { values.absurd(&kind) } else { None };
        is_absurd |= absurd.is_some();
        if let Some(chunk) = absurd.or_else(|| values.sensible(&kind)) {
            file = file.anywhere(chunk, place.into());
        }
    }
    if file.has(b"mDCV") && !file.has(b"cICP") {
        file = file.with(pngcert_forge::chunks::cicp([9, 16, 0, 1]));
    }
    if recipe.has_extra(b"dSIG") {
        let signature = Chunk::new(b"dSIG", *b"not verified");
        file = file.after(b"IHDR", signature.clone()).before(b"IEND", signature);
    }
    // As in the suite, no metadata is asked of a file whose values make no physical sense.
    if is_absurd {
        for chunk in &mut file.chunks {
            chunk.meta = None;
        }
    }
    file
}
