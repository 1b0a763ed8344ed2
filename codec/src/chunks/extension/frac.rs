//! #R.fRAc

use crate::chunks::{ChunkData, Context};
use crate::{ChunkType, Rule, fields::Fields};

/// fRAc, whose content was never specified.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fractal {
    /// The chunk's bytes.
    pub data: Vec<u8>,
}

impl ChunkData for Fractal {
    const TYPE: ChunkType = ChunkType(*b"fRAc");

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields
            .findings
            .add(Rule::FracUnspecified, fields.chunk, || "fractal parameters, in no specified format".into());
        Some(Self { data: fields.rest().to_vec() })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(self.data.clone())
    }
}
