//! The values of three ancillary chunks. An illegal one is dropped.

use crate::chunk::{Chunk, long};
use crate::{Bug, text};
use pngcert::Meta;

pub fn read(chunk: &Chunk) -> Option<Meta> {
    let number = |at| Some(long(&chunk.data, at)).filter(|&value| value < 1 << 31);
    match (&chunk.kind, chunk.data.len()) {
        (b"gAMA", 4) if Bug::GammaLittleEndian.on() => Some(Meta::new("gAMA").value("gamma", number(0)?.swap_bytes())),
        (b"gAMA", 4) => Some(Meta::new("gAMA").value("gamma", number(0)?)),
        (b"pHYs", 9) if chunk.data[8] < 2 || Bug::UnitUnchecked.on() => {
            let [x, y] = if Bug::DensitiesSwapped.on() { [4, 0] } else { [0, 4] };
            Some(Meta::new("pHYs").value("x", number(x)?).value("y", number(y)?).value("unit", chunk.data[8]))
        }
        (b"tEXt", _) => text::read(chunk),
        _ => None,
    }
}
