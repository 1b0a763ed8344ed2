//! The value of each chunk, and the bytes that it stands for.

use pngcert_codec::{ChunkType, chunks::*};
use std::{
    fmt::{Debug, Display},
    hash::Hash,
};

implements! {
    AnimationControl, Blend, Chromaticities, CodePoints, ColourType, Dispose, FrameControl, Gamma, GifControl,
    Header, LightLevel, MasteringDisplay, Offset, PixelDensity, Srgb, Stereo, SuggestedEntry, Time => [Copy, Debug,
    Eq]
}
implements! {
    Background, Calibration, Chunk, CompressedText, Exif, Fractal, GifApplication, GifText, Histogram,
    InternationalText, Palette, Profile, Scale, SignificantBits, SuggestedPalette, Text, Transparency => [Clone,
    Debug, Eq]
}
implements!(ChunkType => [Copy, Debug, Display, Ord, Hash]);

fields!(AnimationControl { frames: u32, plays: u32 });
fields!(Chromaticities { white: [u32; 2], red: [u32; 2], green: [u32; 2], blue: [u32; 2] });
fields!(CodePoints { primaries: u8, transfer: u8, full_range: bool });
fields!(LightLevel { max_content: u32, max_frame_average: u32 });
fields!(Exif { data: Vec<u8> });
fields!(Calibration { name: String, x0: i32, x1: i32, equation: u8, unit: String, parameters: Vec<String> });
fields!(Fractal { data: Vec<u8> });
fields!(GifApplication { identifier: [u8; 8], code: [u8; 3], data: Vec<u8> });
fields!(GifControl { disposal: u8, user_input: u8, delay: u16 });
fields!(GifText { position: [i32; 2], size: [u32; 2], cell: [u8; 2], foreground: [u8; 3], background: [u8; 3], text: Vec<u8> });
fields!(Offset { x: i32, y: i32, unit: u8 });
fields!(Scale { unit: u8, width: String, height: String });
fields!(Stereo { mode: u8 });
fields!(FrameControl {
    sequence: u32,
    width: u32,
    height: u32,
    x: u32,
    y: u32,
    delay: [u16; 2],
    dispose: Dispose,
    blend: Blend
});
fields!(Gamma { value: u32 });
fields!(Histogram { frequencies: Vec<u16> });
fields!(Profile { name: String, data: Vec<u8> });
fields!(Header { width: u32, height: u32, bit_depth: u8, colour_type: ColourType, interlaced: bool });
fields!(MasteringDisplay {
    red: [u16; 2],
    green: [u16; 2],
    blue: [u16; 2],
    white: [u16; 2],
    max_luminance: u32,
    min_luminance: u32
});
fields!(PixelDensity { x: u32, y: u32, unit: u8 });
fields!(Palette { entries: Vec<[u8; 3]> });
fields!(SignificantBits { bits: Vec<u8> });
fields!(SuggestedEntry { rgba: [u16; 4], frequency: u16 });
fields!(SuggestedPalette { name: String, depth: u8, entries: Vec<SuggestedEntry> });
fields!(Srgb { intent: u8 });
fields!(CompressedText { keyword: String, text: String });
fields!(InternationalText {
    keyword: String,
    compressed: bool,
    language: String,
    translated_keyword: String,
    text: String
});
fields!(Text { keyword: String, text: String });
fields!(Time { year: u16, month: u8, day: u8, hour: u8, minute: u8, second: u8 });

const _: fn([u8; 4]) -> ChunkType = ChunkType;
const _: fn(&Chunk) -> ChunkType = Chunk::chunk_type;
const _: fn(&Chunk) -> Option<Vec<u8>> = Chunk::to_bytes;
const _: &[ColourType] = ColourType::ALL;
const _: fn(ColourType) -> usize = ColourType::channels;
const _: fn(ColourType) -> &'static [u8] = ColourType::depths;

// A program may match these two without a wildcard.
const _: fn(Background) -> Result<u8, Vec<u16>> = |background| match background {
    Background::Index(index) => Ok(index),
    Background::Colour(samples) => Err(samples),
};
const _: fn(Transparency) -> Result<Vec<u8>, Vec<u16>> = |transparency| match transparency {
    Transparency::Palette(alphas) => Ok(alphas),
    Transparency::Colour(samples) => Err(samples),
};

/// `stored` is the chunk's type, then its data as far as the specification settles it.
#[track_caller]
fn stores<T: Clone + Into<Chunk>>(variant: fn(T) -> Chunk, value: T, stored: &[u8]) {
    let chunk = variant(value.clone());
    assert_eq!(chunk, value.into());
    let written = [&chunk.chunk_type().0[..], &chunk.to_bytes().unwrap()].concat();
    assert!(written.starts_with(stored), "{}", written.escape_ascii());
}

#[test]
fn colour_types_and_frame_operations_keep_their_numbers() {
    use ColourType::*;
    let types = [Grey, Rgb, Indexed, GreyAlpha, Rgba];
    assert!(ColourType::ALL.starts_with(&types));
    assert_eq!(types.map(|colour| colour as u8), [0, 2, 3, 4, 6]);
    assert_eq!(types.map(ColourType::channels), [1, 3, 1, 2, 4]);
    assert_eq!(Indexed.depths(), [1, 2, 4, 8]);
    assert_eq!([Dispose::None, Dispose::Background, Dispose::Previous].map(|dispose| dispose as u8), [0, 1, 2]);
    assert_eq!([Blend::Source, Blend::Over].map(|blend| blend as u8), [0, 1]);
    assert_eq!(ChunkType(*b"tEXt").to_string(), "tEXt");
}

#[test]
fn image_and_colour_chunks_keep_their_bytes() {
    let header = Header { width: 1, height: 2, bit_depth: 8, colour_type: ColourType::Rgb, interlaced: true };
    stores(Chunk::Header, header, b"IHDR\0\0\0\x01\0\0\0\x02\x08\x02\0\0\x01");
    stores(Chunk::Palette, Palette { entries: vec![*b"rgb"] }, b"PLTErgb");
    stores(Chunk::Transparency, Transparency::Colour(vec![1]), b"tRNS\0\x01");
    let points = Chromaticities { white: [1, 2], red: [3, 4], green: [5, 6], blue: [7, 8] };
    stores(Chunk::Chromaticities, points, b"cHRM\0\0\0\x01\0\0\0\x02\0\0\0\x03");
    stores(Chunk::Gamma, Gamma { value: 1 }, b"gAMA\0\0\0\x01");
    stores(Chunk::Profile, Profile { name: "n".into(), data: vec![1] }, b"iCCPn\0\0");
    stores(Chunk::SignificantBits, SignificantBits { bits: vec![5] }, b"sBIT\x05");
    stores(Chunk::Srgb, Srgb { intent: 3 }, b"sRGB\x03");
    stores(Chunk::CodePoints, CodePoints { primaries: 1, transfer: 13, full_range: true }, b"cICP\x01\x0d\0\x01");
    let display = MasteringDisplay {
        red: [1, 2],
        green: [3, 4],
        blue: [5, 6],
        white: [7, 8],
        max_luminance: 9,
        min_luminance: 0,
    };
    stores(Chunk::MasteringDisplay, display, b"mDCV\0\x01\0\x02\0\x03\0\x04\0\x05\0\x06\0\x07\0\x08\0\0\0\x09");
    stores(Chunk::LightLevel, LightLevel { max_content: 2, max_frame_average: 1 }, b"cLLI\0\0\0\x02\0\0\0\x01");
}

#[test]
fn the_other_standard_chunks_keep_their_bytes() {
    stores(Chunk::Text, Text { keyword: "k".into(), text: "é".into() }, b"tEXtk\0\xe9");
    stores(Chunk::CompressedText, CompressedText { keyword: "k".into(), text: "t".into() }, b"zTXtk\0\0");
    let text = InternationalText {
        keyword: "k".into(),
        compressed: false,
        language: "fr".into(),
        translated_keyword: "c".into(),
        text: "é".into(),
    };
    stores(Chunk::InternationalText, text, b"iTXtk\0\0\0fr\0c\0\xc3\xa9");
    stores(Chunk::Background, Background::Index(7), b"bKGD\x07");
    stores(Chunk::Histogram, Histogram { frequencies: vec![258] }, b"hIST\x01\x02");
    stores(Chunk::PixelDensity, PixelDensity { x: 2, y: 3, unit: 1 }, b"pHYs\0\0\0\x02\0\0\0\x03\x01");
    let entries = vec![SuggestedEntry { rgba: [1, 2, 3, 4], frequency: 5 }];
    let palette = SuggestedPalette { name: "n".into(), depth: 8, entries };
    stores(Chunk::SuggestedPalette, palette, b"sPLTn\0\x08\x01\x02\x03\x04\0\x05");
    stores(Chunk::Exif, Exif { data: b"MM\0*".into() }, b"eXIfMM\0*");
    let time = Time { year: 2048, month: 1, day: 2, hour: 3, minute: 4, second: 5 };
    stores(Chunk::Time, time, b"tIME\x08\0\x01\x02\x03\x04\x05");
    stores(Chunk::AnimationControl, AnimationControl { frames: 1, plays: 2 }, b"acTL\0\0\0\x01\0\0\0\x02");
    stores(Chunk::FrameControl, crate::writing::CONTROL, b"fcTL\0\0\0\0\0\0\0\x01\0\0\0\x01\0\0\0\x01");
}

#[test]
fn extension_chunks_keep_their_bytes() {
    stores(Chunk::Offset, Offset { x: -1, y: 2, unit: 1 }, b"oFFs\xff\xff\xff\xff\0\0\0\x02\x01");
    let parameters = vec!["1".into(), "2".into()];
    let calibration = Calibration { name: "n".into(), x0: 0, x1: 1, equation: 0, unit: "K".into(), parameters };
    stores(Chunk::Calibration, calibration, b"pCALn\0\0\0\0\0\0\0\0\x01\0\x02K\x001\x002");
    stores(Chunk::Scale, Scale { unit: 1, width: "2".into(), height: "3".into() }, b"sCAL\x012\x003");
    stores(Chunk::Stereo, Stereo { mode: 1 }, b"sTER\x01");
    stores(Chunk::GifControl, GifControl { disposal: 1, user_input: 0, delay: 2 }, b"gIFg\x01\0\0\x02");
    let application = GifApplication { identifier: *b"NETSCAPE", code: *b"2.0", data: vec![1] };
    stores(Chunk::GifApplication, application, b"gIFxNETSCAPE2.0\x01");
    let text =
        GifText { position: [1, 2], size: [3, 4], cell: [5, 6], foreground: [0; 3], background: [9; 3], text: vec![] };
    stores(Chunk::GifText, text, b"gIFt\0\0\0\x01\0\0\0\x02\0\0\0\x03\0\0\0\x04\x05\x06\0\0\0\x09\x09\x09");
    stores(Chunk::Fractal, Fractal { data: vec![1] }, b"fRAc\x01");
}
