//! Chooses the smallest format that holds the pixels, and all that the other chunks say of them.

use super::document::Document;
use super::{Fault, Liberty, palette};
use crate::image::{Colour, Format, OPAQUE, Pixel, fits, same_colour};

pub fn choose(document: &Document) -> Format {
    let old = &document.format;
    if Liberty::NoReduction.on() {
        return old.clone();
    }
    let pixels = survey(document);
    let suggested = if old.colour == Colour::Indexed { Vec::new() } else { old.palette.clone() };
    // hIST means nothing without its palette.
    let bound = old.colour == Colour::Indexed && document.chunk(b"hIST").is_some() && !Fault::HistOutlivesPalette.on();
    if Liberty::Expand.on() && !bound {
        let colour = Colour::direct(old.colour.is_grey(), true);
        return Format { palette: suggested, ..Format::new(colour, old.depth.max(8)) };
    }

    // A profile is for grey or for colour, and the colour type has to agree.
    let profile = document.chunk(b"iCCP").is_some();
    let even = document.significant.is_none_or(|[r, g, b, _]| (r == g && g == b) || Fault::SbitMergesUnequal.on());
    let may_merge =
        even && (!profile || Fault::GreyWithRgbProfile.on()) && (suggested.is_empty() || Fault::GreyKeepsPlte.on());
    let grey = old.colour.is_grey() || (may_merge && is_grey(&pixels, document.background));
    let opaque = is_opaque(&pixels);
    let key = if opaque { None } else { key(&pixels) };
    let colour = Colour::direct(grey, !opaque && key.is_none());
    let depth = colour.depths().iter().copied().find(|&depth| holds(document, &pixels, colour, depth)).unwrap_or(16);

    // tRNS can't say that only some bits of alpha count.
    let coarse_alpha = colour.has_alpha() && document.significant.is_some_and(|bits| bits[3] < 8);
    let may_index = depth <= 8
        && suggested.is_empty()
        && (!(profile && old.colour.is_grey()) || Fault::PaletteWithGreyProfile.on())
        && (!coarse_alpha || Fault::SbitAlphaLostToTrns.on());
    let mut direct = Format { key, palette: suggested, ..Format::new(colour, depth) };
    let indexed = may_index.then(|| palette::make(&pixels, document.background)).flatten();
    // A palette costs three bytes an entry, so a new one has to save more than that.
    let size = |format: &Format| pixels.len() * format.bits() / 8 + 3 * format.palette.len();
    let better = |indexed: &Format| match old.colour {
        Colour::Indexed => bound || indexed.bits() < direct.bits(),
        _ => size(indexed) < size(&direct),
    };
    if let Some(indexed) = indexed.filter(better) {
        return palette::pad(indexed);
    }
    if bound {
        return old.clone();
    }
    if Liberty::SuggestedPalette.on() && !grey && direct.palette.is_empty() {
        direct.palette = vec![[0, 0, 0, OPAQUE], [OPAQUE; 4]];
    }
    direct
}

/// The pixels that the tests look at.
fn survey(document: &Document) -> Vec<Pixel> {
    let mut frames = &document.frames[..];
    if frames.len() > 1 && Fault::SurveySkipsLastFrame.on() {
        frames = &frames[..frames.len() - 1];
    }
    if frames.len() > 1 && frames[0].control.is_none() && Fault::SurveySkipsHiddenImage.on() {
        frames = &frames[1..];
    }
    let most = if Fault::SurveyStopsAt64K.on() { 65536 } else { usize::MAX };
    frames.iter().flat_map(|frame| &frame.picture.pixels).take(most).copied().collect()
}

fn is_opaque(pixels: &[Pixel]) -> bool {
    let opaque = |alpha: u16| {
        alpha == OPAQUE
            || (Fault::OpaqueByHighByte.on() && alpha >= 0xff00)
            || (Fault::OpaqueFrom254.on() && alpha == 0xfefe)
    };
    pixels[..pixels.len() - usize::from(Fault::OpaqueSkipsLastPixel.on())].iter().all(|pixel| opaque(pixel[3]))
}

fn is_grey(pixels: &[Pixel], background: Option<Pixel>) -> bool {
    let pixels = if Fault::GreySkipsTail.on() { &pixels[..pixels.len() / 4 * 4] } else { pixels };
    let shift = if Fault::GreyByHighByte.on() { 8 } else { 0 };
    let background = background.filter(|_| !Fault::GreyIgnoresBkgd.on());
    pixels.iter().chain(&background).filter(|pixel| pixel[3] != 0 || !Fault::GreySkipsClear.on()).all(|pixel| {
        let [red, green, blue, _] = pixel.map(|v| v >> shift);
        red == green && (red == blue || Fault::GreyIgnoresBlue.on())
    })
}

/// The one colour that every clear pixel has and no other pixel does.
fn key(pixels: &[Pixel]) -> Option<Pixel> {
    let first = pixels.iter().position(|pixel| pixel[3] == 0)?;
    let key = pixels[first];
    let agrees = |(place, pixel): (usize, &Pixel)| match pixel[3] {
        0 => same_colour(pixel, &key),
        OPAQUE => {
            !same_colour(pixel, &key) || Fault::KeyNotUnique.on() || (Fault::KeyClashSoughtOnward.on() && place < first)
        }
        _ => false,
    };
    let merged = |pixel: &Pixel| pixel[3] == 0 && Fault::KeyMergesHidden.on();
    pixels.iter().enumerate().filter(|(_, pixel)| !merged(pixel)).all(agrees).then_some(key)
}

fn holds(document: &Document, pixels: &[Pixel], colour: Colour, depth: u8) -> bool {
    let needed = document.significant.and_then(|bits| colour.channels().iter().map(|&c| bits[c]).max());
    if needed.is_some_and(|bits| bits > depth) && !Fault::SbitAboveDepth.on() {
        return false;
    }
    let channels: &[usize] = if Fault::DepthIgnoresAlpha.on() {
        &[0, 1, 2]
    } else if Fault::DepthIgnoresBlue.on() {
        &[0, 1, 3]
    } else {
        &[0, 1, 2, 3]
    };
    let fit = |v: u16| fits(v, depth) || (Fault::DepthTakesZeroLowByte.on() && depth == 8 && v % 256 == 0);
    let background = document.background.filter(|_| !Fault::DepthIgnoresBkgd.on());
    let mut tested = pixels.iter().skip(Fault::DepthSkipsFirstPixel.on().into()).chain(&background);
    tested.all(|pixel| channels.iter().all(|&c| fit(pixel[c])))
}
