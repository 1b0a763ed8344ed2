//! #C.sCAL

use super::float;
use crate::chunks::{ChunkData, Context, from_latin1, keyword, to_latin1};
use crate::{ChunkType, Rule, datastream::ordering::Place, fields::Fields, findings::quote};

/// sCAL: the size of a pixel's subject.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scale {
    /// 1 is the metre, and 2 the radian.
    pub unit: u8,
    /// The width that a pixel covers, as the file spells it.
    pub width: String,
    /// The height that a pixel covers, as the file spells it.
    pub height: String,
}

impl ChunkData for Scale {
    const TYPE: ChunkType = ChunkType(*b"sCAL");
    const ONCE: Option<Rule> = Some(Rule::ScalOnce);
    const PLACE: Place = Place::BeforeData(Rule::ScalOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.needs(1, "the unit", Rule::ScalFields)?;
        let unit = fields.u8_in("unit", 1..=2, Rule::ScalUnit);
        let width = fields.terminated("pixel width", Rule::ScalFields)?;
        check_side(fields, "pixel width", width);
        let (height, has_more) = fields.string("pixel height");
        check_side(fields, "pixel height", height);
        fields.require(!has_more, Rule::ScalFields, || {
            "a zero byte follows the pixel height; the chunk must end there".into()
        });
        Some(Self { unit, width: from_latin1(width), height: from_latin1(height) })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some([vec![self.unit], keyword::write(&self.width)?, to_latin1(&self.height)?].concat())
    }
}

fn check_side(fields: &mut Fields, name: &str, number: &[u8]) {
    if let Some(is_positive) = float::check(fields, name, number, Rule::ScalFloat) {
        fields
            .require(is_positive, Rule::ScalPositive, || format!("{name} is {}; it must be above zero", quote(number)));
    }
}
