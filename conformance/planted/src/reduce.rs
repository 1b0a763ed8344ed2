//! The tests by which the encoder and the editor choose the smallest format that holds some pixels.

use crate::format::{Colour, Format};
use crate::image::{OPAQUE, Picture, Pixel, fits, narrow, same_colour};
use crate::{Bug, Liberty};
use std::collections::HashSet;

/// All that a format has to hold.
pub struct Survey {
    pub pixels: Vec<Pixel>,
    background: Option<Pixel>,
    width: usize,
}

impl Survey {
    pub fn new(mut pictures: Vec<&Picture>, background: Option<Pixel>) -> Self {
        if Bug::FormatFromFirstFrame.on() {
            pictures.truncate(1);
        }
        if pictures.len() > 1 && Bug::SurveySkipsLastFrame.on() {
            pictures.pop();
        }
        let mut pixels: Vec<Pixel> = pictures.iter().flat_map(|picture| &picture.pixels).copied().collect();
        match pixels.len() {
            _ if Bug::SurveyStopsAt64K.on() => pixels.truncate(65536),
            2.. if Bug::SurveySkipsFirstPixel.on() => _ = pixels.remove(0),
            2.. if Bug::SurveySkipsLastPixel.on() => _ = pixels.pop(),
            _ => {}
        }
        Self { pixels, background, width: pictures[0].width }
    }

    pub fn is_grey(&self) -> bool {
        let end = if Bug::GreySkipsTail.on() { self.pixels.len() / 4 * 4 } else { self.pixels.len() };
        let pixels = self.pixels[..end].iter().skip(Bug::GreySkipsFirstPixel.on().into());
        let shift = if Bug::GreyByHighByte.on() { 8 } else { 0 };
        let background = self.background.filter(|_| !Bug::GreyIgnoresBkgd.on());
        pixels.chain(&background).filter(|pixel| pixel[3] != 0 || !Bug::GreySkipsClear.on()).all(|pixel| {
            let [red, green, blue, _] = pixel.map(|v| v >> shift);
            red == green && (red == blue || Bug::GreyIgnoresBlue.on())
        })
    }

    /// The smallest format without a palette, among the depths that are allowed for its colour type.
    pub fn direct(&self, grey: bool, is_allowed: impl Fn(Colour, u8) -> bool) -> Format {
        let opaque = self.is_opaque();
        let key = if opaque { None } else { self.key() };
        let colour = Colour::direct(grey, !opaque && key.is_none());
        let holds = |&depth: &u8| is_allowed(colour, depth) && self.fits(depth, key.is_some());
        Format { key, ..Format::new(colour, colour.depths().iter().copied().find(holds).unwrap_or(16)) }
    }

    fn is_opaque(&self) -> bool {
        let least = if Bug::OpaqueByHighByte.on() { 0xff00 } else { OPAQUE };
        let opaque = |pixel: &Pixel| pixel[3] >= least || (Bug::OpaqueFrom254.on() && pixel[3] == 0xfefe);
        self.pixels[..self.pixels.len() - usize::from(Bug::OpaqueSkipsLastPixel.on())].iter().all(opaque)
    }

    /// The one colour that every clear pixel has and no other pixel does.
    fn key(&self) -> Option<Pixel> {
        let clear = |&[.., alpha]: &Pixel| {
            alpha == 0
                || (Bug::KeyAlphaByHighByte.on() && alpha < 256)
                || (Bug::KeyForFaintPixels.on() && narrow(alpha, 8) <= 1)
        };
        let first = self.pixels.iter().position(clear)?;
        let key = self.pixels[first];
        let agrees = |(place, pixel): (usize, &Pixel)| {
            let unchecked = Bug::KeyNotUnique.on() || (Bug::KeyClashSoughtOnward.on() && place < first);
            if clear(pixel) {
                same_colour(pixel, &key) || Bug::KeyMergesHidden.on()
            } else {
                pixel[3] == OPAQUE && (unchecked || !same_colour(pixel, &key))
            }
        };
        self.pixels.iter().enumerate().all(agrees).then_some(key)
    }

    fn fits(&self, depth: u8, has_key: bool) -> bool {
        let skips_alpha = has_key || Bug::DepthIgnoresAlpha.on();
        let channels = [Some(0), Some(1), (!Bug::DepthIgnoresBlue.on()).then_some(2), (!skips_alpha).then_some(3)];
        let fit = |v: u16| {
            fits(v, depth)
                || (Bug::DepthTakesZeroLowByte.on() && depth == 8 && v % 256 == 0)
                || (Bug::DepthTakesZeroLowBits.on() && depth < 8 && fits(v, 8) && narrow(v, 8) % (256 >> depth) == 0)
        };
        let end = self.pixels.len() - if Bug::DepthSkipsLastRow.on() { self.width } else { 0 };
        let pixels = self.pixels[..end].iter().skip(Bug::DepthSkipsFirstPixel.on().into());
        let background = self.background.filter(|_| !Bug::DepthIgnoresBkgd.on());
        pixels.chain(&background).all(|pixel| channels.iter().flatten().all(|&c| fit(pixel[c])))
    }

    /// A palette of the colours in use. Alpha comes first in its order, which keeps tRNS short, and then `rank`.
    pub fn indexed(&self, rank: fn(&Pixel) -> u32) -> Option<Format> {
        let limit = if Bug::Palette257.on() || Bug::Palette257Cut.on() { 257 } else { 256 };
        let mut seen = HashSet::new();
        let mut palette: Vec<Pixel> = self.pixels.iter().copied().filter(|&p| seen.insert(p)).take(limit + 1).collect();
        if palette.len() > limit {
            return None;
        }
        if Bug::PaletteIgnoresAlpha.on() {
            palette.sort_unstable();
            palette.dedup_by(|a, b| same_colour(a, b));
        }
        let background = self.background.filter(|_| !Bug::BkgdEntryPruned.on());
        palette.extend(background.filter(|colour| !palette.iter().any(|entry| same_colour(entry, colour))));
        if palette.len() > limit && !Bug::BkgdOverfillsPalette.on() {
            return None;
        }
        palette.sort_by_key(|entry| (entry[3], rank(entry)));
        if Bug::Palette257Cut.on() {
            palette.truncate(256);
        }
        if Bug::PaletteMergesClear.on() {
            palette.dedup_by(|a, b| a[3] == 0 && b[3] == 0);
        }
        if Liberty::ReversePalette.on() {
            palette.reverse();
        }
        let one_short = Bug::IndexDepthOffByOne.on() || (Bug::IndexDepth17.on() && palette.len() == 17);
        let count = palette.len() - usize::from(one_short);
        let depth = [1, 2, 4].into_iter().find(|depth| count <= 1 << depth).unwrap_or(8);
        Some(Format { palette, ..Format::new(Colour::Indexed, depth) })
    }

    /// A palette costs three bytes an entry, so it has to save more than that.
    pub fn size(&self, format: &Format) -> usize {
        self.pixels.len() * format.bits() / 8 + 3 * format.palette.len()
    }
}

/// Whether colour may become grey, and whether there may be a palette. A profile is for grey or for colour, and the
/// colour type has to agree.
pub fn profile_allows(has_profile: bool, given: Colour) -> (bool, bool) {
    (
        !has_profile || Bug::GreyWithRgbProfile.on(),
        !(has_profile && given.is_grey()) || Bug::PaletteWithGreyProfile.on(),
    )
}

/// The format of a program that expands every image.
pub fn expanded(given: Colour, depth: u8, has_profile: bool) -> Option<Format> {
    if Liberty::AlwaysRgba16.on() {
        return Some(Format::new(Colour::direct(given.is_grey() && has_profile, true), 16));
    }
    Liberty::AlwaysAlpha.on().then(|| Format::new(Colour::direct(given.is_grey(), true), depth.max(8)))
}

/// Adds entries that no pixel needs, if a liberty says so.
pub fn add_entries(format: &mut Format, unused: Pixel) {
    match format.colour {
        Colour::Indexed if Liberty::PaddedPalette.on() => format.palette.resize(1 << format.depth, unused),
        Colour::Rgb | Colour::Rgba if Liberty::SuggestedPalette.on() && format.palette.is_empty() => {
            format.palette = vec![[0, 0, 0, OPAQUE], [OPAQUE; 4]];
        }
        _ => {}
    }
}
