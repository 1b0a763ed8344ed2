//! #11hIST. The image data checks it against the pixels.

use super::{ChunkData, ColourType, Context, be16};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields};

/// hIST: one frequency for each palette entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Histogram {
    pub frequencies: Vec<u16>,
}

impl ChunkData for Histogram {
    const TYPE: ChunkType = ChunkType(*b"hIST");
    const ONCE: Option<Rule> = Some(Rule::HistOnce);
    const PLACE: Place = Place::AfterPaletteBeforeData(Rule::HistOrder);

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let entries = context.known.palette_entries()?;
        fields.length(2 * entries, Rule::HistLength)?;
        fields.list("entries", || entries.to_string());
        let frequencies: Vec<_> = fields.rest().as_chunks().0.iter().map(|&bytes| u16::from_be_bytes(bytes)).collect();
        if context.known.header?.colour_type != ColourType::Indexed
            && let Some(zero) = frequencies.iter().position(|&frequency| frequency == 0)
        {
            let message = || format!("entry {zero} is 0, though a viewer may use any entry of a suggested palette");
            fields.require(false, Rule::HistSuggestedZero, message);
        }
        Some(Self { frequencies })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(be16(&self.frequencies))
    }
}
