//! #11sBIT

use super::{ChunkData, ColourType, Context};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields};

/// sBIT: how many bits the samples had before they were scaled to the bit depth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignificantBits {
    /// One value for each channel. An indexed image has those of red, green and blue.
    pub bits: Vec<u8>,
}

impl ChunkData for SignificantBits {
    const TYPE: ChunkType = ChunkType(*b"sBIT");
    const ONCE: Option<Rule> = Some(Rule::SbitOnce);
    const PLACE: Place = Place::BeforePaletteAndData(Rule::SbitOrder);

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let header = context.header?;
        let (names, depth): (&[_], _) = match header.colour_type {
            ColourType::Grey => (&["grey bits"], header.bit_depth),
            ColourType::GreyAlpha => (&["grey bits", "alpha bits"], header.bit_depth),
            ColourType::Rgb | ColourType::Indexed => (&["red bits", "green bits", "blue bits"], header.rgba_depth()),
            ColourType::Rgba => (&["red bits", "green bits", "blue bits", "alpha bits"], header.bit_depth),
        };
        fields.length(names.len(), Rule::SbitLength)?;
        Some(Self { bits: names.iter().map(|name| fields.u8_in(name, 1..=depth, Rule::SbitDepthRange)).collect() })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(self.bits.clone())
    }
}
