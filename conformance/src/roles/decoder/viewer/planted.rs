//! The viewer with one step changed. The cases have to notice each fault, and to let each sound method be.

use super::{
    map_pixels,
    space::{Space, from_srgb_signal, power, to_display, to_srgb_signal},
    space_of,
};
use crate::{
    Answer, Claims, Decoder, Request,
    roles::decoder::{
        examine,
        suite::{Case, Suite},
    },
    support::colorimetry::{Matrix, Primaries},
    verdict::{Judgement, Symptom, Verdict},
};
use pngcert_codec::{
    Edition, Reader, Rule,
    chunks::{Background, Chunk, ColourType, Header, Transparency},
};
use std::{rc::Rc, sync::LazyLock};

type Pixel = [f64; 4];

#[derive(Clone, Copy)]
struct Planted {
    /// Whether colour is applied to such an image at all.
    applies: fn(&Header) -> bool,
    chunks: fn(&mut Vec<Chunk>),
    space: fn(&mut Space, &[Chunk]),
    before: fn(Pixel) -> Pixel,
    encode: fn(f64) -> f64,
    after: fn(Pixel, &Scene) -> Pixel,
    depth: u8,
}

struct Scene<'a> {
    chunks: &'a [Chunk],
    space: &'a Space,
}

const SOUND: Planted = Planted {
    applies: |_| true,
    chunks: |_| {},
    space: |_, _| {},
    before: |pixel| pixel,
    encode: |light| to_srgb_signal(light.clamp(0.0, 1.0)),
    after: |pixel, _| pixel,
    depth: 8,
};

impl Decoder for Planted {
    fn claims(&self) -> Claims {
        Claims::new("planted", &["display", "tRNS", "gAMA", "cHRM", "sRGB", "iCCP", "cICP"])
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        assert!(request.display);
        let mut decoded = Reader::new(Edition::Third).read(file).unwrap();
        let image = decoded.image.unwrap();
        let Chunk::Header(header) = decoded.chunks[0] else { panic!("IHDR comes first") };
        if !(self.applies)(&header) {
            return Answer::image(image);
        }
        (self.chunks)(&mut decoded.chunks);
        let mut space = space_of(&decoded.chunks);
        (self.space)(&mut space, &decoded.chunks);
        Answer::image(map_pixels(&image, self.depth, |pixel| {
            let [red, green, blue, alpha] = (self.before)(pixel);
            let [red, green, blue] = space.light([red, green, blue], image.depth()).map(self.encode);
            (self.after)([red, green, blue, alpha], &Scene { chunks: &decoded.chunks, space: &space })
        }))
    }
}

fn display_cases(edition: Edition) -> Vec<Case> {
    Suite::new(edition).cases.into_iter().filter(|case| case.expectation.rendering.is_some()).collect()
}

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| display_cases(Edition::Third));

fn complaints(mut planted: Planted, cases: &[Case]) -> impl Iterator<Item = (&Case, Judgement)> {
    let claims = planted.claims();
    let judged = cases.iter().map(move |case| (case, examine(case, &mut planted, &claims)));
    judged.filter(|(_, judgement)| judgement.verdict != Verdict::Pass)
}

fn has(chunks: &[Chunk], kind: &[u8; 4]) -> bool {
    chunks.iter().any(|chunk| &chunk.chunk_type().0 == kind)
}

fn drop_kind(chunks: &mut Vec<Chunk>, kind: &[u8; 4]) {
    chunks.retain(|chunk| &chunk.chunk_type().0 != kind);
}

fn prefer(chunks: &mut Vec<Chunk>, lower: &[u8; 4], higher: &[u8; 4]) {
    if has(chunks, lower) {
        drop_kind(chunks, higher);
    }
}

fn change_gamma(chunks: &mut [Chunk], change: fn(f64) -> f64) {
    for chunk in chunks {
        if let Chunk::Gamma(gamma) = chunk {
            gamma.value = (change(f64::from(gamma.value) / 1e5) * 1e5) as u32;
        }
    }
}

fn change_curves(space: &mut Space, change: fn(&dyn Fn(f64) -> f64, f64) -> f64) {
    for curve in &mut space.curves {
        let old = curve.clone();
        *curve = Rc::new(move |signal| change(&*old, signal));
    }
}

fn colour(pixel: Pixel, change: impl Fn(f64) -> f64) -> Pixel {
    [change(pixel[0]), change(pixel[1]), change(pixel[2]), pixel[3]]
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

fn by_transfer(space: &mut Space, chunks: &[Chunk], transfer: u8, curve: fn(f64) -> f64) {
    if chunks.iter().any(|chunk| matches!(chunk, Chunk::CodePoints(points) if points.transfer == transfer)) {
        space.curves.fill(Rc::new(curve));
    }
}

fn key_after_correction(pixel: Pixel, scene: &Scene) -> Pixel {
    for chunk in scene.chunks {
        if let Chunk::Transparency(Transparency::Colour(key)) = chunk {
            let is_clear = (pixel[0] * 255.0).round() == f64::from(key[0]);
            return [pixel[0], pixel[1], pixel[2], if is_clear { 0.0 } else { 1.0 }];
        }
    }
    pixel
}

fn over_background(pixel: Pixel, scene: &Scene) -> Pixel {
    if !scene.chunks.iter().any(|chunk| matches!(chunk, Chunk::Background(Background::Colour(_)))) {
        return pixel;
    }
    colour(pixel, |sample| sample * pixel[3] + 0.98 * (1.0 - pixel[3]))
}

#[rustfmt::skip]
fn faults() -> Vec<(&'static str, Rule, Planted)> {
    use Rule::*;
    vec![
        ("gAMA is ignored", DisplayGamma, Planted { chunks: |all| drop_kind(all, b"gAMA"), ..SOUND }),
        ("gamma is inverted", DisplayGamma, Planted { chunks: |all| change_gamma(all, f64::recip), ..SOUND }),
        ("gamma is applied twice", DisplayGamma, Planted { chunks: |all| change_gamma(all, |gamma| gamma * gamma * 2.2), ..SOUND }),
        ("gamma stops at 1", DisplayGamma, Planted { chunks: |all| change_gamma(all, |gamma| gamma.min(1.0)), ..SOUND }),
        ("gamma stops at 0.25", DisplayGamma, Planted { chunks: |all| change_gamma(all, |gamma| gamma.max(0.25)), ..SOUND }),
        ("the display is linear", DisplayGamma, Planted { encode: |light| light, ..SOUND }),
        ("the display has a power of 2", DisplayGamma, Planted { encode: |light| light.max(0.0).sqrt(), ..SOUND }),
        ("the display has a power of 2.4", DisplayGamma, Planted { encode: |light| light.max(0.0).powf(1.0 / 2.4), ..SOUND }),
        ("light is held in 8 bits", DisplayGamma, Planted { encode: |light| (SOUND.encode)((light * 255.0).round() / 255.0), ..SOUND }),
        ("palettes are left alone", DisplayGamma, Planted { applies: |header| header.colour_type != ColourType::Indexed, ..SOUND }),
        ("grey with alpha is left alone", DisplayGamma, Planted { applies: |header| header.colour_type != ColourType::GreyAlpha, ..SOUND }),
        ("2 bits are left alone", DisplayGamma, Planted { applies: |header| (header.colour_type, header.bit_depth) != (ColourType::Grey, 2), ..SOUND }),
        ("16 bits are left alone", DisplayGamma, Planted { applies: |header| header.bit_depth < 16, ..SOUND }),
        ("passes are left alone", DisplayGamma, Planted { applies: |header| !header.interlaced, ..SOUND }),
        ("untagged means linear", DisplayDefaultGamma, Planted { space: |space, all| if all.len() <= 1 { space.curves.fill(power(1.0)) }, ..SOUND }),
        ("sRGB means linear", DisplaySrgb, Planted { space: |space, all| if has(all, b"sRGB") { space.curves.fill(power(1.0)) }, ..SOUND }),
        ("alpha is corrected", DisplayAlpha, Planted { after: |[r, g, b, a], scene| [r, g, b, to_srgb_signal(scene.space.curves[0](a))], ..SOUND }),
        ("a palette's alpha is corrected", DisplayTransparency, Planted { after: |[r, g, b, a], scene| [r, g, b, if has(scene.chunks, b"tRNS") { a.sqrt() } else { a }], ..SOUND }),
        ("alpha is dropped", DisplayAlpha, Planted { after: |[r, g, b, _], _| [r, g, b, 1.0], ..SOUND }),
        ("the answer is premultiplied", DisplayAlpha, Planted { after: |pixel, _| colour(pixel, |sample| sample * pixel[3]), ..SOUND }),
        ("premultiplied colour is corrected", DisplayAlpha, Planted { before: |pixel| colour(pixel, |sample| sample * pixel[3]), after: |pixel, _| colour(pixel, |sample| sample / pixel[3]), ..SOUND }),
        ("tRNS is compared after correction", DisplayTransparency, Planted { after: key_after_correction, ..SOUND }),
        ("bKGD is mixed in", DisplayBackground, Planted { after: over_background, ..SOUND }),
        ("cHRM is ignored", DisplayChromaticities, Planted { chunks: |all| drop_kind(all, b"cHRM"), ..SOUND }),
        ("the matrix is transposed", DisplayChromaticities, Planted { space: |space, _| space.to_display = Matrix::of_columns(space.to_display.0), ..SOUND }),
        ("the matrix is inverted", DisplayChromaticities, Planted { space: |space, _| space.to_display = space.to_display.inverse(), ..SOUND }),
        ("the matrix is applied to signals", DisplayChromaticities, Planted { space: |space, _| change_curves(space, |curve, signal| to_srgb_signal(curve(signal))), encode: |signal| signal, ..SOUND }),
        ("XYZ is taken for the display's", DisplayChromaticities, Planted { space: |space, all| by_chromaticities(space, all, |primaries| to_display(primaries.to_xyz())), ..SOUND }),
        ("a sample out of gamut wraps", DisplayGamut, Planted { encode: |light| (light.signum() * to_srgb_signal(light.abs()) * 255.0).round().rem_euclid(256.0) / 255.0, ..SOUND }),
        ("iCCP is ignored", DisplayProfile, Planted { chunks: |all| drop_kind(all, b"iCCP"), ..SOUND }),
        ("grey profiles are ignored", DisplayProfile, Planted { applies: |header| header.colour_type != ColourType::Grey, ..SOUND }),
        ("a profile's matrix is ignored", DisplayProfile, Planted { space: |space, _| space.to_display = Matrix::IDENTITY, ..SOUND }),
        ("a profile's white is not adapted", DisplayProfile, Planted { space: |space, all| if has(all, b"iCCP") { space.to_display = Primaries::SRGB.to_xyz().inverse() * Primaries::SRGB.to_connection_space() * space.to_display }, ..SOUND }),
        ("red's curve serves for all", DisplayProfile, Planted { space: |space, _| { let red = space.curves[0].clone(); space.curves.fill(red) }, ..SOUND }),
        ("a curve is taken for a power", DisplayProfile, Planted { space: |space, _| change_curves(space, |curve, signal| signal.powf(-curve(0.5).log2())), ..SOUND }),
        ("cICP is ignored", DisplayCodePoints, Planted { chunks: |all| drop_kind(all, b"cICP"), ..SOUND }),
        ("cICP's primaries are ignored", DisplayCodePoints, Planted { space: |space, _| space.to_display = Matrix::IDENTITY, ..SOUND }),
        ("cICP's transfer is ignored", DisplayCodePoints, Planted { space: |space, all| by_transfer(space, all, 8, from_srgb_signal), ..SOUND }),
        ("narrow range is ignored", DisplayNarrowRange, Planted { space: |space, _| space.is_narrow = false, ..SOUND }),
        ("full range is expanded", DisplayCodePoints, Planted { space: |space, all| space.is_narrow = has(all, b"cICP"), ..SOUND }),
        ("narrow range is applied to alpha", DisplayNarrowRange, Planted { after: |[r, g, b, a], scene| [r, g, b, if scene.space.is_narrow { (a * 255.0 - 16.0) / 219.0 } else { a }], ..SOUND }),
        ("highlights wrap", DisplayHighRange, Planted { encode: |light| to_srgb_signal(light.abs()).fract(), ..SOUND }),
        ("iCCP overrides cICP", DisplayPrecedence, Planted { chunks: |all| prefer(all, b"iCCP", b"cICP"), ..SOUND }),
        ("sRGB overrides cICP", DisplayPrecedence, Planted { chunks: |all| prefer(all, b"sRGB", b"cICP"), ..SOUND }),
        ("gAMA overrides cICP", DisplayPrecedence, Planted { chunks: |all| prefer(all, b"gAMA", b"cICP"), ..SOUND }),
        ("sRGB overrides iCCP", DisplayPrecedence, Planted { chunks: |all| prefer(all, b"sRGB", b"iCCP"), ..SOUND }),
        ("gAMA overrides iCCP", DisplayProfilePrecedence, GAMMA_OVER_PROFILE),
        ("gAMA overrides sRGB", DisplayPrecedence, Planted { chunks: |all| prefer(all, b"gAMA", b"sRGB"), ..SOUND }),
        ("cHRM is applied beside sRGB", DisplayPrecedence, Planted { chunks: |all| prefer(all, b"cHRM", b"sRGB"), ..SOUND }),
        ("the first colour chunk wins", DisplayPrecedence, Planted { chunks: |all| all.truncate(2), ..SOUND }),
        ("the last colour chunk wins", DisplayPrecedence, Planted { chunks: |all| *all = all.split_off(all.len().saturating_sub(1)), ..SOUND }),
    ]
}

const GAMMA_OVER_PROFILE: Planted = Planted { chunks: |all| prefer(all, b"gAMA", b"iCCP"), ..SOUND };

#[rustfmt::skip]
fn sound_methods() -> Vec<(&'static str, Planted)> {
    const AS_POWER: fn(f64) -> f64 = |light| light.clamp(0.0, 1.0).powf(1.0 / 2.2);
    vec![
        ("sRGB's curve", SOUND),
        ("a power of 2.2", Planted { encode: AS_POWER, ..SOUND }),
        ("an answer in 16 bits", Planted { depth: 16, ..SOUND }),
        ("truncating the result", Planted { after: |pixel, _| pixel.map(|sample| (sample * 255.0 + 1e-9).floor() / 255.0), ..SOUND }),
        ("rounding to 8 bits first", Planted { before: |pixel| pixel.map(|sample| (sample * 255.0).round() / 255.0), ..SOUND }),
        ("dropping the low byte first", Planted { before: |pixel| pixel.map(|sample| (sample * 65535.5 / 256.0).floor() / 255.0), ..SOUND }),
        ("light in 12 bits", Planted { encode: |light| (SOUND.encode)((light * 4095.0).round() / 4095.0), ..SOUND }),
        ("a matrix in 14 bits", Planted { space: |space, _| space.to_display.0 = space.to_display.0.map(|row| row.map(|cell| (cell * 16384.0).round() / 16384.0)), ..SOUND }),
        ("a matrix in 14 bits, and a power of 2.2", Planted { encode: AS_POWER, space: |space, _| space.to_display.0 = space.to_display.0.map(|row| row.map(|cell| (cell * 16384.0).round() / 16384.0)), ..SOUND }),
        ("leaving a near gamma alone", Planted { space: |space, all| if all.len() == 2 && matches!(all[1], Chunk::Gamma(gamma) if (43_182..=47_727).contains(&gamma.value)) { *space = Space::srgb() }, ..SOUND }),
        ("a default gamma of 1/1.8", Planted { space: |space, all| if all.len() <= 1 { space.curves.fill(power(1.8)) }, ..SOUND }),
        ("no adaptation", Planted { space: |space, all| by_chromaticities(space, all, |primaries| Primaries::SRGB.to_xyz().inverse() * primaries.to_xyz()), ..SOUND }),
        ("scaling XYZ", Planted { space: |space, all| by_chromaticities(space, all, |primaries| Primaries::SRGB.to_xyz().inverse() * Matrix::IDENTITY.adaptation(primaries.white(), Primaries::SRGB.white()) * primaries.to_xyz()), ..SOUND }),
        ("BT.709 as sRGB", Planted { space: |space, all| by_transfer(space, all, 1, from_srgb_signal), ..SOUND }),
        ("BT.709 as a power of 1.961", Planted { space: |space, all| by_transfer(space, all, 1, |signal| signal.powf(1.961)), ..SOUND }),
        ("a premultiplied surface", Planted { after: |pixel, _| colour(pixel, |sample| (sample * pixel[3] * 255.0).round() / 255.0 / pixel[3]), ..SOUND }),
    ]
}

fn cases_of(rules: &[Rule]) -> Vec<Case> {
    CASES.iter().filter(|case| rules.contains(&case.rule)).cloned().collect()
}

#[test]
fn each_fault_is_noticed_under_its_rule() {
    let is_missed = |&(_, rule, planted): &(_, Rule, Planted)| complaints(planted, &cases_of(&[rule])).next().is_none();
    let missed: Vec<_> = faults().into_iter().filter(is_missed).map(|(name, ..)| name).collect();
    assert_eq!(missed, [""; 0]);
}

#[test]
fn no_sound_method_draws_anything() {
    let mut accused = String::new();
    for (name, planted) in sound_methods() {
        for (case, judgement) in complaints(planted, &CASES).take(5) {
            accused += &format!("{name}: {}: {}; got {}\n", case.id, judgement.expected, judgement.actual);
        }
    }
    assert!(accused.is_empty(), "{accused}");
}

#[test]
fn only_a_shall_fails() {
    for (name, rule, planted) in faults() {
        for (case, judgement) in complaints(planted, &cases_of(&[rule, Rule::DisplayTransparency])) {
            let may_fail = case.rule == Rule::DisplayTransparency && judgement.symptom == Symptom::WrongPixels;
            assert_eq!(judgement.verdict == Verdict::Fail, may_fail, "{name}: {}", case.id);
        }
    }
    let second_edition = display_cases(Edition::Second);
    let found: Vec<_> =
        complaints(GAMMA_OVER_PROFILE, &second_edition).map(|(_, it)| (it.verdict, it.symptom)).collect();
    assert_eq!(found, [(Verdict::Fail, Symptom::WrongPrecedence); 4]);
}
