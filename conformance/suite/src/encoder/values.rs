//! The chunk that holds a value which an encoder is given.

use super::carriers::needs_itxt;
use pngcert_codec::chunks::*;
use pngcert_protocol::{Kind, Meta};
use std::str::FromStr;

/// #12Text-chunk-processing: shorter text is best left as it is.
const COMPRESSED_FROM: usize = 1024;

/// `None` if a field is missing, or if the chunk depends on the image's format.
pub fn to_chunk(meta: &Meta) -> Option<Chunk> {
    let byte = |key| meta.get_number::<u8>(key);
    let long = |key| meta.get_number::<u32>(key);
    Some(match meta.kind {
        Kind::Text => text(meta)?,
        Kind::Gama => Gamma { value: long("gamma")? }.into(),
        Kind::Chrm => {
            let [white, red, green, blue] = points(meta)?;
            Chromaticities { white, red, green, blue }.into()
        }
        Kind::Srgb => Srgb { intent: byte("intent")? }.into(),
        Kind::Iccp => Profile { name: meta.get_string("name")?, data: meta.get_bytes().into() }.into(),
        Kind::Cicp => {
            let full_range = byte("full-range")? == 1;
            CodePoints { primaries: byte("primaries")?, transfer: byte("transfer")?, full_range }.into()
        }
        Kind::Mdcv => {
            let [white, red, green, blue] = points(meta)?;
            MasteringDisplay { red, green, blue, white, max_luminance: long("max")?, min_luminance: long("min")? }
                .into()
        }
        Kind::Clli => LightLevel { max_content: long("max-cll")?, max_frame_average: long("max-fall")? }.into(),
        Kind::Phys => PixelDensity { x: long("x")?, y: long("y")?, unit: byte("unit")? }.into(),
        Kind::Splt => suggested_palette(meta)?.into(),
        Kind::Exif => Exif { data: meta.get_bytes().into() }.into(),
        Kind::Time => Time {
            year: meta.get_number("year")?,
            month: byte("month")?,
            day: byte("day")?,
            hour: byte("hour")?,
            minute: byte("minute")?,
            second: byte("second")?,
        }
        .into(),
        Kind::Offs => Offset { x: meta.get_number("x")?, y: meta.get_number("y")?, unit: byte("unit")? }.into(),
        Kind::Scal => {
            Scale { unit: byte("unit")?, width: meta.get_string("width")?, height: meta.get_string("height")? }.into()
        }
        _ => return None,
    })
}

/// White, red, green and blue.
fn points<T: FromStr>(meta: &Meta) -> Option<[[T; 2]; 4]> {
    let point = |key| meta.get_list(key)?.try_into().ok();
    Some([point("white")?, point("red")?, point("green")?, point("blue")?])
}

fn text(meta: &Meta) -> Option<Chunk> {
    let keyword = meta.get_string("keyword")?;
    let text = String::from_utf8(meta.get_bytes().to_vec()).ok()?;
    let compressed = text.len() >= COMPRESSED_FROM;
    Some(if needs_itxt(meta) {
        let language = meta.get_string("language").unwrap_or_default();
        let translated_keyword = meta.get_string("translated").unwrap_or_default();
        InternationalText { keyword, compressed, language, translated_keyword, text }.into()
    } else if compressed {
        CompressedText { keyword, text }.into()
    } else {
        Text { keyword, text }.into()
    })
}

fn suggested_palette(meta: &Meta) -> Option<SuggestedPalette> {
    let depth = meta.get_number("depth")?;
    let sample_size = if depth == 16 { 2 } else { 1 };
    let number = |bytes: &[u8]| bytes.iter().fold(0, |number, &byte| number << 8 | u16::from(byte));
    let entries = meta.get_bytes().chunks_exact(4 * sample_size + 2).map(|entry| SuggestedEntry {
        rgba: std::array::from_fn(|channel| number(&entry[channel * sample_size..][..sample_size])),
        frequency: number(&entry[4 * sample_size..]),
    });
    Some(SuggestedPalette { name: meta.get_string("name")?, depth, entries: entries.collect() })
}
