//! #C.gIFg

use crate::chunks::{ChunkData, Context, be16};
use crate::{ChunkType, Rule, fields::Fields};

/// gIFg: a GIF graphic control extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GifControl {
    /// GIF's disposal method.
    pub disposal: u8,
    /// Whether to wait for the user before going on.
    pub user_input: u8,
    /// The delay in hundredths of a second.
    pub delay: u16,
}

impl ChunkData for GifControl {
    const TYPE: ChunkType = ChunkType(*b"gIFg");

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(4, Rule::GifgLength)?;
        Some(Self {
            disposal: fields.u8("disposal method"),
            user_input: fields.u8("user input flag"),
            delay: fields.u16("delay"),
        })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some([vec![self.disposal, self.user_input], be16(&[self.delay])].concat())
    }
}
