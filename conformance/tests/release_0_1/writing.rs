//! Images, and the two encoders.

use pngcert_codec::{
    Canvas, ChunkType, Edition, EncodeError, Encoder, FilterType, Finding, Frame, Image, Reader, Rule,
    chunks::{AnimationControl, Blend, Chunk, ColourType, Dispose, FrameControl, Header, Palette, Srgb, Text},
    draft6,
};
use std::{error::Error, fmt::Debug};

implements!(Image, Frame, draft6::Chunk => [Clone, Debug, Eq]);
implements!(FilterType => [Copy, Debug, Eq]);
implements!(Encoder => [Clone, Debug]);
implements!(EncodeError => [Error]);
implements!(Canvas => []);
fields!(Frame { control: FrameControl, image: Image, .. });

const _: fn(u32, u32, u8, Vec<u8>) -> Option<Image> = Image::new;
const _: [fn(&Image) -> u32; 2] = [Image::width, Image::height];
const _: fn(&Image) -> u8 = Image::depth;
const _: fn(&Image) -> &[u8] = Image::bytes;
const _: fn(&Image) -> String = Image::pam_header;
const _: fn(&Image) -> Vec<u8> = Image::to_png;
const _: fn(&Image) -> Canvas = Canvas::new;
const _: for<'a> fn(&'a mut Canvas, &Frame) -> Option<&'a Image> = Canvas::draw;
const _: fn(Header) -> Encoder = Encoder::new;
const _: fn(Encoder, FilterType) -> Encoder = Encoder::filter;
const _: fn(Encoder, Chunk) -> Encoder = Encoder::chunk;
const _: fn(Encoder, FrameControl, &[u8]) -> Encoder = Encoder::frame;
const _: fn(&Encoder, &[u8]) -> Result<Vec<u8>, EncodeError> = Encoder::encode;
const _: fn(Header, &[draft6::Chunk], &[u16]) -> Result<Vec<u8>, EncodeError> = draft6::encode;
const _: fn(ChunkType) -> EncodeError = EncodeError::Unencodable;
const _: fn(Finding) -> EncodeError = EncodeError::Invalid;

const _: fn(Header) -> draft6::Chunk = draft6::Chunk::Header;
const _: fn(Palette) -> draft6::Chunk = draft6::Chunk::Palette;
const _: fn(u16) -> draft6::Chunk = draft6::Chunk::Gamma;
const _: [fn(Vec<u16>) -> draft6::Chunk; 2] = [draft6::Chunk::Transparency, draft6::Chunk::Background];
const _: [fn(String) -> draft6::Chunk; 2] = [draft6::Chunk::Copyright, draft6::Chunk::Comment];
const _: fn([u32; 2], u8) -> draft6::Chunk = |density, unit| draft6::Chunk::PixelDensity { density, unit };
const _: fn([u32; 2]) -> draft6::Chunk = draft6::Chunk::Position;
const _: fn(u32) -> draft6::Chunk = draft6::Chunk::Time;
const _: fn(Vec<u8>) -> draft6::Chunk = draft6::Chunk::Thumbnail;

pub const HEADER: Header =
    Header { width: 2, height: 1, bit_depth: 8, colour_type: ColourType::Grey, interlaced: false };
/// A frame over the second pixel.
pub const CONTROL: FrameControl = FrameControl {
    sequence: 0,
    width: 1,
    height: 1,
    x: 1,
    y: 0,
    delay: [1, 10],
    dispose: Dispose::None,
    blend: Blend::Source,
};

#[test]
fn an_image_gives_its_pixels() {
    fn listed(pixels: impl ExactSizeIterator<Item = [u16; 4]> + Send + Sync) -> Vec<[u16; 4]> {
        pixels.collect()
    }
    let image: pngcert::Image = Image::new(1, 1, 16, vec![1, 0, 0, 2, 0, 3, 0, 4]).unwrap();
    assert_eq!((image.width(), image.height(), image.depth()), (1, 1, 16));
    assert_eq!(listed(image.pixels()), [[256, 2, 3, 4]]);
    assert!(image.pam_header().contains("MAXVAL 65535"));
    assert_eq!(Reader::new(Edition::Third).decode(&image.to_png()[..]).unwrap().image, Some(image));
    assert_eq!(Image::new(1, 1, 8, vec![0]), None);
}

#[test]
fn each_filter_keeps_its_number_and_the_pixels() {
    let filters: [FilterType; 5] = FilterType::ALL;
    for filter in filters {
        // A program may match this without a wildcard.
        let number = match filter {
            FilterType::None => 0,
            FilterType::Sub => 1,
            FilterType::Up => 2,
            FilterType::Average => 3,
            FilterType::Paeth => 4,
        };
        assert_eq!(filter as u8, number);
        let file = Encoder::new(HEADER).filter(filter).encode(&[10, 20]).unwrap();
        let image = Reader::new(Edition::Third).decode(&file[..]).unwrap().image.unwrap();
        assert_eq!(image.bytes(), [10, 10, 10, 255, 20, 20, 20, 255]);
    }
}

#[test]
fn an_animation_is_written_read_and_composed() {
    let encoder = Encoder::new(HEADER).chunk(AnimationControl { frames: 1, plays: 0 }).frame(CONTROL, &[30]);
    let decoded = Reader::new(Edition::Third).read(&encoder.encode(&[10, 20]).unwrap()[..]).unwrap();
    assert_eq!(decoded.frames[0].control, CONTROL);
    let mut canvas = Canvas::new(&decoded.image.unwrap());
    assert_eq!(canvas.draw(&decoded.frames[0]).unwrap().bytes(), [0, 0, 0, 0, 30, 30, 30, 255]);
}

#[test]
fn the_encoder_says_why_it_refuses() {
    assert!(matches!(Encoder::new(HEADER).encode(&[0]), Err(EncodeError::Samples)));
    let written = Encoder::new(HEADER).chunk(Text { keyword: "\u{3b1}".into(), text: String::new() }).encode(&[0, 0]);
    assert!(matches!(written, Err(EncodeError::Unencodable(ChunkType(kind))) if &kind == b"tEXt"));
    let written = Encoder::new(HEADER).chunk(Srgb { intent: 4 }).encode(&[0, 0]);
    assert!(matches!(written, Err(EncodeError::Invalid(finding)) if finding.rule == Rule::SrgbIntent));
}

#[test]
fn the_sixth_draft_is_written_and_read() {
    let comment = draft6::Chunk::Comment("old".into());
    let file = draft6::encode(HEADER, std::slice::from_ref(&comment), &[10, 20]).unwrap();
    let decoded = Reader::new(Edition::Draft6).read(&file[..]).unwrap();
    assert_eq!(decoded.image.unwrap().bytes(), [10, 10, 10, 255, 20, 20, 20, 255]);
    assert!(decoded.draft_chunks.starts_with(&[draft6::Chunk::Header(HEADER), comment]));
}
