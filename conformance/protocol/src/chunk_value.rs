//! A chunk's value in the words of the protocol.

use super::Meta;
use pngcert_codec::chunks::{Background, Chunk};
use pngcert_support::text::hex;

impl Meta {
    /// `None` for a chunk that has no `meta` line.
    #[doc(hidden)]
    pub fn of_chunk(chunk: &Chunk) -> Option<Meta> {
        let meta = Meta::new(&chunk.chunk_type().to_string());
        let text = |keyword: &str, text: &str| Meta::new("text").string("keyword", keyword).bytes(text.as_bytes());
        Some(match chunk {
            Chunk::Chromaticities(c) => meta
                .numbers("white", &c.white)
                .numbers("red", &c.red)
                .numbers("green", &c.green)
                .numbers("blue", &c.blue),
            Chunk::Gamma(gamma) => meta.value("gamma", gamma.value),
            Chunk::Profile(profile) => meta.string("name", &profile.name).bytes(&profile.data),
            Chunk::SignificantBits(significant) => meta.numbers("bits", &significant.bits),
            Chunk::Srgb(srgb) => meta.value("intent", srgb.intent),
            Chunk::CodePoints(c) => meta
                .value("primaries", c.primaries)
                .value("transfer", c.transfer)
                .value("matrix", 0)
                .value("full-range", u8::from(c.full_range)),
            Chunk::MasteringDisplay(d) => {
                let points = meta
                    .numbers("red", &d.red)
                    .numbers("green", &d.green)
                    .numbers("blue", &d.blue)
                    .numbers("white", &d.white);
                points.value("max", d.max_luminance).value("min", d.min_luminance)
            }
            Chunk::LightLevel(level) => {
                meta.value("max-cll", level.max_content).value("max-fall", level.max_frame_average)
            }
            Chunk::Text(t) => text(&t.keyword, &t.text),
            Chunk::CompressedText(t) => text(&t.keyword, &t.text),
            Chunk::InternationalText(t) => {
                text(&t.keyword, &t.text).string("language", &t.language).string("translated", &t.translated_keyword)
            }
            Chunk::Background(Background::Index(index)) => meta.value("value", index),
            Chunk::Background(Background::Colour(samples)) => meta.numbers("value", samples),
            Chunk::Histogram(histogram) => meta.numbers("frequencies", &histogram.frequencies),
            Chunk::PixelDensity(size) => meta.value("x", size.x).value("y", size.y).value("unit", size.unit),
            Chunk::SuggestedPalette(p) => {
                // The name has a byte a character, and its separator and the depth follow.
                let entries_start = p.name.chars().count() + 2;
                meta.string("name", &p.name).value("depth", p.depth).bytes(&chunk.to_bytes()?[entries_start..])
            }
            Chunk::Exif(exif) => meta.bytes(&exif.data),
            Chunk::Time(t) => {
                let date = meta.value("year", t.year).value("month", t.month).value("day", t.day);
                date.value("hour", t.hour).value("minute", t.minute).value("second", t.second)
            }
            Chunk::Offset(offset) => meta.value("x", offset.x).value("y", offset.y).value("unit", offset.unit),
            Chunk::Scale(scale) => {
                meta.value("unit", scale.unit).string("width", &scale.width).string("height", &scale.height)
            }
            Chunk::Calibration(c) => {
                let parameters: Vec<_> = c.parameters.iter().map(|parameter| hex(parameter.as_bytes())).collect();
                let mapping = meta
                    .value("x0", c.x0)
                    .value("x1", c.x1)
                    .value("equation", c.equation)
                    .numbers("parameters", &parameters);
                mapping.string("name", &c.name).string("unit", &c.unit)
            }
            Chunk::Stereo(stereo) => meta.value("mode", stereo.mode),
            _ => return None,
        })
    }
}
