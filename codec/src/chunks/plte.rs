//! #11PLTE

use super::{ChunkData, ColourType, Context};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields};

/// PLTE: red, green and blue for each index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Palette {
    pub entries: Vec<[u8; 3]>,
}

impl ChunkData for Palette {
    const TYPE: ChunkType = ChunkType(*b"PLTE");
    const ONCE: Option<Rule> = Some(Rule::PlteOnce);
    const PLACE: Place = Place::BeforeData(Rule::PlteOrder);

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let (length, at, header) = (fields.remaining(), fields.chunk, context.known.header);
        let is_grey = header.is_some_and(|header| header.colour_type.is_grey());
        fields.require(!is_grey, Rule::PlteForbidden, || "a greyscale image has a palette".into()).then_some(())?;
        let message = || format!("length is {length}; allowed: a multiple of 3 from 3 to 768");
        fields.require(length % 3 == 0 && (3..=768).contains(&length), Rule::PlteLength, message).then_some(())?;
        let entries = fields.rest().as_chunks().0.to_vec();
        fields.list("entries", || entries.len().to_string());
        if let Some(header) = header.filter(|header| header.colour_type == ColourType::Indexed) {
            let (count, most) = (entries.len(), 1 << header.bit_depth);
            let message = || format!("{count} entries; bit depth {} allows {most}", header.bit_depth);
            fields.findings.require(count <= most, Rule::PlteEntriesForDepth, at, message);
        }
        Some(Self { entries })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(self.entries.concat())
    }
}
