//! Chooses the smallest format that holds every frame.

use super::meta::Meta;
use super::scale::Scale;
use super::{Fault, Liberty};
use crate::image::{Colour, Format, OPAQUE, Picture, Pixel, distinct, fits, same_colour};

pub fn choose(frames: &[Picture], input: Colour, scale: &Scale, meta: &Meta) -> Format {
    if Liberty::NoReduction.on() {
        return Format::new(input, scale.depth);
    }
    if Liberty::AlwaysAlpha.on() {
        return Format::new(Colour::direct(input.is_grey(), true), scale.depth.max(8));
    }
    let frames = if Fault::FormatFromFirstFrame.on() { &frames[..1] } else { frames };
    let pixels: Vec<Pixel> = frames.iter().flat_map(|frame| &frame.pixels).copied().collect();

    // A profile is for grey or for colour, and the colour type has to agree.
    let may_merge = !meta.has_profile || Fault::GreyWithRgbProfile.on();
    let may_index = !(meta.has_profile && input.is_grey()) || Fault::PaletteWithGreyProfile.on();
    let grey = input.is_grey() || (may_merge && is_grey(&pixels, meta.background));
    let opaque = is_opaque(&pixels);
    let key = if opaque { None } else { key(&pixels) };
    let colour = Colour::direct(grey, !opaque && key.is_none());

    let tested = &pixels[..pixels.len() - if Fault::DepthSkipsLastRow.on() { frames[0].width } else { 0 }];
    let background = meta.background.filter(|_| !Fault::DepthIgnoresBkgd.on());
    let channels = if Fault::DepthIgnoresAlpha.on() || key.is_some() { 3 } else { 4 };
    let holds = |depth: u8| {
        depth >= scale.least_depth()
            && tested.iter().chain(&background).all(|pixel| pixel[..channels].iter().all(|&v| fits(v, depth)))
    };
    let depth = colour.depths().iter().copied().find(|&depth| holds(depth)).unwrap_or(16);
    let direct = Format { key, ..Format::new(colour, depth) };
    let indexed = (may_index && depth <= 8).then(|| indexed(&pixels, meta.background)).flatten();
    // A palette costs three bytes an entry, so it has to save more than that.
    let size = |format: &Format| pixels.len() * format.bits() / 8 + 3 * format.palette.len();
    indexed.filter(|indexed| size(indexed) < size(&direct)).map_or(direct, pad)
}

fn is_opaque(pixels: &[Pixel]) -> bool {
    let least = if Fault::OpaqueByHighByte.on() { 0xff00 } else { OPAQUE };
    pixels[..pixels.len() - usize::from(Fault::OpaqueSkipsLastPixel.on())].iter().all(|pixel| pixel[3] >= least)
}

fn is_grey(pixels: &[Pixel], background: Option<Pixel>) -> bool {
    let shift = if Fault::GreyByHighByte.on() { 8 } else { 0 };
    let background = background.filter(|_| !Fault::GreyIgnoresBkgd.on());
    pixels.iter().skip(Fault::GreySkipsFirstPixel.on().into()).chain(&background).all(|pixel| {
        let [red, green, blue, _] = pixel.map(|v| v >> shift);
        red == green && (red == blue || Fault::GreyIgnoresBlue.on())
    })
}

/// The one colour that every clear pixel has and no other pixel does.
fn key(pixels: &[Pixel]) -> Option<Pixel> {
    let clear = |pixel: &Pixel| pixel[3] < if Fault::KeyAlphaByHighByte.on() { 256 } else { 1 };
    let first = pixels.iter().position(clear)?;
    let key = pixels[first];
    let agrees = |(place, pixel): (usize, &Pixel)| {
        let unchecked = Fault::KeyNotUnique.on() || (Fault::KeyClashSoughtOnward.on() && place < first);
        if clear(pixel) {
            same_colour(pixel, &key)
        } else {
            pixel[3] == OPAQUE && (unchecked || !same_colour(pixel, &key))
        }
    };
    pixels.iter().enumerate().all(agrees).then_some(key)
}

fn indexed(pixels: &[Pixel], background: Option<Pixel>) -> Option<Format> {
    let limit = if Fault::Palette257.on() { 257 } else { 256 };
    let mut palette = distinct(pixels.iter().copied(), limit)?;
    if Fault::PaletteIgnoresAlpha.on() {
        palette.sort_by_key(|entry| [entry[0], entry[1], entry[2]]);
        palette.dedup_by(|a, b| same_colour(a, b));
    }
    palette.extend(background.filter(|colour| !palette.iter().any(|entry| same_colour(entry, colour))));
    if palette.len() > limit && !Fault::BkgdOverfillsPalette.on() {
        return None;
    }
    palette.sort_by_key(|entry| entry[3]);
    let count = palette.len() - usize::from(Fault::IndexDepthOffByOne.on());
    let depth = [1, 2, 4].into_iter().find(|depth| count <= 1 << depth).unwrap_or(8);
    Some(Format { palette, ..Format::new(Colour::Indexed, depth) })
}

fn pad(mut format: Format) -> Format {
    if Liberty::PaddedPalette.on() {
        format.palette.resize(1 << format.depth, [OPAQUE, 0, OPAQUE, 0]);
    }
    format
}
