//! #11PLTE

use super::{ChunkData, ColourType, Context};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields};

/// PLTE: the colours of an indexed image, or a suggestion for a truecolour one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Palette {
    /// Red, green and blue for each index.
    pub entries: Vec<[u8; 3]>,
}

impl ChunkData for Palette {
    const TYPE: ChunkType = ChunkType::PLTE;
    const ONCE: Option<Rule> = Some(Rule::PlteOnce);
    const PLACE: Place = Place::BeforeData(Rule::PlteOrder);

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let length = fields.remaining();
        let header = context.header;
        let is_grey = header.is_some_and(|header| header.colour_type.is_grey());
        fields.insist(!is_grey, Rule::PlteForbidden, || "a greyscale image has a palette".into())?;
        let message = || format!("length is {length}; allowed: a multiple of 3 from 3 to 768");
        fields.insist(length % 3 == 0 && (3..=768).contains(&length), Rule::PlteLength, message)?;
        let entries: Vec<_> = fields.rest().chunks_exact(3).map(|entry| [entry[0], entry[1], entry[2]]).collect();
        fields.list("entries", || entries.len().to_string());
        if let Some(header) = header.filter(|header| header.colour_type == ColourType::Indexed) {
            let count = entries.len();
            let most = 1 << header.bit_depth;
            let message = || format!("{count} entries; bit depth {} allows {most}", header.bit_depth);
            fields.findings.require(count <= most, Rule::PlteEntriesForDepth, fields.chunk, message);
        }
        Some(Self { entries })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(self.entries.concat())
    }
}
