//! #DC.gIFt

use crate::chunks::{ChunkData, Context, be32};
use crate::{ChunkType, Rule, fields::Fields};

/// gIFt: a GIF plain text extension. Pairs are x, then y, in pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GifText {
    /// The top left corner of the text grid.
    pub position: [i32; 2],
    /// The size of the grid.
    pub size: [u32; 2],
    /// The size of one character.
    pub cell: [u8; 2],
    /// The red, green and blue of the text.
    pub foreground: [u8; 3],
    /// The red, green and blue behind it.
    pub background: [u8; 3],
    /// The characters.
    pub text: Vec<u8>,
}

impl ChunkData for GifText {
    const TYPE: ChunkType = ChunkType(*b"gIFt");

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.findings.add(Rule::GiftDeprecated, fields.chunk, || "the chunk is deprecated".into());
        fields.needs(24, "the fixed fields", Rule::GiftLength)?;
        Some(Self {
            position: ["grid left", "grid top"].map(|name| fields.signed(name, Rule::GiftPositionRange)),
            size: ["grid width", "grid height"].map(|name| fields.unsigned(name, 0, Rule::GiftSizeRange)),
            cell: ["cell width", "cell height"].map(|name| fields.u8(name)),
            foreground: fields.bytes(3).try_into().ok()?,
            background: fields.bytes(3).try_into().ok()?,
            text: fields.rest().to_vec(),
        })
    }

    fn write(&self) -> Option<Vec<u8>> {
        let grid = be32([self.position.map(|position| position as u32), self.size].as_flattened());
        Some([&grid[..], &self.cell, &self.foreground, &self.background, &self.text].concat())
    }
}
