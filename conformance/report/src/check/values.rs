//! A chunk as JSON. The names here are promised to users, so they are spelt out and not derived from the codec's types.

use super::text::{Text, latin1};
use pngcert_codec::{
    ChunkRecord, Content, Inflating,
    chunks::{Background, Chunk, Header, SuggestedEntry, Transparency},
    draft6,
};
use pngcert_support::text;
use serde::{Serialize, Serializer, ser::SerializeMap};
use std::{cell::RefCell, fmt, io};

/// An object with these fields, in this order. Nothing is copied, so a long value costs no memory.
macro_rules! object {
    ($serializer:expr, { $($name:literal: $value:expr),* $(,)? }) => {{
        let mut map = $serializer.serialize_map(None)?;
        $(map.serialize_entry($name, &$value)?;)*
        map.end()
    }};
}

pub fn write(record: &ChunkRecord, inflating: &mut Inflating, out: impl io::Write) -> io::Result<()> {
    let chunk = Listed { record, inflating: &RefCell::new(inflating) };
    Ok(chunk.serialize(&mut serde_json::Serializer::with_formatter(out, Inert))?)
}

/// Compact JSON that no terminal acts on.
struct Inert;

impl serde_json::ser::Formatter for Inert {
    fn write_string_fragment<W: io::Write + ?Sized>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        out.write_all(text::inert(fragment).as_bytes())
    }
}

type Shared<'a, 'b> = &'a RefCell<&'b mut Inflating>;

struct Listed<'a, 'b> {
    record: &'a ChunkRecord,
    inflating: Shared<'a, 'b>,
}

impl Serialize for Listed<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ChunkRecord { chunk, offset, length, content, .. } = self.record;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("type", &chunk.to_string())?;
        map.serialize_entry("offset", offset)?;
        map.serialize_entry("length", length)?;
        if content.value.is_some() || content.draft_value.is_some() || content.sequence.is_some() {
            map.serialize_entry("value", &Value { content, inflating: self.inflating })?;
        } else if let Some(data) = &content.data {
            map.serialize_entry("data_hex", &Long::Hex(data))?;
        }
        if let Some(filters) = &content.filters {
            map.serialize_entry("filters", filters)?;
        }
        if content.is_too_large {
            map.serialize_entry("too_large", &true)?;
        }
        map.end()
    }
}

/// A string that is written piece by piece.
enum Long<'a, 'b> {
    Hex(&'a [u8]),
    InflatedHex(&'a [u8], Shared<'a, 'b>),
    Text(Option<Text<'a>>, Shared<'a, 'b>),
}

impl fmt::Display for Long<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut write = |piece: &str| f.write_str(piece).map_err(io::Error::other);
        let written = match self {
            Self::Hex(data) => data.chunks(1 << 16).try_for_each(|piece| write(&text::hex(piece))),
            Self::InflatedHex(stream, inflating) => {
                inflating.borrow_mut().pieces(stream, |piece| write(&text::hex(piece)))
            }
            Self::Text(text, inflating) => {
                text.iter().try_for_each(|text| text.pieces(&mut inflating.borrow_mut(), &mut write))
            }
        };
        written.map_err(|_| fmt::Error)
    }
}

impl Serialize for Long<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

struct Entries<'a>(&'a [SuggestedEntry]);

impl Serialize for Entries<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entry = |entry: &SuggestedEntry| serde_json::json!({ "rgba": entry.rgba, "frequency": entry.frequency });
        serializer.collect_seq(self.0.iter().map(entry))
    }
}

struct Value<'a, 'b> {
    content: &'a Content,
    inflating: Shared<'a, 'b>,
}

impl Serialize for Value<'_, '_> {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        match (&self.content.value, &self.content.draft_value) {
            (Some(value), _) => self.published(value, s),
            (_, Some(value)) => self.draft(value, s),
            _ => object!(s, { "sequence": self.content.sequence }),
        }
    }
}

impl Value<'_, '_> {
    fn published<S: Serializer>(&self, value: &Chunk, s: S) -> Result<S::Ok, S::Error> {
        let text = Long::Text(Text::of(self.content), self.inflating);
        let data = self.content.data.as_deref().unwrap_or_default();
        match value {
            Chunk::Header(v) => header(v, s),
            Chunk::Palette(v) => object!(s, { "entries": v.entries }),
            Chunk::Transparency(Transparency::Palette(alphas)) => object!(s, { "alphas": alphas }),
            Chunk::Transparency(Transparency::Colour(samples)) | Chunk::Background(Background::Colour(samples)) => {
                object!(s, { "samples": samples })
            }
            Chunk::Background(Background::Index(index)) => object!(s, { "index": index }),
            Chunk::Chromaticities(v) => {
                object!(s, { "white": v.white, "red": v.red, "green": v.green, "blue": v.blue })
            }
            Chunk::Gamma(v) => object!(s, { "gamma": v.value }),
            Chunk::Profile(v) => {
                let profile = Long::InflatedHex(self.content.stream().unwrap_or_default(), self.inflating);
                object!(s, { "name": v.name, "profile_hex": profile })
            }
            Chunk::SignificantBits(v) => object!(s, { "bits": v.bits }),
            Chunk::Srgb(v) => object!(s, { "intent": v.intent }),
            Chunk::CodePoints(v) => object!(s, {
                "primaries": v.primaries, "transfer": v.transfer, "matrix": data.get(2), "full_range": v.full_range,
            }),
            Chunk::MasteringDisplay(v) => object!(s, {
                "red": v.red, "green": v.green, "blue": v.blue, "white": v.white,
                "max_luminance": v.max_luminance, "min_luminance": v.min_luminance,
            }),
            Chunk::LightLevel(v) => {
                object!(s, { "max_content": v.max_content, "max_frame_average": v.max_frame_average })
            }
            Chunk::Text(v) => object!(s, { "keyword": v.keyword, "text": text }),
            Chunk::CompressedText(v) => object!(s, { "keyword": v.keyword, "text": text }),
            Chunk::InternationalText(v) => object!(s, {
                "keyword": v.keyword, "compressed": v.compressed, "language": v.language,
                "translated_keyword": v.translated_keyword, "text": text,
            }),
            Chunk::Histogram(v) => object!(s, { "frequencies": v.frequencies }),
            Chunk::PixelDensity(v) => object!(s, { "x": v.x, "y": v.y, "unit": v.unit }),
            Chunk::SuggestedPalette(v) => {
                object!(s, { "name": v.name, "depth": v.depth, "entries": Entries(&v.entries) })
            }
            Chunk::Time(v) => object!(s, {
                "year": v.year, "month": v.month, "day": v.day, "hour": v.hour, "minute": v.minute, "second": v.second,
            }),
            Chunk::AnimationControl(v) => object!(s, { "frames": v.frames, "plays": v.plays }),
            Chunk::FrameControl(v) => object!(s, {
                "sequence": v.sequence, "width": v.width, "height": v.height, "x": v.x, "y": v.y,
                "delay": v.delay, "dispose": v.dispose as u8, "blend": v.blend as u8,
            }),
            Chunk::Offset(v) => object!(s, { "x": v.x, "y": v.y, "unit": v.unit }),
            Chunk::Calibration(v) => object!(s, {
                "name": v.name, "x0": v.x0, "x1": v.x1, "equation": v.equation, "unit": v.unit, "parameters": v.parameters,
            }),
            Chunk::Scale(v) => object!(s, { "unit": v.unit, "width": v.width, "height": v.height }),
            Chunk::Stereo(v) => object!(s, { "mode": v.mode }),
            Chunk::GifControl(v) => {
                object!(s, { "disposal": v.disposal, "user_input": v.user_input, "delay": v.delay })
            }
            Chunk::GifApplication(v) => object!(s, {
                "identifier": latin1(&v.identifier), "code": v.code, "data_hex": Long::Hex(&v.data),
            }),
            Chunk::GifText(v) => object!(s, {
                "position": v.position, "size": v.size, "cell": v.cell,
                "foreground": v.foreground, "background": v.background, "text": latin1(&v.text),
            }),
            // eXIf and fRAc have no fields of PNG's.
            _ => object!(s, { "data_hex": Long::Hex(data) }),
        }
    }

    fn draft<S: Serializer>(&self, value: &draft6::Chunk, s: S) -> Result<S::Ok, S::Error> {
        use draft6::Chunk::*;
        match value {
            Header(v) => header(v, s),
            Palette(v) => object!(s, { "entries": v.entries }),
            Gamma(gamma) => object!(s, { "gamma": gamma }),
            Transparency(samples) | Background(samples) => object!(s, { "samples": samples }),
            Copyright(text) | Comment(text) => object!(s, { "text": text }),
            PixelDensity { density: [x, y], unit } => object!(s, { "x": x, "y": y, "unit": unit }),
            Position([x, y]) => object!(s, { "x": x, "y": y }),
            Time(seconds) => object!(s, { "seconds": seconds }),
            _ => object!(s, { "data_hex": Long::Hex(self.content.data.as_deref().unwrap_or_default()) }),
        }
    }
}

fn header<S: Serializer>(v: &Header, s: S) -> Result<S::Ok, S::Error> {
    object!(s, {
        "width": v.width, "height": v.height, "bit_depth": v.bit_depth,
        "colour_type": v.colour_type as u8, "interlaced": v.interlaced,
    })
}
