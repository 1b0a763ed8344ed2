//! The values of three ancillary chunks. An illegal one is dropped.

use super::{Bug::*, Bugs, Result, chunks::File, number, require};
use pngcert::{Answer, Meta};

pub fn report(file: &File, answer: &mut Answer, bugs: &Bugs) -> Result<()> {
    for chunk in &file.ancillary {
        let meta = match chunk.kind {
            b"gAMA" => gamma(chunk.data, bugs),
            b"pHYs" => density(chunk.data, bugs),
            b"tEXt" => text(chunk.data, bugs)?,
            _ => None,
        };
        answer.meta.extend(meta);
    }
    Ok(())
}

fn four_bytes(bytes: &[u8]) -> Option<u32> {
    Some(number(bytes) as u32).filter(|&value| bytes.len() == 4 && value < 1 << 31)
}

fn gamma(data: &[u8], bugs: &Bugs) -> Option<Meta> {
    let gamma = four_bytes(data)?;
    Some(Meta::new("gAMA").value("gamma", if bugs.has(GammaLittleEndian) { gamma.swap_bytes() } else { gamma }))
}

fn density(data: &[u8], bugs: &Bugs) -> Option<Meta> {
    let (&unit, densities) = data.split_last().filter(|(unit, _)| **unit < 2 || bugs.has(UnitUnchecked))?;
    let (x, y) = densities.split_at_checked(4)?;
    let (x, y) = if bugs.has(DensitiesSwapped) { (y, x) } else { (x, y) };
    Some(Meta::new("pHYs").value("x", four_bytes(x)?).value("y", four_bytes(y)?).value("unit", unit))
}

fn text(data: &[u8], bugs: &Bugs) -> Result<Option<Meta>> {
    let latin1 = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect::<String>();
    let Some(end) = data.iter().position(|&byte| byte == 0) else { return Ok(None) };
    let (keyword, text) = (&data[..end], &data[end + 1..]);
    require(!(text.is_empty() && bugs.has(RefusesEmptyText)), "no text")?;
    let text = if bugs.has(TextReadAsUtf8) { String::from_utf8_lossy(text).into() } else { latin1(text) };
    Ok(Some(Meta::new("text").string("keyword", &latin1(keyword)).bytes(text.as_bytes())))
}
