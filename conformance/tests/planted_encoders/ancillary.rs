//! The chunks between IHDR and the image data.

use crate::{
    file::{Chunk, longs, shorts},
    format::{Image, full},
    traits::{Fault::*, Liberty::*, Model},
};
use miniz_oxide::deflate::compress_to_vec_zlib;
use pngcert::{Meta, Source};

pub fn chunks(model: Model, source: &Source, image: &Image) -> Vec<Chunk> {
    let values = source.meta.iter().filter(|_| !model.takes(DropsMetadata));
    let (mut late, mut chunks): (Vec<_>, Vec<_>) = values
        .filter_map(|meta| value(model, meta))
        .partition(|(name, _)| *name == b"iCCP" && model.has(ProfileAfterPalette));
    chunks.extend(significant_bits(model, source, image).map(|bits| (b"sBIT", bits)));
    if model.has(SrgbAlways) {
        chunks.push((b"sRGB", vec![0]));
    }
    if model.takes(ChrmAlone) {
        chunks.push((b"cHRM", longs(&[31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000])));
    }
    if model.takes(AddsChunks) {
        chunks.extend([(b"tEXt", b"Software\0Model".to_vec()), (b"moDl", vec![1])]);
    }

    if let Some(palette) = &image.palette {
        chunks.push((b"PLTE", palette.iter().flat_map(|entry| &entry[..3]).map(|&sample| sample as u8).collect()));
        let mut alphas: Vec<_> = palette.iter().map(|entry| entry[3] as u8).take_while(|&alpha| alpha < 255).collect();
        if model.has(TrnsOneShort) {
            alphas.pop();
        }
        chunks.extend((!alphas.is_empty()).then_some((b"tRNS", alphas)));
    } else if let Some(key) = image.key {
        chunks.push((b"tRNS", shorts(&image.colour(key))));
    } else if model.takes(AddsChunks) && !image.is_grey {
        chunks.push((b"PLTE", vec![0, 0, 0, 255, 255, 255]));
    }
    chunks.append(&mut late);
    if let Some(background) = image.background.filter(|_| !model.takes(DropsMetadata)) {
        let data = match image.palette {
            _ if model.has(BackgroundInGivenFormat) => shorts(&background[..if source.channels < 3 { 1 } else { 3 }]),
            Some(_) => vec![image.colour(background)[0] as u8],
            None => shorts(&image.colour(background)),
        };
        chunks.push((b"bKGD", data));
    }
    chunks
}

fn significant_bits(model: Model, source: &Source, image: &Image) -> Option<Vec<u8>> {
    let is_wanted = model.takes(if source.depth().is_some() { WritesSbit } else { SbitForOddRange });
    if !is_wanted || full(image.depth) <= source.max {
        return None;
    }
    let bits = (16 - source.max.leading_zeros()) as u8;
    let stated = match model.fault {
        _ if model.takes(SbitOfStoredDepth) => image.depth,
        Some(SbitOneLong) => bits + 1,
        Some(SbitOneShort) => (bits - 1).max(1),
        _ => bits,
    };
    let channels = if image.palette.is_some() { 3 } else { image.stored([0; 4]).len() };
    Some(vec![stated; if model.has(SbitForGivenChannels) { source.channels } else { channels }])
}

fn latin1(text: &str) -> Option<Vec<u8>> {
    text.chars().map(|character| character.try_into().ok()).collect()
}

fn value(model: Model, meta: &Meta) -> Option<Chunk> {
    let long = |key| meta.get_number::<u32>(key).unwrap();
    let byte = |key| long(key) as u8;
    Some(match meta.kind() {
        "gAMA" if model.has(GammaInverted) => (b"gAMA", longs(&[(1e10 / f64::from(long("gamma"))) as u32])),
        "gAMA" => (b"gAMA", longs(&[long("gamma")])),
        "iCCP" => (b"iCCP", [b"Profile\0\0", &compress_to_vec_zlib(meta.get_bytes(), 1)[..]].concat()),
        "pHYs" => {
            let keys = if model.has(DensitySwapped) { ["y", "x"] } else { ["x", "y"] };
            (b"pHYs", [longs(&keys.map(long)), vec![byte("unit")]].concat())
        }
        "tIME" => {
            let mut fields = ["month", "day", "hour", "minute", "second"].map(byte);
            fields[0] -= u8::from(model.has(MonthFromZero));
            (b"tIME", [&shorts(&[long("year") as u16])[..], &fields].concat())
        }
        "text" => text(model, meta)?,
        _ => return None,
    })
}

fn text(model: Model, meta: &Meta) -> Option<Chunk> {
    let name = meta.get_string("keyword")?;
    let is_fit = (1..80).contains(&name.chars().count())
        && name.split(' ').all(|word| !word.is_empty() && word.chars().all(|c| matches!(c, '!'..='~' | '\u{a1}'..)));
    if !is_fit && !model.takes(TrustsKeywords) {
        return None;
    }
    let keyword = if model.has(Utf8Keyword) { name.into_bytes() } else { latin1(&name)? };
    let mut utf8 = meta.get_bytes();
    if model.has(TextCutAt64Kib) {
        utf8 = &utf8[..utf8.len().min(65535)];
    }
    let [language, translated] = ["language", "translated"].map(|key| meta.get_string(key).unwrap_or_default());
    let narrow = if model.has(Utf8InLatin1Text) { Some(utf8.to_vec()) } else { latin1(&String::from_utf8_lossy(utf8)) };
    Some(match narrow {
        Some(text) if language.is_empty() && !model.takes(AlwaysItxt) => (b"tEXt", [keyword, vec![0], text].concat()),
        _ => {
            let tags = format!("\0\x01\0{}\0{translated}\0", language.to_lowercase());
            (b"iTXt", [keyword, tags.into(), compress_to_vec_zlib(utf8, 1)].concat())
        }
    })
}
