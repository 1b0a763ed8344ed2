//! #11tRNS

use super::{ChunkData, ColourType, Context, be16, read_colour};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields};

/// tRNS: transparency for an image that has no alpha channel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Transparency {
    /// The alpha of the first palette entries.
    Palette(Vec<u8>),
    /// The transparent grey level, or red, green and blue, in the image's bit depth.
    Colour(Vec<u16>),
}

impl ChunkData for Transparency {
    const TYPE: ChunkType = ChunkType(*b"tRNS");
    const ONCE: Option<Rule> = Some(Rule::TrnsOnce);
    const PLACE: Place = Place::AfterPaletteBeforeData(Rule::TrnsOrder);

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let header = context.header?;
        match header.colour_type {
            ColourType::Grey | ColourType::Rgb => {
                read_colour(fields, header, [Rule::TrnsLength, Rule::TrnsHighBits]).map(Self::Colour)
            }
            ColourType::Indexed => {
                let count = fields.remaining();
                let most = context.palette_entries.unwrap_or(256);
                fields.require(count > 0, Rule::TrnsEmpty, || "the chunk is empty".into());
                let message = || format!("{count} alpha values; the palette allows {most}");
                fields.require(count <= most, Rule::TrnsLength, message);
                fields.list("alpha values", || count.to_string());
                Some(Self::Palette(fields.rest().to_vec()))
            }
            _ => {
                fields.report(Rule::TrnsForbidden, || "the image has an alpha channel already".into());
                None
            }
        }
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(match self {
            Self::Palette(alphas) => alphas.clone(),
            Self::Colour(samples) => be16(samples),
        })
    }
}
