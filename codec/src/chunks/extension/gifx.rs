//! #C.gIFx

use crate::chunks::{ChunkData, Context};
use crate::{ChunkType, Rule, fields::Fields, findings::quote};

/// gIFx: a GIF application extension.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GifApplication {
    /// The application's name, in printable ASCII.
    pub identifier: [u8; 8],
    /// The code that authenticates it.
    pub code: [u8; 3],
    /// The application's data.
    pub data: Vec<u8>,
}

impl ChunkData for GifApplication {
    const TYPE: ChunkType = ChunkType(*b"gIFx");

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.needs(11, "the identifier and its code", Rule::GifxLength)?;
        let identifier: [u8; 8] = fields.bytes(8).try_into().ok()?;
        fields.list("identifier", || quote(&identifier));
        let message = || format!("identifier is {}; allowed: bytes 32 to 126", quote(&identifier));
        fields.require(identifier.iter().all(|byte| matches!(byte, 32..=126)), Rule::GifxIdentifier, message);
        Some(Self { identifier, code: fields.bytes(3).try_into().ok()?, data: fields.rest().to_vec() })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some([&self.identifier[..], &self.code, &self.data].concat())
    }
}
