//! The codec's writers, against the forge's bytes and the `png` crate. Random round trips are in `fuzz/checks`.

use pngcert::{Decoder, Request};
use pngcert_codec::{
    Canvas, Edition, EncodeError, Encoder, FilterType, Reader, Rule,
    chunks::{AnimationControl, Blend, ColourType, Dispose, FrameControl, Header, Palette, Text, Time, Transparency},
    draft6,
};
use pngcert_suite::decoder::{PngCrate, suite::Suite};
use std::collections::BTreeSet;

const GREY: Header = Header { width: 2, height: 2, bit_depth: 8, colour_type: ColourType::Grey, interlaced: true };

#[test]
fn every_chunk_type_writes_back_the_bytes_that_it_read() {
    let (mut reader, mut types) = (Reader::new(Edition::Third), BTreeSet::new());
    let is_plain = |rule: &Rule| matches!(rule, Rule::GiftDeprecated | Rule::FracUnspecified);
    for case in
        Suite::new(Edition::Third).cases.iter().filter(|case| case.findings.iter().all(is_plain) && !case.is_large)
    {
        for chunk in reader.read(&case.bytes[..]).unwrap().chunks {
            let (kind, data) = (chunk.chunk_type(), chunk.to_bytes().unwrap());
            if matches!(&kind.0, b"zTXt" | b"iTXt" | b"iCCP") {
                // Our deflate differs from the forge's, so these have to read back the same instead.
                let colour_type = if case.id.contains("grey") { ColourType::Grey } else { ColourType::Rgb };
                let encoder = Encoder::new(Header { colour_type, ..GREY }).chunk(chunk.clone());
                let file = encoder.encode(&vec![0; 4 * colour_type.channels()]).unwrap();
                assert_eq!(reader.read(&file[..]).unwrap().chunks[1], chunk, "{}", case.id);
            } else {
                let stored = [&(data.len() as u32).to_be_bytes()[..], &kind.0, &data].concat();
                assert!(case.bytes.windows(stored.len()).any(|window| window == stored), "{}: {chunk:?}", case.id);
            }
            types.insert(kind);
        }
    }
    assert_eq!(types.len(), 30);
}

#[test]
fn the_draft_encoder_writes_back_every_chunk() {
    let (mut reader, mut kinds) = (Reader::new(Edition::Draft6), std::collections::HashSet::new());
    for case in
        Suite::new(Edition::Draft6).cases.iter().filter(|case| case.findings.is_empty() && case.id.starts_with('a'))
    {
        let read = reader.read(&case.bytes[..]).unwrap().draft_chunks;
        let [draft6::Chunk::Header(header), chunks @ ..] = &read[..] else { panic!("{}", case.id) };
        let samples = vec![0; (header.width * header.height) as usize * header.colour_type.channels()];
        let file = draft6::encode(*header, chunks, &samples).unwrap();
        assert_eq!(reader.read(&file[..]).unwrap().draft_chunks, read, "{}", case.id);
        kinds.extend(read.iter().map(std::mem::discriminant));
    }
    assert_eq!(kinds.len(), 11);
}

#[test]
fn an_animation_is_written_in_order_and_plays() {
    let whole = FrameControl {
        sequence: 9,
        width: 2,
        height: 2,
        x: 0,
        y: 0,
        delay: [1, 10],
        dispose: Dispose::None,
        blend: Blend::Source,
    };
    let encoder = Encoder::new(Header { colour_type: ColourType::Indexed, interlaced: false, ..GREY })
        .chunk(whole)
        .chunk(Transparency::Palette(vec![0]));
    let encoder = encoder
        .chunk(Palette { entries: vec![[1, 2, 3], [4, 5, 6], [7, 8, 9]] })
        .chunk(AnimationControl { frames: 2, plays: 0 });
    let file =
        encoder.frame(FrameControl { width: 1, x: 1, blend: Blend::Over, ..whole }, &[0, 2]).encode(&[1; 4]).unwrap();
    let decoded = Reader::new(Edition::Third).read(&file[..]).unwrap();
    assert_eq!(decoded.report.findings, []);
    let mut canvas = Canvas::new(decoded.image.as_ref().unwrap());
    canvas.draw(&decoded.frames[0]);
    let shown = canvas.draw(&decoded.frames[1]).unwrap();
    assert_eq!(shown.pixels().map(|pixel| pixel[0]).collect::<Vec<_>>(), [4, 4, 4, 7]);
    assert_eq!(PngCrate.decode(&file, &Request::default()).frames[1].image, decoded.frames[1].image);
}

#[test]
fn a_chosen_filter_is_used_on_every_row() {
    for filter in FilterType::ALL {
        let file = Encoder::new(Header { interlaced: false, ..GREY }).filter(filter).encode(&[9; 4]).unwrap();
        let data = miniz_oxide::inflate::decompress_to_vec_zlib(&file[41..file.len() - 16]).unwrap();
        assert_eq!([data[0], data[3]], [filter as u8; 2]);
    }
}

#[test]
fn the_encoder_refuses_what_would_break_a_rule() {
    let broken = |encoder: Encoder| match encoder.encode(&[0; 4]) {
        Err(EncodeError::Invalid(finding)) => finding.rule,
        other => panic!("{other:?}"),
    };
    assert_eq!(broken(Encoder::new(Header { bit_depth: 3, ..GREY })), Rule::IhdrBitDepth);
    assert_eq!(broken(Encoder::new(Header { width: 0, ..GREY })), Rule::IhdrWidthRange);
    assert_eq!(broken(Encoder::new(Header { colour_type: ColourType::Indexed, ..GREY })), Rule::PlteRequired);
    let time = Time { year: 2001, month: 13, day: 1, hour: 0, minute: 0, second: 0 };
    assert_eq!(broken(Encoder::new(GREY).chunk(time)), Rule::TimeMonthRange);
    assert!(matches!(Encoder::new(GREY).encode(&[0; 5]), Err(EncodeError::Samples)));
    let greek = Text { keyword: "Title".into(), text: "Ω".into() };
    assert!(matches!(Encoder::new(GREY).chunk(greek).encode(&[0; 4]), Err(EncodeError::Unencodable(_))));
    assert!(matches!(draft6::encode(GREY, &[], &[256; 4]), Err(EncodeError::Samples)));
}
