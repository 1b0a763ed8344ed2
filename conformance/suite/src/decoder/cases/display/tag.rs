//! The ways in which a file names its colour space: the chunks of each, and the sound methods of showing it.

use crate::decoder::suite::{Method, Methods};
use pngcert_forge::{Chunk, Curve, chunks, icc};
use pngcert_support::colorimetry::{Matrix, Primaries};
use std::array::from_fn;

pub const ADOBE_RGB: Primaries = Primaries([[0.3127, 0.329], [0.64, 0.33], [0.21, 0.71], [0.15, 0.06]]);
pub const NTSC_1953: Primaries = Primaries([[0.31, 0.316], [0.67, 0.33], [0.21, 0.71], [0.14, 0.08]]);
pub const ECI_RGB: Primaries = Primaries([[0.3457, 0.3585], [0.67, 0.33], [0.21, 0.71], [0.14, 0.08]]);
pub const PROPHOTO: Primaries = Primaries([[0.3457, 0.3585], [0.7347, 0.2653], [0.1596, 0.8404], [0.0366, 0.0001]]);

/// Hunt, Pointer and Estévez's cone responses, which von Kries's adaptation scales.
const VON_KRIES: Matrix = Matrix([[0.40024, 0.7076, -0.08081], [-0.2263, 1.16532, 0.0457], [0.0, 0.0, 0.91822]]);
const CAT02: Matrix = Matrix([[0.7328, 0.4296, -0.1624], [-0.7036, 1.6975, 0.0061], [0.003, 0.0136, 0.9834]]);

/// Colour primaries, by their code points in H.273.
#[derive(Clone, Copy)]
pub enum Gamut {
    Bt709 = 1,
    Bt2020 = 9,
    DisplayP3 = 12,
}

/// Transfer functions of a standard dynamic range, likewise.
#[derive(Clone, Copy)]
pub enum Transfer {
    Bt709 = 1,
    Power22 = 4,
    Linear = 8,
    Srgb = 13,
}

#[derive(Clone)]
pub enum Tag {
    /// No colour chunk.
    None,
    /// gAMA, in 100000ths.
    Gamma(i64),
    /// cHRM, which says nothing of the curve, with gAMA.
    Chromaticities(Primaries, i64),
    /// sRGB, with its rendering intent.
    Srgb(i64),
    /// iCCP for colour.
    Profile(Primaries, [Curve; 3]),
    /// iCCP for greyscale.
    GreyProfile(Curve),
    /// cICP in full range.
    Full(Gamut, Transfer),
    /// cICP in narrow range.
    Narrow(Gamut, Transfer),
}

pub fn thrice(curve: Curve) -> [Curve; 3] {
    from_fn(|_| curve.clone())
}

impl Tag {
    pub fn chunks(&self) -> Vec<Chunk> {
        let profile = |primaries, curves| chunks::iccp(b"Profile", &icc::describing(primaries, curves));
        match *self {
            Self::None => Vec::new(),
            Self::Gamma(gamma) => vec![chunks::gama(gamma)],
            Self::Chromaticities(Primaries(points), gamma) => {
                let stored = from_fn(|index| (points.as_flattened()[index] * 100_000.0).round() as i64);
                vec![chunks::chrm(stored), chunks::gama(gamma)]
            }
            Self::Srgb(intent) => vec![chunks::srgb(intent)],
            Self::Profile(primaries, ref curves) => vec![profile(Some(primaries), curves)],
            Self::GreyProfile(ref curve) => vec![profile(None, &thrice(curve.clone()))],
            Self::Full(gamut, transfer) => vec![chunks::cicp([gamut as i64, transfer as i64, 0, 1])],
            Self::Narrow(gamut, transfer) => vec![chunks::cicp([gamut as i64, transfer as i64, 0, 0])],
        }
    }

    /// Each sound curve with each sound matrix.
    pub fn methods(&self) -> Methods {
        let is_narrow = matches!(self, Self::Narrow(..));
        let matrices = self.matrices();
        let mut methods = Vec::new();
        for curves in self.curves() {
            methods.extend(matrices.iter().map(|&matrix| Method { is_narrow, curves: curves.clone(), matrix }));
        }
        Methods(methods)
    }

    fn curves(&self) -> Vec<[Curve; 3]> {
        let curves = match *self {
            Self::Profile(_, ref curves) => return vec![curves.clone()],
            Self::GreyProfile(ref curve) => vec![curve.clone()],
            // #13Decoder-gamma-handling asks only for a likely gamma. Displays have had exponents from 1.8 to 2.5.
            Self::None => vec![Curve::SRGB, Curve::Power(1.8), Curve::Power(2.5)],
            Self::Gamma(gamma) | Self::Chromaticities(_, gamma) => {
                let exponent = 100_000.0 / gamma as f64;
                // Within a twentieth of the display's, a gamma may be left alone.
                let is_near = (exponent / 2.2 - 1.0).abs() <= 0.05;
                if is_near {
                    vec![Curve::Power(exponent), Curve::Power(2.2), Curve::SRGB]
                } else {
                    vec![Curve::Power(exponent)]
                }
            }
            // #11sRGB: a gamma of 45455 stands in for the curve.
            Self::Srgb(_) | Self::Full(_, Transfer::Srgb) | Self::Narrow(_, Transfer::Srgb) => {
                vec![Curve::SRGB, Curve::Power(2.2)]
            }
            Self::Full(_, Transfer::Linear) | Self::Narrow(_, Transfer::Linear) => vec![Curve::Power(1.0)],
            Self::Full(_, Transfer::Power22) | Self::Narrow(_, Transfer::Power22) => {
                vec![Curve::Power(2.2), Curve::SRGB]
            }
            // The code point names a camera's curve. A display has BT.1886's power of 2.4, or undoes the camera's, or
            // does something between, as sRGB's curve does.
            Self::Full(_, Transfer::Bt709) | Self::Narrow(_, Transfer::Bt709) => {
                vec![Curve::Power(2.4), Curve::BT709, Curve::SRGB]
            }
        };
        curves.into_iter().map(thrice).collect()
    }

    fn matrices(&self) -> Vec<Matrix> {
        match *self {
            Self::None | Self::Gamma(_) | Self::Srgb(_) | Self::GreyProfile(_) => vec![Matrix::IDENTITY],
            Self::Profile(Primaries::SRGB, _) | Self::Chromaticities(Primaries::SRGB, _) => vec![Matrix::IDENTITY],
            Self::Full(Gamut::Bt709, _) | Self::Narrow(Gamut::Bt709, _) => vec![Matrix::IDENTITY],
            // A profile's primaries are already adapted, and so are those of the display's profile.
            Self::Profile(primaries, _) => {
                vec![Primaries::SRGB.to_connection_space().inverse() * primaries.to_connection_space()]
            }
            Self::Chromaticities(primaries, _) => to_display(primaries),
            Self::Full(Gamut::Bt2020, _) | Self::Narrow(Gamut::Bt2020, _) => to_display(Primaries::BT2020),
            Self::Full(Gamut::DisplayP3, _) | Self::Narrow(Gamut::DisplayP3, _) => to_display(Primaries::DISPLAY_P3),
        }
    }
}

/// #13Decoder-colour-handling goes through XYZ with no word of another white. So that may be left as it is, or adapted
/// by scaling cone responses, XYZ itself, or either side's RGB.
fn to_display(primaries: Primaries) -> Vec<Matrix> {
    let to_xyz = primaries.to_xyz();
    let from_xyz = Primaries::SRGB.to_xyz().inverse();
    let mut matrices = Vec::new();
    if primaries.white() != Primaries::SRGB.white() {
        for responses in [Matrix::BRADFORD, VON_KRIES, CAT02, Matrix::IDENTITY, to_xyz.inverse(), from_xyz] {
            matrices.push(from_xyz * responses.adaptation(primaries.white(), Primaries::SRGB.white()) * to_xyz);
        }
    }
    matrices.push(from_xyz * to_xyz);
    matrices
}
