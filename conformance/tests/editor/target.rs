//! Chooses the smallest format that holds an image, and puts colours into it.

use crate::{
    quirk::Quirk::{self, *},
    source::{Colour, Source},
};
use pngcert_codec::chunks::{ColourType, Transparency};
use std::collections::{BTreeMap, BTreeSet};

const OPAQUE: u16 = u16::MAX;

pub struct Target {
    pub colour_type: ColourType,
    pub depth: u8,
    pub palette: Vec<Colour>,
    pub key: Option<Colour>,
}

/// The colours that the format has to hold.
fn surveyed(source: &Source, quirk: Quirk) -> BTreeSet<Colour> {
    let image = match quirk {
        OverlooksFirstPixel if source.image.len() > 1 => &source.image[1..],
        OverlooksLastPixel if source.image.len() > 1 => &source.image[..source.image.len() - 1],
        OverlooksHiddenStaticImage if !source.frames.is_empty() => &[],
        _ => &source.image[..],
    };
    let frames = source.frames.iter().flat_map(|(_, pixels)| pixels).filter(|_| quirk != OverlooksFrames);
    image.iter().chain(frames).copied().collect()
}

fn fits(sample: u16, depth: u8, quirk: Quirk) -> bool {
    let is_zero_filled = match quirk {
        NarrowsZeroLowBytes => depth == 8 && sample % 256 == 0,
        PacksZeroLowBits => depth < 8 && sample % 257 == 0 && (sample % 256) % (256 >> depth) == 0,
        _ => false,
    };
    is_zero_filled || sample % (u16::MAX / (u16::MAX >> (16 - depth))) == 0
}

/// The one colour that is clear, if all others are opaque.
fn key(colours: &BTreeSet<Colour>, quirk: Quirk) -> Option<Colour> {
    let mut veiled = colours.iter().filter(|colour| colour[3] != OPAQUE);
    let &[red, green, blue, alpha] = veiled.next()?;
    let is_alone = veiled.all(|other| match quirk {
        OneKeyForAllHiddenColours => other[3] == 0,
        KeyForFaintPixels => other[3] <= 257 && other[..3] == [red, green, blue],
        _ => false,
    });
    let is_shown = colours.contains(&[red, green, blue, OPAQUE]) && quirk != KeyThatIsAlsoShown;
    (alpha == 0 && is_alone && !is_shown).then_some([red, green, blue, 0])
}

fn palette(colours: &BTreeSet<Colour>, background: Option<Colour>, quirk: Quirk) -> Option<Vec<Colour>> {
    let mut palette: Vec<_> = colours.iter().copied().collect();
    if quirk == PaletteBlindToAlpha {
        palette.dedup_by_key(|colour| [colour[0], colour[1], colour[2]]);
    }
    let is_missing = |background: &Colour| palette.iter().all(|entry| entry[..3] != background[..3]);
    palette.extend(background.filter(is_missing).filter(|_| quirk != PrunesBackgroundEntry));
    if quirk == PaletteOf257 && palette.len() == 257 {
        palette.pop();
    }
    palette.sort_by_key(|&colour| (colour[3], colour));
    if quirk == ReversesPalette {
        palette.reverse();
    }
    (palette.len() <= 256).then_some(palette)
}

impl Target {
    pub fn choose(source: &Source, quirk: Quirk) -> Self {
        let colours = surveyed(source, quirk);
        let background = source.background.filter(|_| quirk != OverlooksBackground);
        let all = || colours.iter().chain(&background);
        let channels = if quirk == NarrowsDespiteAlpha { 3 } else { 4 };
        let fits_in = |depth| all().all(|colour| colour[..channels].iter().all(|&sample| fits(sample, depth, quirk)));
        let depth = if fits_in(8) && quirk != Widens { 8 } else { 16 };

        let has_grey_pixels =
            all().all(|[red, green, blue, _]| red == green && (green == blue || quirk == GreyDespiteBlue));
        let has_grey_bits = source.bits.is_none_or(|[red, green, blue, _]| red == green && green == blue);
        let must_be_grey = source.has_profile && source.is_grey;
        let must_be_colour = source.has_profile && !source.is_grey && quirk != GreyUnderColourProfile;
        let is_grey = must_be_grey || (has_grey_pixels && has_grey_bits && !must_be_colour && quirk != Widens);

        let least_opaque = if quirk == OpaqueByHighByte { 0xff00 } else { OPAQUE };
        let is_opaque = colours.iter().all(|colour| colour[3] >= least_opaque);
        // Only an alpha channel has a place in sBIT.
        let has_alpha_bits = source.bits.is_some_and(|bits| bits[3] < source.depth) && !is_opaque;
        let key = key(&colours, quirk).filter(|_| quirk != Widens);
        let needs_alpha = (!is_opaque && key.is_none()) || quirk == Widens;

        let may_index = depth == 8 && !has_alpha_bits && (!must_be_grey || quirk == PaletteUnderGreyProfile);
        if may_index && (!is_grey || needs_alpha) {
            if let Some(palette) = palette(&colours, background, quirk) {
                let depth = [1, 2, 4].into_iter().find(|depth| palette.len() <= 1 << depth).unwrap_or(8);
                return Self { colour_type: ColourType::Indexed, depth, palette, key: None };
            }
        }
        let (colour_type, depth) = match (is_grey, needs_alpha) {
            (true, false) => (ColourType::Grey, [1, 2, 4].into_iter().find(|&depth| fits_in(depth)).unwrap_or(depth)),
            (true, true) => (ColourType::GreyAlpha, depth),
            (false, false) => (ColourType::Rgb, depth),
            (false, true) => (ColourType::Rgba, depth),
        };
        Self { colour_type, depth, palette: Vec::new(), key }
    }

    /// Which of red, green, blue and alpha a pixel or a palette entry has.
    pub fn channels(&self) -> &'static [usize] {
        match self.colour_type {
            ColourType::Grey => &[0],
            ColourType::GreyAlpha => &[0, 3],
            ColourType::Rgba => &[0, 1, 2, 3],
            _ => &[0, 1, 2],
        }
    }

    pub fn is_indexed(&self) -> bool {
        self.colour_type == ColourType::Indexed
    }

    pub fn sample_depth(&self) -> u8 {
        if self.is_indexed() { 8 } else { self.depth }
    }

    /// The entry of this colour, or else one that differs in alpha alone.
    pub fn index(&self, colour: Colour) -> Option<usize> {
        let exact = self.palette.iter().position(|&entry| entry == colour);
        exact.or_else(|| self.palette.iter().position(|entry| entry[..3] == colour[..3]))
    }

    /// Without alpha.
    pub fn colour_samples(&self, colour: Colour, depth: u8) -> Vec<u16> {
        self.channels().iter().filter(|&&channel| channel < 3).map(|&channel| colour[channel] >> (16 - depth)).collect()
    }

    pub fn samples(&self, pixels: &[Colour]) -> Vec<u16> {
        if self.is_indexed() {
            let mut indices = BTreeMap::new();
            let index = |&colour| *indices.entry(colour).or_insert_with(|| self.index(colour).unwrap_or(0) as u16);
            return pixels.iter().map(index).collect();
        }
        let keyed = pixels.iter().map(|&colour| if colour[3] == 0 { self.key.unwrap_or(colour) } else { colour });
        keyed
            .flat_map(|colour| self.channels().iter().map(move |&channel| colour[channel] >> (16 - self.depth)))
            .collect()
    }

    pub fn transparency(&self, quirk: Quirk) -> Option<Transparency> {
        if let Some(key) = self.key {
            return Some(Transparency::Colour(self.colour_samples(key, self.depth)));
        }
        let last = self.palette.iter().rposition(|entry| entry[3] != OPAQUE)?;
        let count = if quirk == ShortensTrnsTooFar { last.max(1) } else { last + 1 };
        Some(Transparency::Palette(self.palette[..count].iter().map(|entry| entry[3] as u8).collect()))
    }
}
