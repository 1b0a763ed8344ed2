//! #cICP-chunk

use super::{ChunkData, Context};
use crate::{ChunkType, Edition, Rule, datastream::ordering::Place, fields::Fields};

/// cICP: code points of ITU-T H.273. The matrix coefficients can only be 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodePoints {
    /// The colour primaries, such as 1 for BT.709 and 9 for BT.2020.
    pub primaries: u8,
    /// The transfer function, such as 13 for sRGB, 16 for PQ and 18 for HLG.
    pub transfer: u8,
    /// Whether samples use their whole range, and not the narrow one of video.
    pub full_range: bool,
}

impl ChunkData for CodePoints {
    const TYPE: ChunkType = ChunkType(*b"cICP");
    const SINCE: Edition = Edition::Third;
    const ONCE: Option<Rule> = Some(Rule::CicpOnce);
    const PLACE: Place = Place::BeforePaletteAndData(Rule::CicpOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(4, Rule::CicpLength)?;
        let primaries = fields.u8("colour primaries");
        let message =
            || format!("colour primaries are {primaries}, which H.273 reserves; defined: 1, 2, 4 to 12 and 22");
        fields.require(matches!(primaries, 1 | 2 | 4..=12 | 22), Rule::CicpPrimaries, message);
        let transfer = fields.u8("transfer function");
        let message = || format!("transfer function is {transfer}, which H.273 reserves; defined: 1, 2 and 4 to 18");
        fields.require(matches!(transfer, 1 | 2 | 4..=18), Rule::CicpTransfer, message);
        fields.u8_in("matrix coefficients", 0..=0, Rule::CicpMatrix);
        let full_range = fields.u8_in("full-range flag", 0..=1, Rule::CicpRangeFlag) == 1;
        Some(Self { primaries, transfer, full_range })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(vec![self.primaries, self.transfer, 0, self.full_range.into()])
    }
}
