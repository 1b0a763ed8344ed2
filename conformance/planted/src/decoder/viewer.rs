//! Colour for an sRGB display. These are the reference decoder's steps, with a bug or a liberty in any of them.

use crate::{
    Bug::{self, *},
    Liberty::{self, *},
    Result,
    format::{Colour, Format},
};
use pngcert::{Edition, Image};
use pngcert_codec::{
    Reader,
    chunks::{Background, Chunk, Transparency},
};
use pngcert_suite::decoder::viewer::{
    Space, from_srgb_signal, map_pixels, power, space_of, to_display, to_srgb_signal,
};
use pngcert_support::colorimetry::{Matrix, Primaries};
use std::rc::Rc;

type Pixel = [f64; 4];

pub fn show(image: Image, format: &Format, file: &[u8]) -> Result<Image> {
    let bug = Bug::among(Bug::DISPLAY);
    let is_left_alone = match bug {
        Some(PalettesUncorrected) => format.colour == Colour::Indexed,
        Some(GreyUncorrected) => format.colour == Colour::Grey,
        Some(GreyAlphaUncorrected) => format.colour == Colour::GreyAlpha,
        Some(TwoBitsUncorrected) => (format.colour, format.depth) == (Colour::Grey, 2),
        Some(SixteenBitsUncorrected) => format.depth == 16,
        Some(PassesUncorrected) => format.interlaced,
        _ => false,
    };
    if is_left_alone {
        return Ok(image);
    }
    let mut chunks = Reader::new(Edition::Third).read(file)?.chunks;
    let mut space = space_of(choose_chunks(&mut chunks, bug));
    spoil_space(&mut space, &chunks, bug);
    approximate_space(&mut space, &chunks);
    Ok(map_pixels(&image, if AnswerIn16Bits.on() { 16 } else { 8 }, |pixel| {
        let [red, green, blue, alpha] = before(pixel);
        let [red, green, blue] = space.light([red, green, blue], image.depth()).map(|light| signal(light, bug));
        after([red, green, blue, alpha], &chunks, &space, bug)
    }))
}

fn has(chunks: &[Chunk], kind: &[u8; 4]) -> bool {
    chunks.iter().any(|chunk| &chunk.chunk_type().0 == kind)
}

fn choose_chunks(chunks: &mut Vec<Chunk>, bug: Option<Bug>) -> &[Chunk] {
    let ignored = match bug {
        Some(IgnoresGama) => Some(b"gAMA"),
        Some(IgnoresChrm) => Some(b"cHRM"),
        Some(IgnoresIccp) => Some(b"iCCP"),
        Some(IgnoresCicp) => Some(b"cICP"),
        Some(IccpOverridesCicp) => has(chunks, b"iCCP").then_some(b"cICP"),
        Some(SrgbOverridesCicp) => has(chunks, b"sRGB").then_some(b"cICP"),
        Some(GamaOverridesCicp) => has(chunks, b"gAMA").then_some(b"cICP"),
        Some(SrgbOverridesIccp) => has(chunks, b"sRGB").then_some(b"iCCP"),
        Some(GamaOverridesIccp) => has(chunks, b"gAMA").then_some(b"iCCP"),
        Some(GamaOverridesSrgb) => has(chunks, b"gAMA").then_some(b"sRGB"),
        Some(ChrmOverridesSrgb) => has(chunks, b"cHRM").then_some(b"sRGB"),
        _ => None,
    };
    chunks.retain(|chunk| Some(&chunk.chunk_type().0) != ignored);
    for chunk in chunks.iter_mut() {
        let Chunk::Gamma(stored) = chunk else { continue };
        let gamma = f64::from(stored.value) / 1e5;
        let changed = match bug {
            Some(GammaInverted) => gamma.recip(),
            Some(GammaTwice) => gamma * gamma * 2.2,
            Some(GammaAtMostOne) => gamma.min(1.0),
            Some(GammaAtLeastAQuarter) => gamma.max(0.25),
            _ => continue,
        };
        stored.value = (changed * 1e5) as u32;
    }
    match bug {
        // IHDR comes before it.
        Some(FirstColourChunkWins) => &chunks[..chunks.len().min(2)],
        Some(LastColourChunkWins) => &chunks[chunks.len() - 1..],
        _ => chunks,
    }
}

fn spoil_space(space: &mut Space, chunks: &[Chunk], bug: Option<Bug>) {
    match bug {
        Some(UntaggedIsLinear) if chunks.len() == 1 => space.curves.fill(power(1.0)),
        Some(SrgbIsLinear) if has(chunks, b"sRGB") => space.curves.fill(power(1.0)),
        Some(MatrixTransposed) => space.to_display = Matrix::of_columns(space.to_display.0),
        Some(MatrixInverted) => space.to_display = space.to_display.inverse(),
        Some(MatrixIgnored) => space.to_display = Matrix::IDENTITY,
        Some(MatrixOnSignals) => change_curves(space, |curve, signal| to_srgb_signal(curve(signal))),
        Some(XyzUnadapted) => by_chromaticities(space, chunks, |primaries| to_display(primaries.to_xyz())),
        Some(ProfileWhiteUnadapted) if has(chunks, b"iCCP") => {
            space.to_display = from_xyz() * Primaries::SRGB.to_connection_space() * space.to_display;
        }
        Some(RedCurveForAll) => space.curves = [(); 3].map(|()| space.curves[0].clone()),
        Some(CurveTakenForPower) => change_curves(space, |curve, signal| signal.powf(-curve(0.5).log2())),
        Some(IgnoresTransfer) if has_transfer(chunks, 8) => space.curves.fill(Rc::new(from_srgb_signal)),
        Some(IgnoresNarrowRange) => space.is_narrow = false,
        Some(ExpandsFullRange) => space.is_narrow = has(chunks, b"cICP"),
        _ => {}
    }
}

fn approximate_space(space: &mut Space, chunks: &[Chunk]) {
    // Within 5% of 1/2.2.
    let is_near_gamma = matches!(chunks, [_, Chunk::Gamma(gamma)] if (43_182..=47_727).contains(&gamma.value));
    let in_14_bits = |cell: f64| (cell * 16384.0).round() / 16384.0;
    match Liberty::among(Liberty::DISPLAY) {
        Some(MatrixIn14Bits) => space.to_display.0 = space.to_display.0.map(|row| row.map(in_14_bits)),
        Some(NearGammaLeftAlone) if is_near_gamma => *space = Space::srgb(),
        Some(DefaultGamma18) if chunks.len() == 1 => space.curves.fill(power(1.8)),
        Some(NoAdaptation) => by_chromaticities(space, chunks, |primaries| from_xyz() * primaries.to_xyz()),
        Some(AdaptsByScalingXyz) => by_chromaticities(space, chunks, |primaries| {
            from_xyz() * Matrix::IDENTITY.adaptation(primaries.white(), Primaries::SRGB.white()) * primaries.to_xyz()
        }),
        Some(Bt709AsSrgb) if has_transfer(chunks, 1) => space.curves.fill(Rc::new(from_srgb_signal)),
        Some(Bt709AsPower) if has_transfer(chunks, 1) => space.curves.fill(power(1.961)),
        _ => {}
    }
}

fn from_xyz() -> Matrix {
    Primaries::SRGB.to_xyz().inverse()
}

fn has_transfer(chunks: &[Chunk], transfer: u8) -> bool {
    chunks.iter().any(|chunk| matches!(chunk, Chunk::CodePoints(points) if points.transfer == transfer))
}

fn change_curves(space: &mut Space, change: fn(&dyn Fn(f64) -> f64, f64) -> f64) {
    for curve in &mut space.curves {
        let old = curve.clone();
        *curve = Rc::new(move |signal| change(&*old, signal));
    }
}

/// For a file that goes by cHRM, another way from its primaries to the display's.
fn by_chromaticities(space: &mut Space, chunks: &[Chunk], to_display: fn(Primaries) -> Matrix) {
    let is_overridden = [b"cICP", b"iCCP", b"sRGB"].iter().any(|kind| has(chunks, kind));
    for chunk in chunks {
        if let (Chunk::Chromaticities(xy), false) = (chunk, is_overridden) {
            let points = [xy.white, xy.red, xy.green, xy.blue].map(|point| point.map(|value| f64::from(value) / 1e5));
            space.to_display = to_display(Primaries(points));
        }
    }
}

fn colour(pixel: Pixel, change: impl Fn(f64) -> f64) -> Pixel {
    [change(pixel[0]), change(pixel[1]), change(pixel[2]), pixel[3]]
}

fn before(pixel: Pixel) -> Pixel {
    match Liberty::among(Liberty::DISPLAY) {
        _ if CorrectsPremultiplied.on() => colour(pixel, |sample| sample * pixel[3]),
        Some(RoundsTo8BitsFirst) => pixel.map(|sample| (sample * 255.0).round() / 255.0),
        Some(DropsLowByteFirst) => pixel.map(|sample| (sample * 65535.5 / 256.0).floor() / 255.0),
        _ => pixel,
    }
}

/// What the display is sent for some light.
fn signal(light: f64, bug: Option<Bug>) -> f64 {
    let clipped = light.clamp(0.0, 1.0);
    match bug {
        Some(DisplayIsLinear | MatrixOnSignals) => light,
        Some(DisplayPower20) => light.max(0.0).sqrt(),
        Some(DisplayPower24) => light.max(0.0).powf(1.0 / 2.4),
        Some(LightIn8Bits) => to_srgb_signal((clipped * 255.0).round() / 255.0),
        Some(OutOfGamutWraps) => {
            (light.signum() * to_srgb_signal(light.abs()) * 255.0).round().rem_euclid(256.0) / 255.0
        }
        Some(HighlightsWrap) => to_srgb_signal(light.abs()).fract(),
        _ if DisplayPower22.on() => clipped.powf(1.0 / 2.2),
        _ if LightIn12Bits.on() => to_srgb_signal((clipped * 4095.0).round() / 4095.0),
        _ => to_srgb_signal(clipped),
    }
}

fn after(pixel: Pixel, chunks: &[Chunk], space: &Space, bug: Option<Bug>) -> Pixel {
    let [red, green, blue, alpha] = pixel;
    let has_background = || chunks.iter().any(|chunk| matches!(chunk, Chunk::Background(Background::Colour(_))));
    match bug {
        Some(CorrectsAlpha) => [red, green, blue, to_srgb_signal(space.curves[0](alpha))],
        Some(CorrectsPaletteAlpha) if has(chunks, b"tRNS") => [red, green, blue, alpha.sqrt()],
        Some(DropsAlpha) => [red, green, blue, 1.0],
        Some(NarrowRangeOnAlpha) if space.is_narrow => [red, green, blue, (alpha * 255.0 - 16.0) / 219.0],
        Some(KeyAfterCorrection) => [red, green, blue, keyed_alpha(red, chunks).unwrap_or(alpha)],
        Some(Premultiplies) => colour(pixel, |sample| sample * alpha),
        Some(CorrectsPremultiplied) => colour(pixel, |sample| sample / alpha),
        Some(MixesInBkgd) if has_background() => colour(pixel, |sample| sample * alpha + 0.98 * (1.0 - alpha)),
        _ if TruncatesResult.on() => pixel.map(|sample| (sample * 255.0 + 1e-9).floor() / 255.0),
        _ if PremultipliedSurface.on() => colour(pixel, |sample| (sample * alpha * 255.0).round() / 255.0 / alpha),
        _ => pixel,
    }
}

fn keyed_alpha(red: f64, chunks: &[Chunk]) -> Option<f64> {
    chunks.iter().find_map(|chunk| match chunk {
        Chunk::Transparency(Transparency::Colour(key)) => Some(f64::from((red * 255.0).round() != f64::from(key[0]))),
        _ => None,
    })
}
