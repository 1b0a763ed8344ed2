//! #11sRGB

use super::{ChunkData, Context};
use crate::{ChunkType, Edition, Rule, datastream::ordering::Place, fields::Fields};

/// sRGB: says that the image is in the sRGB colour space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Srgb {
    /// The rendering intent: 0 perceptual, 1 relative colorimetric, 2 saturation, 3 absolute colorimetric.
    pub intent: u8,
}

impl ChunkData for Srgb {
    const TYPE: ChunkType = ChunkType(*b"sRGB");
    const SINCE: Edition = Edition::V1_1;
    const ONCE: Option<Rule> = Some(Rule::SrgbOnce);
    const PLACE: Place = Place::BeforePaletteAndData(Rule::SrgbOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(1, Rule::SrgbLength)?;
        Some(Self { intent: fields.u8_in("rendering intent", 0..=3, Rule::SrgbIntent) })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(vec![self.intent])
    }
}
