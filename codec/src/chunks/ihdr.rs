//! #11IHDR

use super::{ChunkData, Context, be32};
use crate::{ChunkType, Rule, fields::Fields};

/// IHDR. Its compression and filter methods can only be 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub width: u32,
    pub height: u32,
    pub bit_depth: u8,
    pub colour_type: ColourType,
    pub interlaced: bool,
}

/// #6Colour-values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColourType {
    Grey = 0,
    Rgb = 2,
    Indexed = 3,
    GreyAlpha = 4,
    Rgba = 6,
}

impl ColourType {
    /// Every colour type.
    pub const ALL: &[Self] = &[Self::Grey, Self::Rgb, Self::Indexed, Self::GreyAlpha, Self::Rgba];

    /// The samples in a stored pixel.
    pub fn channels(self) -> usize {
        match self {
            Self::Grey | Self::Indexed => 1,
            Self::GreyAlpha => 2,
            Self::Rgb => 3,
            Self::Rgba => 4,
        }
    }

    /// The bit depths that go with it.
    pub fn depths(self) -> &'static [u8] {
        match self {
            Self::Grey => &[1, 2, 4, 8, 16],
            Self::Indexed => &[1, 2, 4, 8],
            _ => &[8, 16],
        }
    }

    pub(crate) fn is_grey(self) -> bool {
        matches!(self, Self::Grey | Self::GreyAlpha)
    }
}

impl Header {
    pub(crate) fn pixel_bits(&self) -> usize {
        self.colour_type.channels() * usize::from(self.bit_depth)
    }

    /// #7Scanline: a row is padded to whole bytes.
    pub(crate) fn row_bytes(&self, width: usize) -> u64 {
        (width as u64 * self.pixel_bits() as u64).div_ceil(8)
    }

    pub(crate) fn filter_stride(&self) -> usize {
        self.pixel_bits().div_ceil(8)
    }

    pub(crate) fn max_sample(&self) -> u16 {
        u16::MAX >> (16 - self.bit_depth)
    }

    pub(crate) fn rgba_depth(&self) -> u8 {
        self.bit_depth.max(8)
    }
}

/// A one-byte code, and whether it is among those that are defined.
fn read_code(fields: &mut Fields, name: &'static str, defined: &[u8], rule: Rule) -> (u8, bool) {
    let code = fields.u8(name);
    let is_defined = fields.require(defined.contains(&code), rule, || {
        // #sec-field-value-extensibility
        let remark = if code >= 128 { ", a private value that no standard decoder can read" } else { "" };
        let defined: Vec<_> = defined.iter().map(u8::to_string).collect();
        format!("{name} is {code}{remark}; allowed: {}", defined.join(", "))
    });
    (code, is_defined)
}

impl ChunkData for Header {
    const TYPE: ChunkType = ChunkType(*b"IHDR");
    const ONCE: Option<Rule> = Some(Rule::IhdrOnce);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(13, Rule::IhdrLength)?;
        let width = fields.unsigned("width", 1, Rule::IhdrWidthRange);
        let height = fields.unsigned("height", 1, Rule::IhdrHeightRange);
        let (bit_depth, is_depth) = read_code(fields, "bit depth", ColourType::Grey.depths(), Rule::IhdrBitDepth);
        let codes: Vec<_> = ColourType::ALL.iter().map(|&colour_type| colour_type as u8).collect();
        let (code, _) = read_code(fields, "colour type", &codes, Rule::IhdrColourType);
        let colour_type = ColourType::ALL.iter().copied().find(|&colour_type| colour_type as u8 == code);
        if let Some(depths) = colour_type.filter(|_| is_depth).map(ColourType::depths) {
            let message = || format!("bit depth is {bit_depth}; colour type {code} allows {depths:?}");
            fields.require(depths.contains(&bit_depth), Rule::IhdrDepthForColour, message);
        }
        read_code(fields, "compression method", &[0], Rule::IhdrCompressionMethod);
        read_code(fields, "filter method", &[0], Rule::IhdrFilterMethod);
        let interlaced = read_code(fields, "interlace method", &[0, 1], Rule::IhdrInterlaceMethod).0 == 1;
        Some(Self { width, height, bit_depth, colour_type: colour_type?, interlaced })
    }

    fn write(&self) -> Option<Vec<u8>> {
        let bytes = [self.bit_depth, self.colour_type as u8, 0, 0, self.interlaced.into()];
        Some([&be32(&[self.width, self.height])[..], &bytes].concat())
    }
}
