//! Makes a sorted palette of the colours in use, which also prunes an old one.

use super::{Fault, Liberty};
use crate::image::{Colour, Format, OPAQUE, Pixel, distinct, same_colour};

pub fn make(pixels: &[Pixel], background: Option<Pixel>) -> Option<Format> {
    let limit = if Fault::Palette257.on() { 257 } else { 256 };
    let mut palette = distinct(pixels.iter().copied(), limit)?;
    if Fault::PaletteIgnoresAlpha.on() {
        palette.sort_unstable();
        palette.dedup_by(|a, b| same_colour(a, b));
    }
    let background = background.filter(|_| !Fault::BkgdEntryPruned.on());
    palette.extend(background.filter(|colour| !palette.iter().any(|entry| same_colour(entry, colour))));
    if palette.len() > limit && !Fault::BkgdOverfillsPalette.on() {
        return None;
    }
    // Alpha first keeps tRNS short, and brightness next helps the filters.
    palette.sort_by_key(|entry| (entry[3], entry[..3].iter().map(|&v| u32::from(v)).sum::<u32>()));
    if Fault::PaletteMergesClear.on() {
        let first = palette[0];
        palette.iter_mut().filter(|entry| entry[3] == 0).for_each(|entry| *entry = first);
        palette.dedup();
    }
    if Liberty::ReversePalette.on() {
        palette.reverse();
    }
    let count = if Fault::IndexDepth17.on() && palette.len() == 17 { 16 } else { palette.len() };
    let depth = [1, 2, 4].into_iter().find(|depth| count <= 1 << depth).unwrap_or(8);
    Some(Format { palette, ..Format::new(Colour::Indexed, depth) })
}

pub fn pad(mut format: Format) -> Format {
    if Liberty::PaddedPalette.on() {
        format.palette.resize(1 << format.depth, [0x0101, OPAQUE, 0x0202, 0x0303]);
    }
    format
}
