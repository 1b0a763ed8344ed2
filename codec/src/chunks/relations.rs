//! Rules that tie chunks together, whichever comes first.

use super::{
    Chromaticities, ChunkData, CodePoints, ColourType, Gamma, Histogram, Known, MasteringDisplay, Palette, Profile,
    Srgb,
};
use crate::{
    ChunkType, Rule,
    datastream::ordering::Order,
    findings::{At, Findings},
};

/// #11sRGB.
const SRGB_GAMMA: u32 = 45455;
const SRGB_CHROMATICITIES: [u32; 8] = [31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000];
/// Encoders that round these values differently describe no other colour space.
const ROUNDING: u32 = 100;

/// `end` is where IEND is, if nothing before it was lost.
pub(crate) fn check(known: &Known, order: &Order, end: Option<At>, findings: &mut Findings) {
    if order.has(Srgb::TYPE) {
        check_beside_srgb(known, order, findings);
    }
    let Some(end) = end else { return };
    let data = order.first(ChunkType::IDAT);
    findings.require(data.is_some(), Rule::IdatRequired, end, || "no IDAT chunk comes before IEND".into());
    if !order.has(Palette::TYPE) {
        if known.header.is_some_and(|header| header.colour_type == ColourType::Indexed) {
            findings
                .add(Rule::PlteRequired, data.unwrap_or(end), || "colour type is 3, and the file has no PLTE".into());
        } else if let Some(at) = order.first(Histogram::TYPE) {
            findings.add(Rule::HistNeedsPlte, at, || "the file has no PLTE for the histogram to describe".into());
        }
    }
    if let Some(at) = order.first(MasteringDisplay::TYPE) {
        findings.require(order.has(CodePoints::TYPE), Rule::MdcvNeedsCicp, at, || "the file has no cICP".into());
    }
}

fn check_beside_srgb(known: &Known, order: &Order, findings: &mut Findings) {
    if let Some(at) = order.first(Profile::TYPE) {
        findings.require(order.has(CodePoints::TYPE), Rule::SrgbWithIccp, at, || {
            "the file has sRGB too; one should do".into()
        });
    }
    if let (Some(gamma), Some(at)) = (known.gamma, order.first(Gamma::TYPE)) {
        let message = || format!("gamma is {gamma}; beside sRGB it should be {SRGB_GAMMA}");
        findings.require(gamma.abs_diff(SRGB_GAMMA) <= ROUNDING, Rule::SrgbGamma, at, message);
    }
    if let (Some(chromaticities), Some(at)) = (known.chromaticities, order.first(Chromaticities::TYPE)) {
        let found = chromaticities.values();
        let agree = found.iter().zip(SRGB_CHROMATICITIES).all(|(found, srgb)| found.abs_diff(srgb) <= ROUNDING);
        let message = || format!("values are {found:?}; beside sRGB they should be {SRGB_CHROMATICITIES:?}");
        findings.require(agree, Rule::SrgbChromaticities, at, message);
    }
}
