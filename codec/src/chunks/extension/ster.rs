//! #C.sTER

use crate::chunks::{ChunkData, Context};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields};

/// sTER: says that the image is a stereo pair, side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stereo {
    /// 0 is for crossed eyes, and 1 for diverging ones.
    pub mode: u8,
}

impl ChunkData for Stereo {
    const TYPE: ChunkType = ChunkType(*b"sTER");
    const ONCE: Option<Rule> = Some(Rule::SterOnce);
    const PLACE: Place = Place::BeforeData(Rule::SterOrder);

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        fields.length(1, Rule::SterLength)?;
        let mode = fields.u8_in("mode", 0..=1, Rule::SterMode);
        let width = context.header?.width;
        // The width is twice a half plus the padding, and a half with its padding is a multiple of 8.
        let padding = 15 - (width - 1) % 16;
        let message = || format!("a width of {width} leaves {padding} columns between the halves; allowed: 0 to 7");
        fields.findings.require(padding <= 7, Rule::SterWidth, fields.chunk, message);
        Some(Self { mode })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(vec![self.mode])
    }
}
