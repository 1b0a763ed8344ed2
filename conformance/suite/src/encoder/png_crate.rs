//! The `png` crate's encoder with its default settings. It scales nothing, so it is refused what PNG has no format for.

use super::{Encoder, Source, reference::header, values::to_chunk};
use crate::writer::Written;
use png::{
    BitDepth, ColorType, Info, PixelDimensions, ScaledFloat, SourceChromaticities, SrgbRenderingIntent, Unit,
    text_metadata::{ITXtChunk, TEXtChunk, ZTXtChunk},
};
use pngcert_codec::{Samples, chunks::Chunk};
use pngcert_protocol::{Claims, Meta};
use std::error::Error;

const SUPPORTS: &[&str] =
    &["acTL", "gAMA", "cHRM", "sRGB", "iCCP", "pHYs", "eXIf", "tEXt", "zTXt", "iTXt", "meta", "timing"];

pub struct PngCrateEncoder;

impl Encoder for PngCrateEncoder {
    fn claims(&self) -> Claims {
        Claims::new("png 0.18.1", SUPPORTS)
    }

    fn encode(&mut self, source: &Source) -> Written {
        encode(source).map_or_else(Written::error, Written::file)
    }
}

fn encode(source: &Source) -> Result<Vec<u8>, Box<dyn Error>> {
    if source.needs_scaling() {
        return Err("it takes only the formats that PNG has".into());
    }
    let mut info = Info::with_size(source.width, source.height);
    info.color_type = ColorType::from_u8(source.format().colour).ok_or("no such colour type")?;
    info.bit_depth = BitDepth::from_u8(source.format().depth).ok_or("no such depth")?;
    for meta in &source.meta {
        add(&mut info, meta);
    }

    let mut file = Vec::new();
    let mut encoder = png::Encoder::with_info(&mut file, info)?;
    if source.is_animated() {
        encoder.set_animated(source.images.len() as u32, source.timing.as_ref().map_or(0, |timing| timing.plays))?;
    }
    let mut writer = encoder.write_header()?;
    for (index, image) in source.images.iter().enumerate() {
        if let Some(timing) = &source.timing {
            let [numerator, denominator] = timing.delays[index];
            writer.set_frame_delay(numerator, denominator)?;
        }
        let samples = Samples::from_values(header(source), image).ok_or("the samples don't fit")?;
        writer.write_image_data(samples.rows())?;
    }
    writer.finish()?;
    Ok(file)
}

fn add(info: &mut Info, meta: &Meta) {
    let point = |[x, y]: [u32; 2]| (ScaledFloat::from_scaled(x), ScaledFloat::from_scaled(y));
    match to_chunk(meta) {
        Some(Chunk::Gamma(gamma)) => info.source_gamma = Some(ScaledFloat::from_scaled(gamma.value)),
        Some(Chunk::Chromaticities(points)) => {
            let [white, red, green, blue] = [points.white, points.red, points.green, points.blue].map(point);
            info.source_chromaticities = Some(SourceChromaticities { white, red, green, blue });
        }
        Some(Chunk::Srgb(srgb)) => {
            use SrgbRenderingIntent::*;
            let intents = [Perceptual, RelativeColorimetric, Saturation, AbsoluteColorimetric];
            info.srgb = intents.get(usize::from(srgb.intent)).copied();
        }
        Some(Chunk::Profile(profile)) => info.icc_profile = Some(profile.data.into()),
        Some(Chunk::Exif(exif)) => info.exif_metadata = Some(exif.data.into()),
        Some(Chunk::PixelDensity(density)) => {
            let unit = if density.unit == 1 { Unit::Meter } else { Unit::Unspecified };
            info.pixel_dims = Some(PixelDimensions { xppu: density.x, yppu: density.y, unit });
        }
        Some(Chunk::Text(text)) => info.uncompressed_latin1_text.push(TEXtChunk::new(text.keyword, text.text)),
        Some(Chunk::CompressedText(text)) => info.compressed_latin1_text.push(ZTXtChunk::new(text.keyword, text.text)),
        Some(Chunk::InternationalText(text)) => {
            let mut chunk = ITXtChunk::new(text.keyword, text.text);
            chunk.compressed = text.compressed;
            chunk.language_tag = text.language;
            chunk.translated_keyword = text.translated_keyword;
            info.utf8_text.push(chunk);
        }
        _ => {}
    }
}
