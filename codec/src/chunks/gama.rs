//! #11gAMA

use super::{ChunkData, Context, be32};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields};

/// gAMA: the power that takes light to samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gamma {
    /// The gamma times 100000, such as 45455 for 1/2.2.
    pub value: u32,
}

impl ChunkData for Gamma {
    const TYPE: ChunkType = ChunkType(*b"gAMA");
    const ONCE: Option<Rule> = Some(Rule::GamaOnce);
    const PLACE: Place = Place::BeforePaletteAndData(Rule::GamaOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(4, Rule::GamaLength)?;
        let value = fields.unsigned("gamma", 0, Rule::GamaValueRange);
        // #13Decoder-gamma-handling: a zero is ignored.
        fields.insist(value > 0, Rule::GamaZero, || "gamma is 0, which has no meaning".into())?;
        Some(Self { value })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(be32(&[self.value]))
    }
}
