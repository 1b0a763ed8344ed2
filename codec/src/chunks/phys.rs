//! #11pHYs

use super::{ChunkData, Context, be32};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields};

/// pHYs: the size or the shape that pixels are meant to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelDensity {
    /// Pixels per unit, across.
    pub x: u32,
    /// Pixels per unit, down.
    pub y: u32,
    /// 1 is the metre. Under 0 only the ratio counts.
    pub unit: u8,
}

impl ChunkData for PixelDensity {
    const TYPE: ChunkType = ChunkType(*b"pHYs");
    const ONCE: Option<Rule> = Some(Rule::PhysOnce);
    const PLACE: Place = Place::BeforeData(Rule::PhysOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(9, Rule::PhysLength)?;
        let [x, y] = ["x density", "y density"].map(|name| fields.unsigned(name, 0, Rule::PhysValueRange));
        Some(Self { x, y, unit: fields.u8_in("unit", 0..=1, Rule::PhysUnit) })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some([be32(&[self.x, self.y]), vec![self.unit]].concat())
    }
}
