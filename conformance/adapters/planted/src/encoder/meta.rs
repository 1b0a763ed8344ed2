//! Turns `meta` lines into chunks, and sorts them by place.

use super::scale::Scale;
use super::{Fault, Liberty, text};
use crate::chunk::{Chunk, longs};
use crate::image::{OPAQUE, Pixel, widen};
use crate::protocol::Line;
use crate::{Result, zlib};

#[derive(Default)]
pub struct Meta {
    pub before_plte: Vec<Chunk>,
    pub before_idat: Vec<Chunk>,
    pub after_idat: Vec<Chunk>,
    pub background: Option<Pixel>,
    pub has_profile: bool,
}

impl Meta {
    pub fn read(lines: &[Line], scale: &Scale) -> Result<Self> {
        let mut meta = Self::default();
        for line in lines {
            if line.kind() == "bKGD" {
                meta.background = Some(background(line, scale)?);
                continue;
            }
            let chunk = chunk(line)?;
            meta.has_profile |= chunk.is(b"iCCP");
            let place = match &chunk.kind {
                b"cICP" if Fault::CicpAfterPlte.on() => &mut meta.before_idat,
                b"eXIf" if Fault::ExifAfterIdat.on() => &mut meta.after_idat,
                b"gAMA" | b"cHRM" | b"sRGB" | b"iCCP" | b"cICP" | b"mDCV" | b"cLLI" => &mut meta.before_plte,
                _ if Liberty::TextLast.on() && (chunk.is_text() || chunk.is(b"tIME")) => &mut meta.after_idat,
                _ => &mut meta.before_idat,
            };
            place.push(chunk);
        }
        Ok(meta)
    }
}

fn background(line: &Line, scale: &Scale) -> Result<Pixel> {
    let values: Vec<u16> = line.numbers(&["value"])?;
    let sample = |channel: usize| {
        let value = values[channel % values.len()];
        if Fault::BkgdUnscaled.on() { widen(value, scale.depth) } else { scale.colour(value, 0) }
    };
    Ok([sample(0), sample(1), sample(2), OPAQUE])
}

fn chunk(line: &Line) -> Result<Chunk> {
    let bytes = |keys: &[&str]| line.numbers::<u8>(keys);
    let shorts =
        |keys: &[&str]| -> Result<Vec<u8>> { Ok(line.numbers(keys)?.into_iter().flat_map(u16::to_be_bytes).collect()) };
    let words = |keys: &[&str]| -> Result<Vec<u8>> { Ok(longs(&line.numbers(keys)?)) };
    let parts = match line.kind() {
        "text" => return text::chunk(line),
        "gAMA" => vec![words(&["gamma"])?],
        "cHRM" => vec![words(&["white", "red", "green", "blue"])?],
        "sRGB" => vec![bytes(&["intent"])?],
        "cICP" => vec![bytes(&["primaries", "transfer", "matrix", "full-range"])?],
        "mDCV" if Fault::MdcvWhiteFirst.on() => {
            vec![shorts(&["white", "red", "green", "blue"])?, words(&["max", "min"])?]
        }
        "mDCV" => vec![shorts(&["red", "green", "blue", "white"])?, words(&["max", "min"])?],
        "cLLI" => vec![words(&["max-cll", "max-fall"])?],
        "pHYs" => vec![words(&["x", "y"])?, bytes(&["unit"])?],
        "eXIf" => vec![line.bytes.clone()],
        "tIME" => vec![shorts(&["year"])?, bytes(&["month", "day", "hour", "minute", "second"])?],
        "sCAL" => vec![bytes(&["unit"])?, line.string("width")?.into(), vec![0], line.string("height")?.into()],
        "oFFs" => {
            let offsets = line.numbers::<i32>(&["x", "y"])?.into_iter();
            let offsets = offsets.map(|v| if Fault::OffsLosesSign.on() { v.wrapping_abs() } else { v });
            vec![offsets.flat_map(i32::to_be_bytes).collect(), bytes(&["unit"])?]
        }
        "iCCP" => {
            let name = if Liberty::RenameProfile.on() { "ICC".into() } else { line.string("name")? };
            let most = if Fault::ProfileCutAt64K.on() { 65535 } else { usize::MAX };
            vec![text::name(&name)?, vec![0, 0], zlib::compress(&line.bytes[..line.bytes.len().min(most)])]
        }
        "sPLT" => {
            let name = line.string("name")?;
            let name = if Fault::SpltNameUtf8.on() { name.into() } else { text::name(&name)? };
            vec![name, vec![0], bytes(&["depth"])?, line.bytes.clone()]
        }
        other => return Err(format!("cannot write {other}").into()),
    };
    Ok(Chunk::new(line.kind().as_bytes().try_into()?, parts.concat()))
}
