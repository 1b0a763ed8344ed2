//! Turns values into chunks, and sorts them by place.

use super::scale::Scale;
use crate::chunk::{self, Chunk, longs};
use crate::image::{OPAQUE, Pixel, widen};
use crate::{Bug, Liberty, Result, text, zlib};
use pngcert::Meta;
use std::str::FromStr;

#[derive(Default)]
pub struct Metadata {
    pub before_plte: Vec<Chunk>,
    pub before_idat: Vec<Chunk>,
    pub after_idat: Vec<Chunk>,
    pub background: Option<Pixel>,
    pub has_profile: bool,
}

impl Metadata {
    pub fn read(values: &[Meta], scale: &Scale) -> Result<Self> {
        let mut meta = Self::default();
        for value in values {
            if value.kind() == "bKGD" {
                meta.background = Some(background(value, scale)?);
                continue;
            }
            let chunk = chunk(value)?;
            meta.has_profile |= chunk.is(b"iCCP");
            let place = match &chunk.kind {
                b"cICP" if Bug::CicpAfterPlte.on() => &mut meta.before_idat,
                b"iCCP" if Bug::ProfileAfterPlte.on() => &mut meta.before_idat,
                b"eXIf" if Bug::ExifAfterIdat.on() => &mut meta.after_idat,
                b"gAMA" | b"cHRM" | b"sRGB" | b"iCCP" | b"cICP" | b"mDCV" | b"cLLI" => &mut meta.before_plte,
                _ if Liberty::TextLast.on() && chunk.may_come_last() => &mut meta.after_idat,
                _ => &mut meta.before_idat,
            };
            place.push(chunk);
        }
        meta.before_plte.extend(Bug::SrgbAlways.on().then(|| Chunk::new(b"sRGB", [0])));
        if Liberty::ChrmAlone.on() && chunk::find(&meta.before_plte, b"cHRM").is_none() {
            let of_srgb = [31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000];
            meta.before_plte.push(Chunk::new(b"cHRM", longs(&of_srgb)));
        }
        Ok(meta)
    }
}

/// The numbers under each key in turn.
fn numbers<T: FromStr + Clone>(value: &Meta, keys: &[&str]) -> Result<Vec<T>> {
    let lists: Option<Vec<_>> = keys.iter().map(|key| value.get_list(key)).collect();
    Ok(lists.ok_or("a number is missing or out of range")?.concat())
}

fn background(value: &Meta, scale: &Scale) -> Result<Pixel> {
    let values: Vec<u16> = numbers(value, &["value"])?;
    let sample = |channel: usize| {
        let value = values[channel % values.len()];
        if Bug::BkgdUnscaled.on() { widen(value, scale.depth) } else { scale.colour(value, 0) }
    };
    Ok([sample(0), sample(1), sample(2), OPAQUE])
}

fn chunk(value: &Meta) -> Result<Chunk> {
    let bytes = |keys: &[&str]| numbers::<u8>(value, keys);
    let shorts = |keys: &[&str]| numbers(value, keys).map(chunk::shorts);
    let words = |keys: &[&str]| numbers(value, keys).map(|numbers| longs(&numbers));
    let string = |key| value.get_string(key).unwrap_or_default();
    let parts = match value.kind() {
        "text" => return text::chunk(value),
        "gAMA" if Bug::GammaInverted.on() => vec![longs(&[(1e10 / numbers::<f64>(value, &["gamma"])?[0]) as u32])],
        "gAMA" => vec![words(&["gamma"])?],
        "cHRM" => vec![words(&["white", "red", "green", "blue"])?],
        "sRGB" => vec![bytes(&["intent"])?],
        "cICP" => vec![bytes(&["primaries", "transfer", "matrix", "full-range"])?],
        "mDCV" if Bug::MdcvWhiteFirst.on() => {
            vec![shorts(&["white", "red", "green", "blue"])?, words(&["max", "min"])?]
        }
        "mDCV" => vec![shorts(&["red", "green", "blue", "white"])?, words(&["max", "min"])?],
        "cLLI" => vec![words(&["max-cll", "max-fall"])?],
        "pHYs" if Bug::DensitiesSwapped.on() => vec![words(&["y", "x"])?, bytes(&["unit"])?],
        "pHYs" => vec![words(&["x", "y"])?, bytes(&["unit"])?],
        "eXIf" => vec![value.get_bytes().into()],
        "tIME" => {
            let month = bytes(&["month"])?[0] - u8::from(Bug::MonthFromZero.on());
            vec![shorts(&["year"])?, vec![month], bytes(&["day", "hour", "minute", "second"])?]
        }
        "sCAL" => vec![bytes(&["unit"])?, string("width").into(), vec![0], string("height").into()],
        "oFFs" => {
            let offsets = numbers::<i32>(value, &["x", "y"])?.into_iter();
            let offsets = offsets.map(|v| if Bug::OffsLosesSign.on() { v.wrapping_abs() } else { v });
            vec![offsets.flat_map(i32::to_be_bytes).collect(), bytes(&["unit"])?]
        }
        "iCCP" => {
            let name = if Liberty::RenameProfile.on() { "ICC".into() } else { string("name") };
            let most = if Bug::ProfileCutAt64K.on() { 65535 } else { usize::MAX };
            vec![
                text::name(&name)?,
                vec![0, 0],
                zlib::compress(&value.get_bytes()[..value.get_bytes().len().min(most)]),
            ]
        }
        "sPLT" => {
            let name = string("name");
            let name = if Bug::SpltNameUtf8.on() { name.into() } else { text::name(&name)? };
            vec![name, vec![0], bytes(&["depth"])?, value.get_bytes().into()]
        }
        other => return Err(format!("cannot write {other}").into()),
    };
    Ok(Chunk::new(value.kind().as_bytes().try_into()?, parts.concat()))
}
