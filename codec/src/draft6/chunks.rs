//! The draft's chunks other than IDAT and EOF: values, checks and bytes.

use crate::{
    ChunkType, Rule,
    chunks::{ChunkData, ColourType, Context, Header, Palette, be16, be32, from_latin1, read_colour, to_latin1},
    datastream::ordering::Place,
    fields::Fields,
    findings::quote,
};

/// The draft's colour types 1 to 4.
const COLOUR_TYPES: [ColourType; 4] = [ColourType::Indexed, ColourType::Grey, ColourType::Rgb, ColourType::Rgba];

/// The value of a chunk of the sixth draft.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Chunk {
    /// HEAD. The draft has no greyscale with alpha.
    Header(Header),
    /// PLTE.
    Palette(Palette),
    /// AGMA: the source device's gamma, times 1000.
    Gamma(u16),
    /// ATNS: a palette index, a grey level, or red, green and blue.
    Transparency(Vec<u16>),
    /// ABGD: a palette index, a grey level, or red, green and blue.
    Background(Vec<u16>),
    /// ACPY, in Latin-1.
    Copyright(String),
    /// ACMT, in Latin-1.
    Comment(String),
    /// APHY.
    PixelDensity {
        /// Pixels per unit, across and down.
        density: [u32; 2],
        /// 0 is unknown, 1 the decimetre and 2 the foot.
        unit: u8,
    },
    /// APRI: the position on a page, in micrometres.
    Position([u32; 2]),
    /// ATME: seconds since 1970.
    Time(u32),
    /// ATMB: a whole file.
    Thumbnail(Vec<u8>),
}

/// The rule against a repeat, and the place, of a chunk that the draft defines.
pub(super) fn placement(kind: ChunkType) -> Option<(Option<Rule>, Place)> {
    use {Place::*, Rule::*};
    Some(match &kind.0 {
        b"HEAD" => (Some(HeadOnce), Anywhere),
        b"PLTE" => (Palette::ONCE, Palette::PLACE),
        b"AGMA" => (Some(AgmaOnce), BeforePalette(AgmaOrder)),
        b"ATNS" => (Some(AtnsOnce), AfterPaletteBeforeData(AtnsOrder)),
        b"ABGD" => (Some(AbgdOnce), AfterPaletteBeforeData(AbgdOrder)),
        b"ACPY" => (Some(AcpyOnce), BeforeData(AcpyOrder)),
        b"ACMT" => (None, BeforeData(AcmtOrder)),
        b"APHY" => (Some(AphyOnce), Anywhere),
        b"APRI" => (Some(ApriOnce), Anywhere),
        b"ATME" => (Some(AtmeOnce), Anywhere),
        b"ATMB" => (Some(AtmbOnce), BeforeData(AtmbOrder)),
        _ => return None,
    })
}

impl Chunk {
    pub(super) fn read(kind: ChunkType, fields: &mut Fields, context: &mut Context) -> Option<Self> {
        match &kind.0 {
            b"HEAD" => read_header(fields).map(Self::Header),
            b"PLTE" => Palette::read(fields, context).map(Self::Palette),
            b"AGMA" => fields.length(2, Rule::AgmaLength).map(|()| Self::Gamma(fields.u16("gamma"))),
            b"ATNS" => {
                let has_alpha = context.header?.colour_type == ColourType::Rgba;
                fields.insist(!has_alpha, Rule::AtnsWithAlpha, || "the image has an alpha channel".into())?;
                read_pixel_value(fields, context, [Rule::AtnsLength, Rule::AtnsValueRange]).map(Self::Transparency)
            }
            b"ABGD" => {
                let rules = match context.header?.colour_type {
                    ColourType::Rgba => [Rule::AbgdWithAlpha; 2],
                    _ => [Rule::AbgdLength, Rule::AbgdValueRange],
                };
                read_pixel_value(fields, context, rules).map(Self::Background)
            }
            b"ACPY" => Some(Self::Copyright(read_text(fields, Rule::AcpyTerminator, Rule::AcpyNewline))),
            b"ACMT" => Some(Self::Comment(read_text(fields, Rule::AcmtTerminator, Rule::AcmtNewline))),
            b"APHY" => {
                fields.length(9, Rule::AphyLength)?;
                let density = ["x density", "y density"].map(|name| fields.u32(name));
                Some(Self::PixelDensity { density, unit: fields.u8_in("unit", 0..=2, Rule::AphyUnit) })
            }
            b"APRI" => {
                fields.length(8, Rule::ApriLength).map(|()| Self::Position(["x", "y"].map(|name| fields.u32(name))))
            }
            b"ATME" => fields.length(4, Rule::AtmeLength).map(|()| Self::Time(fields.u32("seconds"))),
            _ => Some(Self::Thumbnail(fields.rest().to_vec())),
        }
    }

    /// The type, and the data unless a value has no encoding. `header` says how wide a pixel value is.
    pub(super) fn write(&self, header: Header) -> (ChunkType, Option<Vec<u8>>) {
        let pixel_value = |samples: &[u16]| match header.colour_type {
            ColourType::Indexed => samples.iter().map(|&index| u8::try_from(index).ok()).collect(),
            _ => Some(be16(samples)),
        };
        let (kind, data) = match self {
            Self::Header(header) => (b"HEAD", write_header(header)),
            Self::Palette(palette) => (b"PLTE", palette.write()),
            Self::Gamma(gamma) => (b"AGMA", Some(be16(&[*gamma]))),
            Self::Transparency(samples) => (b"ATNS", pixel_value(samples)),
            Self::Background(samples) => (b"ABGD", pixel_value(samples)),
            Self::Copyright(text) => (b"ACPY", to_latin1(text)),
            Self::Comment(text) => (b"ACMT", to_latin1(text)),
            Self::PixelDensity { density, unit } => (b"APHY", Some([be32(density), vec![*unit]].concat())),
            Self::Position(position) => (b"APRI", Some(be32(position))),
            Self::Time(seconds) => (b"ATME", Some(be32(&[*seconds]))),
            Self::Thumbnail(file) => (b"ATMB", Some(file.clone())),
        };
        (ChunkType(*kind), data)
    }
}

fn read_header(fields: &mut Fields) -> Option<Header> {
    fields.length(12, Rule::HeadLength)?;
    let [width, height] = ["width", "height"].map(|name| fields.unsigned(name, 1, Rule::HeadSizeRange));
    let bit_depth = fields.u8("bit depth");
    let depth_at = fields.last;
    let code = fields.u8_in("colour type", 1..=4, Rule::HeadColourType);
    let colour_type = COLOUR_TYPES.get(usize::from(code.wrapping_sub(1))).copied();
    let depths = colour_type.unwrap_or(ColourType::Grey).depths();
    let message = || format!("bit depth is {bit_depth}; allowed: {depths:?}");
    fields.findings.require(depths.contains(&bit_depth), Rule::HeadBitDepth, depth_at, message);
    fields.u8_in("compression type", 0..=0, Rule::HeadCompression);
    let interlaced = fields.u8_in("interlace type", 0..=1, Rule::HeadInterlace) == 1;
    Some(Header { width, height, bit_depth, colour_type: colour_type?, interlaced })
}

fn write_header(header: &Header) -> Option<Vec<u8>> {
    let code = 1 + COLOUR_TYPES.iter().position(|&colour_type| colour_type == header.colour_type)? as u8;
    Some([be32(&[header.width, header.height]), vec![header.bit_depth, code, 0, header.interlaced.into()]].concat())
}

fn read_pixel_value(fields: &mut Fields, context: &Context, [length, range]: [Rule; 2]) -> Option<Vec<u16>> {
    let header = context.header?;
    if header.colour_type != ColourType::Indexed {
        return read_colour(fields, header, [length, range]);
    }
    fields.length(1, length)?;
    Some(vec![fields.u8_in("palette index", 0..=context.last_index(), range).into()])
}

fn read_text(fields: &mut Fields, terminator: Rule, newline: Rule) -> String {
    let text = fields.rest();
    fields.list("text", || quote(text));
    fields.require(!text.ends_with(&[0]), terminator, || "the text ends in a zero byte; it must not".into());
    fields.require(!text.contains(&b'\r'), newline, || {
        "the text has a carriage return; a line feed alone ends a line".into()
    });
    from_latin1(text)
}
