//! #cLLI-chunk

use super::{ChunkData, Context, be32};
use crate::{ChunkType, Edition, Rule, datastream::ordering::Place, fields::Fields};

/// cLLI: how bright the content gets, in units of 0.0001 cd/m². Zero means unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LightLevel {
    /// MaxCLL: the brightest pixel of any frame.
    pub max_content: u32,
    /// MaxFALL: the highest average of any frame.
    pub max_frame_average: u32,
}

impl ChunkData for LightLevel {
    const TYPE: ChunkType = ChunkType(*b"cLLI");
    const SINCE: Edition = Edition::Third;
    const ONCE: Option<Rule> = Some(Rule::ClliOnce);
    const PLACE: Place = Place::BeforePaletteAndData(Rule::ClliOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(8, Rule::ClliLength)?;
        let [max_content, max_frame_average] =
            ["MaxCLL", "MaxFALL"].map(|name| fields.unsigned(name, 0, Rule::ClliValueRange));
        Some(Self { max_content, max_frame_average })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(be32(&[self.max_content, self.max_frame_average]))
    }
}
