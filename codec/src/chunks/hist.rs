//! #11hIST. The image data checks it against the pixels.

use super::{ChunkData, ColourType, Context, be16};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields};

/// hIST: how much each palette entry is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Histogram {
    /// One for each entry, on any scale. Only an unused entry may have 0.
    pub frequencies: Vec<u16>,
}

impl ChunkData for Histogram {
    const TYPE: ChunkType = ChunkType(*b"hIST");
    const ONCE: Option<Rule> = Some(Rule::HistOnce);
    const PLACE: Place = Place::AfterPaletteBeforeData(Rule::HistOrder);

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let entries = context.palette_entries?;
        fields.length(2 * entries, Rule::HistLength)?;
        fields.list("entries", || entries.to_string());
        let pairs = fields.rest().chunks_exact(2);
        let frequencies: Vec<_> = pairs.map(|bytes| u16::from_be_bytes([bytes[0], bytes[1]])).collect();
        let is_suggested = context.header?.colour_type != ColourType::Indexed;
        if let (true, Some(zero)) = (is_suggested, frequencies.iter().position(|&frequency| frequency == 0)) {
            let message = || format!("entry {zero} is 0, though a viewer may use any entry of a suggested palette");
            fields.report(Rule::HistSuggestedZero, message);
        }
        Some(Self { frequencies })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(be16(&self.frequencies))
    }
}
