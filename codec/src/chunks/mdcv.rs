//! #mDCV-chunk

use super::{ChunkData, Context, be16, be32};
use crate::{ChunkType, Edition, Rule, datastream::ordering::Place, fields::Fields};

/// mDCV: the display that the content was mastered on. Chromaticities are CIE x and y, in units of 0.00002.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MasteringDisplay {
    /// The red primary.
    pub red: [u16; 2],
    /// The green primary.
    pub green: [u16; 2],
    /// The blue primary.
    pub blue: [u16; 2],
    /// The white point.
    pub white: [u16; 2],
    /// The highest luminance, in units of 0.0001 cd/m².
    pub max_luminance: u32,
    /// The lowest luminance, in the same units.
    pub min_luminance: u32,
}

impl ChunkData for MasteringDisplay {
    const TYPE: ChunkType = ChunkType(*b"mDCV");
    const SINCE: Edition = Edition::Third;
    const ONCE: Option<Rule> = Some(Rule::MdcvOnce);
    const PLACE: Place = Place::BeforePaletteAndData(Rule::MdcvOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(24, Rule::MdcvLength)?;
        let [red, green, blue, white] =
            [["red x", "red y"], ["green x", "green y"], ["blue x", "blue y"], ["white x", "white y"]]
                .map(|names| names.map(|name| fields.u16(name)));
        let in_order = red[0] >= green[0].max(blue[0]) && green[1] >= blue[1];
        let message =
            || format!("primaries are {red:?}, {green:?}, {blue:?}; the largest x goes first, then the largest y");
        fields.findings.require(in_order, Rule::MdcvPrimaryOrder, fields.chunk, message);
        let [max_luminance, min_luminance] =
            ["maximum luminance", "minimum luminance"].map(|name| fields.unsigned(name, 0, Rule::MdcvValueRange));
        Some(Self { red, green, blue, white, max_luminance, min_luminance })
    }

    fn write(&self) -> Option<Vec<u8>> {
        let points = be16([self.red, self.green, self.blue, self.white].as_flattened());
        Some([points, be32(&[self.max_luminance, self.min_luminance])].concat())
    }
}
