//! #11bKGD

use super::{ChunkData, ColourType, Context, be16, read_colour};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields};

/// bKGD: the colour to show the image against, if the viewer has none of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Background {
    /// A palette index.
    Index(u8),
    /// A grey level, or red, green and blue, in the image's bit depth.
    Colour(Vec<u16>),
}

impl ChunkData for Background {
    const TYPE: ChunkType = ChunkType(*b"bKGD");
    const ONCE: Option<Rule> = Some(Rule::BkgdOnce);
    const PLACE: Place = Place::AfterPaletteBeforeData(Rule::BkgdOrder);

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let header = context.header?;
        if header.colour_type != ColourType::Indexed {
            return read_colour(fields, header, [Rule::BkgdLength, Rule::BkgdHighBits]).map(Self::Colour);
        }
        fields.length(1, Rule::BkgdLength)?;
        Some(Self::Index(fields.u8_in("palette index", 0..=context.last_index(), Rule::BkgdIndexRange)))
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(match self {
            Self::Index(index) => vec![*index],
            Self::Colour(samples) => be16(samples),
        })
    }
}
