//! The codec's lossless model of a file, and `repair`.

use pngcert_codec::{
    ChunkType, Contents, Edition, FilterType, Frame, Image, Limit, Limits, Party, Reader, Repaired, Rule, Samples,
    StoredChunk, StoredFile, Strength, Unrepairable,
    chunks::{Chunk, ColourType, FrameControl, Gamma, Header, Palette, Transparency},
    repair,
};

const HEADER: Header = Header { width: 2, height: 1, bit_depth: 4, colour_type: ColourType::Grey, interlaced: false };

fn red_pixel() -> Image {
    Image::new(1, 1, 8, vec![255, 0, 0, 255]).unwrap()
}

#[test]
fn a_stored_file_is_taken_apart_and_put_together() {
    let bytes = red_pixel().to_png();
    let StoredFile { chunks, trailing } = StoredFile::parse(&bytes).unwrap();
    let file = StoredFile { chunks, trailing };
    assert_eq!(file.to_bytes(), bytes);
    assert_eq!(StoredFile::parse(b"GIF89a"), None);
    assert_ne!(file.clone(), StoredFile::default());

    let index: usize = file.position(ChunkType::IDAT).unwrap();
    let (offset, chunk): (u64, &StoredChunk) = file.with_offsets().nth(index).unwrap();
    assert_eq!((offset, chunk.size()), (33, chunk.data.len() + 12));
    assert_eq!(file.image_data(), chunk.data);

    let StoredChunk { kind, data, crc } = chunk.clone();
    assert!(StoredChunk::new(kind, data.clone()).has_right_crc());
    assert!(!StoredChunk { kind, data, crc: crc ^ 1u32 }.has_right_crc());
    assert!(kind.is_critical() && !kind.is_private() && !kind.is_safe_to_copy());
}

#[test]
fn the_contents_of_a_stored_file_are_values_and_samples() {
    let mut file = StoredFile::parse(&red_pixel().to_png()).unwrap();
    let gamma = Chunk::from(Gamma { value: 45455 });
    file.chunks.insert(1, StoredChunk::from_value(&gamma).unwrap());

    let contents: Contents = Reader::new(Edition::Third).contents(&file);
    assert_eq!(contents.report.valid(), Some(true));
    assert_eq!(contents.value(1), Some(&gamma));
    assert!(contents.values.contains(&(1, gamma)));
    assert_eq!(contents.image(), Some(red_pixel()));
    assert_eq!(contents.palette(), None::<&Palette>);
    assert_eq!(contents.transparency(), None::<&Transparency>);
    assert_eq!(contents.rgba_frames().collect::<Vec<Frame>>(), []);
    assert_eq!(contents.frames, Vec::<(FrameControl, Samples)>::new());
    assert_eq!(contents.samples.unwrap().rows(), [255, 0, 0, 255]);
}

#[test]
fn samples_are_packed_expanded_and_compressed() {
    let samples = Samples::from_values(HEADER, &[1, 15]).unwrap();
    assert_eq!(Samples::from_rows(HEADER, vec![0x1f]), Some(samples.clone()));
    assert_eq!((samples.header(), samples.rows()), (HEADER, &[0x1f][..]));
    assert_eq!(samples.values().collect::<Vec<u16>>(), [1, 15]);
    assert_eq!(samples.to_rgba(None, None).bytes(), [17, 17, 17, 255, 255, 255, 255, 255]);

    let mut file = StoredFile::parse(&pngcert_codec::Encoder::new(HEADER).encode(&[0]).unwrap()).unwrap();
    file.chunks[1] = StoredChunk::new(ChunkType::IDAT, samples.compress(Some(FilterType::Paeth)));
    assert_eq!(Reader::new(Edition::Third).contents(&file).samples, Some(samples));
}

#[test]
fn a_file_is_repaired_or_the_reason_is_given() {
    let sound = red_pixel().to_png();
    let with_a_tail = [&sound[..], b"tail"].concat();
    let Repaired { bytes, changes, .. } = repair(&with_a_tail, Edition::Third, Limits::default()).unwrap();
    assert_eq!(bytes, sound);
    assert_eq!(changes.iter().map(String::as_str).count(), 1);

    let refusal: Unrepairable = repair(&sound[..40], Edition::Third, Limits::default()).unwrap_err();
    assert_eq!(refusal.clone(), Unrepairable::Fault(refusal.to_string()));
    let _: &dyn std::error::Error = &refusal;
    let _: fn(Limit) -> Unrepairable = Unrepairable::Limit;
}

#[test]
fn a_rule_says_whom_it_binds_and_how_strongly() {
    let party = match Rule::IendLast.binds() {
        party @ (Party::Datastream | Party::Decoder | Party::Encoder | Party::Editor) => party.name(),
    };
    let strength = match Rule::IendLast.strength(Edition::Third).unwrap() {
        strength @ (Strength::Shall | Strength::Should | Strength::Ruling | Strength::Note) => strength.name(),
    };
    assert_eq!((party, strength), ("datastream", "shall"));
}
