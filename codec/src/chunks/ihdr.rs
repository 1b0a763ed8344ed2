//! #11IHDR

use super::{ChunkData, ColourType, Context, Header, be32};
use crate::{ChunkType, Rule, fields::Fields};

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
    const TYPE: ChunkType = ChunkType::IHDR;
    const ONCE: Option<Rule> = Some(Rule::IhdrOnce);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(13, Rule::IhdrLength)?;
        let width = fields.unsigned("width", 1, Rule::IhdrWidthRange);
        let height = fields.unsigned("height", 1, Rule::IhdrHeightRange);
        // Greyscale allows every depth that there is.
        let (bit_depth, is_depth) = read_code(fields, "bit depth", ColourType::Grey.depths(), Rule::IhdrBitDepth);
        let codes: Vec<_> = ColourType::ALL.iter().map(|&colour_type| colour_type as u8).collect();
        let (code, _) = read_code(fields, "colour type", &codes, Rule::IhdrColourType);
        let colour_type = ColourType::ALL.iter().copied().find(|&colour_type| colour_type as u8 == code);
        if let (Some(colour_type), true) = (colour_type, is_depth) {
            let depths = colour_type.depths();
            let message = || format!("bit depth is {bit_depth}; colour type {code} allows {depths:?}");
            fields.require(depths.contains(&bit_depth), Rule::IhdrDepthForColour, message);
        }
        read_code(fields, "compression method", &[0], Rule::IhdrCompressionMethod);
        read_code(fields, "filter method", &[0], Rule::IhdrFilterMethod);
        let (interlace_method, _) = read_code(fields, "interlace method", &[0, 1], Rule::IhdrInterlaceMethod);
        Some(Self { width, height, bit_depth, colour_type: colour_type?, interlaced: interlace_method == 1 })
    }

    fn write(&self) -> Option<Vec<u8>> {
        let bytes = [self.bit_depth, self.colour_type as u8, 0, 0, self.interlaced.into()];
        Some([&be32(&[self.width, self.height])[..], &bytes].concat())
    }
}
