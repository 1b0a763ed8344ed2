//! #acTL-chunk

use super::{ChunkData, Context, be32};
use crate::{ChunkType, Edition, Rule, datastream::ordering::Place, fields::Fields};

/// acTL: says that the file is an animation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AnimationControl {
    /// The number of frames.
    pub frames: u32,
    /// How often to play them. Zero means for ever.
    pub plays: u32,
}

impl ChunkData for AnimationControl {
    const TYPE: ChunkType = ChunkType(*b"acTL");
    const SINCE: Edition = Edition::Third;
    const ONCE: Option<Rule> = Some(Rule::ActlOnce);
    const PLACE: Place = Place::BeforeData(Rule::ActlOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(8, Rule::ActlLength)?;
        let frames = fields.unsigned("number of frames", 1, Rule::ActlFramesRange);
        Some(Self { frames, plays: fields.unsigned("number of plays", 0, Rule::ActlPlaysRange) })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(be32(&[self.frames, self.plays]))
    }
}
