//! #11cHRM

use super::{ChunkData, Context, be32};
use crate::{
    ChunkType, Rule,
    datastream::ordering::Place,
    fields::{Fields, MAX_INTEGER},
};

/// cHRM: the chromaticities of the image's colour space. Each is CIE x and y, times 100000.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chromaticities {
    /// The white point.
    pub white: [u32; 2],
    /// The red primary.
    pub red: [u32; 2],
    /// The green primary.
    pub green: [u32; 2],
    /// The blue primary.
    pub blue: [u32; 2],
}

impl Chromaticities {
    pub(crate) fn values(&self) -> [u32; 8] {
        let points = [self.white, self.red, self.green, self.blue];
        std::array::from_fn(|index| points.as_flattened()[index])
    }
}

impl ChunkData for Chromaticities {
    const TYPE: ChunkType = ChunkType(*b"cHRM");
    const ONCE: Option<Rule> = Some(Rule::ChrmOnce);
    const PLACE: Place = Place::BeforePaletteAndData(Rule::ChrmOrder);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(32, Rule::ChrmLength)?;
        let [white, red, green, blue] =
            [["white x", "white y"], ["red x", "red y"], ["green x", "green y"], ["blue x", "blue y"]]
                .map(|names| names.map(|name| read_coordinate(fields, name)));
        Some(Self { white, red, green, blue })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some(be32(&self.values()))
    }
}

fn read_coordinate(fields: &mut Fields, name: &'static str) -> u32 {
    let value = fields.u32(name);
    fields.require(value <= MAX_INTEGER, Rule::ChrmValueRange, || {
        let signed = f64::from(value as i32) / 100_000.0;
        format!("{name} is {signed}, and only the next edition's draft allows a negative value: it is stored as {value}; allowed: 0 to {MAX_INTEGER}")
    });
    value
}
