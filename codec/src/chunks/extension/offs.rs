//! #C.oFFs

use crate::chunks::{ChunkData, Context, be32};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields};

/// oFFs: the position on a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Offset {
    /// How far the image is from the left edge.
    pub x: i32,
    /// How far the image is from the top edge.
    pub y: i32,
    /// 0 is the pixel, and 1 the micrometre.
    pub unit: u8,
}

impl ChunkData for Offset {
    const TYPE: ChunkType = ChunkType(*b"oFFs");
    const ONCE: Option<Rule> = Some(Rule::OffsOnce);
    const PLACE: Place = Place::BeforeData(Rule::OffsOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(9, Rule::OffsLength)?;
        let [x, y] = ["x position", "y position"].map(|name| fields.signed(name, Rule::OffsValueRange));
        Some(Self { x, y, unit: fields.u8_in("unit", 0..=1, Rule::OffsUnit) })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some([be32(&[self.x as u32, self.y as u32]), vec![self.unit]].concat())
    }
}
