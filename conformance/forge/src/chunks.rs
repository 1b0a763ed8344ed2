//! Ancillary chunks from their fields, legal or not, each with the metadata that it stands for.

use super::{Chunk, Feature, Features, Format, Kind, deflate::compress};
use pngcert_protocol::Meta;
use pngcert_support::text::hex;

fn be16(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

pub fn be32(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

fn latin1(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| char::from(byte)).collect()
}

/// A chunk of numbers. Each field is a metadata key, the bytes in one number, and the numbers.
fn numbers(kind: &Kind, fields: &[(&str, usize, &[i64])]) -> Chunk {
    let mut data = Vec::new();
    let mut meta = Meta::new(&latin1(kind));
    for &(key, size, values) in fields {
        for value in values {
            data.extend_from_slice(&value.to_be_bytes()[8 - size..]);
        }
        meta = meta.numbers(key, values);
    }
    Chunk::new(kind, data).means(meta)
}

/// A chunk of some fields, and then `content` as a zlib stream.
fn compressed(kind: &Kind, fields: &[u8], content: &[u8]) -> Chunk {
    let stream = compress(content);
    Chunk::new(kind, [fields, &stream].concat()).featuring(stream.features | [Feature::CompressedChunk].into())
}

/// Values as tRNS and bKGD store them.
pub fn samples(format: Format, values: &[u16]) -> Vec<u8> {
    if format.is_indexed() { values.iter().map(|&value| value as u8).collect() } else { be16(values) }
}

pub fn plte(entries: usize) -> Chunk {
    Chunk::new(b"PLTE", (0..3 * entries).map(|index| (index * 89 + 7) as u8).collect::<Vec<_>>())
}

pub const SRGB_POINTS: [i64; 8] = [31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000];

pub fn chrm(xy: [i64; 8]) -> Chunk {
    numbers(b"cHRM", &[("white", 4, &xy[..2]), ("red", 4, &xy[2..4]), ("green", 4, &xy[4..6]), ("blue", 4, &xy[6..])])
}

pub fn gama(gamma: i64) -> Chunk {
    numbers(b"gAMA", &[("gamma", 4, &[gamma])])
}

pub fn iccp(name: &[u8], profile: &[u8]) -> Chunk {
    compressed(b"iCCP", &[name, &[0, 0]].concat(), profile)
        .means(Meta::new("iCCP").string("name", &latin1(name)).bytes(profile))
}

pub fn sbit(bits: &[i64]) -> Chunk {
    numbers(b"sBIT", &[("bits", 1, bits)])
}

pub fn srgb(intent: i64) -> Chunk {
    numbers(b"sRGB", &[("intent", 1, &[intent])])
}

pub fn cicp([primaries, transfer, matrix, range]: [i64; 4]) -> Chunk {
    numbers(
        b"cICP",
        &[
            ("primaries", 1, &[primaries]),
            ("transfer", 1, &[transfer]),
            ("matrix", 1, &[matrix]),
            ("full-range", 1, &[range]),
        ],
    )
}

/// BT.2020's primaries and D65, divided by 0.00002.
pub const WIDE_POINTS: [i64; 8] = [35400, 14600, 8500, 39850, 6550, 2300, 15635, 16450];

pub fn mdcv(xy: [i64; 8], max: i64, min: i64) -> Chunk {
    let points = [("red", 2, &xy[..2]), ("green", 2, &xy[2..4]), ("blue", 2, &xy[4..6]), ("white", 2, &xy[6..])];
    numbers(b"mDCV", &[&points[..], &[("max", 4, &[max]), ("min", 4, &[min])]].concat())
}

pub fn clli(content: i64, average: i64) -> Chunk {
    numbers(b"cLLI", &[("max-cll", 4, &[content]), ("max-fall", 4, &[average])])
}

fn text_meta(keyword: &[u8], text: &[u8]) -> Meta {
    Meta::new("text").string("keyword", &latin1(keyword)).bytes(text)
}

fn text_features(keyword: &[u8], text: &[u8]) -> Features {
    let mut features = Features::default();
    features.add_if(!keyword.is_ascii() || !text.is_ascii(), Feature::NonAsciiText);
    features.add_if(text.is_empty(), Feature::EmptyText);
    features
}

pub fn text(keyword: &[u8], text: &[u8]) -> Chunk {
    Chunk::new(b"tEXt", [keyword, &[0], text].concat())
        .means(text_meta(keyword, latin1(text).as_bytes()))
        .featuring(text_features(keyword, text))
}

pub fn ztxt(keyword: &[u8], text: &[u8]) -> Chunk {
    compressed(b"zTXt", &[keyword, &[0, 0]].concat(), text)
        .means(text_meta(keyword, latin1(text).as_bytes()))
        .featuring(text_features(keyword, text))
}

/// The text is compressed if the flag is 1.
pub fn itxt(keyword: &[u8], flag: u8, language: &str, translated: &[u8], text: &[u8]) -> Chunk {
    let fields = [keyword, &[0, flag, 0], language.as_bytes(), &[0], translated, &[0]].concat();
    let chunk =
        if flag == 1 { compressed(b"iTXt", &fields, text) } else { Chunk::new(b"iTXt", [&fields, text].concat()) };
    let meta = text_meta(keyword, text).string("language", language).value("translated", hex(translated));
    chunk.means(meta).featuring(text_features(keyword, text))
}

/// Bits above the depth are stored, and left out of the meaning.
pub fn bkgd(format: Format, values: &[u16]) -> Chunk {
    let masked: Vec<_> =
        values.iter().map(|value| if format.is_indexed() { *value } else { value & format.max() }).collect();
    Chunk::new(b"bKGD", samples(format, values)).means(Meta::new("bKGD").numbers("value", &masked))
}

pub fn hist(frequencies: &[i64]) -> Chunk {
    numbers(b"hIST", &[("frequencies", 2, frequencies)])
}

pub fn phys(x: i64, y: i64, unit: i64) -> Chunk {
    numbers(b"pHYs", &[("x", 4, &[x]), ("y", 4, &[y]), ("unit", 1, &[unit])])
}

/// An entry for each frequency. Any depth but 16 gets 8-bit samples.
pub fn splt(name: &[u8], depth: u8, frequencies: &[u16]) -> Chunk {
    let size = if depth == 16 { 8 } else { 4 };
    let mut entries = Vec::new();
    for (index, frequency) in frequencies.iter().enumerate() {
        entries.extend((0..size).map(|byte| (index * 31 + byte * 53 + 5) as u8));
        entries.extend(frequency.to_be_bytes());
    }
    let meta = Meta::new("sPLT").string("name", &latin1(name)).value("depth", depth).bytes(&entries);
    Chunk::new(b"sPLT", [name, &[0, depth], &entries].concat()).means(meta)
}

/// A TIFF header and one directory, which says that the image is upright.
pub fn exif(big_endian: bool) -> Chunk {
    let data: &[u8] = match big_endian {
        true => b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x01\0\0\0\0\0\0",
        false => b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x01\0\0\0\0\0\0\0",
    };
    Chunk::new(b"eXIf", data).means(Meta::new("eXIf").bytes(data))
}

pub fn time([year, month, day, hour, minute, second]: [i64; 6]) -> Chunk {
    let date = [("year", 2, &[year][..]), ("month", 1, &[month]), ("day", 1, &[day])];
    numbers(b"tIME", &[date, [("hour", 1, &[hour]), ("minute", 1, &[minute]), ("second", 1, &[second])]].concat())
}

pub fn offs(x: i64, y: i64, unit: i64) -> Chunk {
    numbers(b"oFFs", &[("x", 4, &[x]), ("y", 4, &[y]), ("unit", 1, &[unit])])
}

pub fn pcal(name: &[u8], [x0, x1]: [i32; 2], equation: u8, unit: &[u8], parameters: &[&str]) -> Chunk {
    let mut strings = unit.to_vec();
    for parameter in parameters {
        strings.push(0);
        strings.extend(parameter.as_bytes());
    }
    let data = [name, &[0], &be32(&[x0 as u32, x1 as u32]), &[equation, parameters.len() as u8], &strings].concat();
    let meta =
        Meta::new("pCAL").string("name", &latin1(name)).value("x0", x0).value("x1", x1).value("equation", equation);
    let parameters: Vec<_> = parameters.iter().map(|parameter| hex(parameter.as_bytes())).collect();
    Chunk::new(b"pCAL", data).means(meta.string("unit", &latin1(unit)).numbers("parameters", &parameters))
}

pub fn scal(unit: u8, width: &str, height: &str) -> Chunk {
    let meta = Meta::new("sCAL").value("unit", unit).string("width", width).string("height", height);
    Chunk::new(b"sCAL", [&[unit], width.as_bytes(), &[0], height.as_bytes()].concat()).means(meta)
}

pub fn ster(mode: i64) -> Chunk {
    numbers(b"sTER", &[("mode", 1, &[mode])])
}

pub fn gifg() -> Chunk {
    Chunk::new(b"gIFg", [1, 0, 1, 44])
}

pub fn gifx(identifier: &[u8; 8], data: &[u8]) -> Chunk {
    Chunk::new(b"gIFx", [identifier, &b"1.0"[..], data].concat())
}

pub fn gift(grid: [u32; 4], text: &[u8]) -> Chunk {
    Chunk::new(b"gIFt", [&be32(&grid)[..], &[8, 16, 255, 254, 253, 1, 2, 3], text].concat())
}
