//! Mutates a file by its chunks and by its inflated data, and mends what would stop a decoder at the door.

use super::streams;
use pngcert_codec::{ChunkType, StoredChunk, StoredFile};
use pngcert_forge::{Format, Picture, Plan, Rng, chunks::plte, deflate::compress};

/// Mending can undo a change, and a change can outgrow the buffer.
const ATTEMPTS: usize = 3;
/// One change in this many is left to the fuzzer, which may break the framing. Such a file seldom gets far.
const BYTEWISE_IN: usize = 12;
/// The longest side of a mended image: six tiles of Adam7, and still quick to decode.
const LONGEST_SIDE: usize = 48;

type Bytewise<'a> = &'a mut dyn FnMut(&mut [u8], usize, usize) -> usize;

/// Changes a PNG file by its chunks or its inflated data, and mends the lengths and checksums, so that more of a
/// fuzzer's inputs get past a decoder's first checks. The result has no known answer.
///
/// The arguments are those of libFuzzer's custom mutator: the file is the first `size` bytes of `data`, and the new
/// one, whose size is returned, may have `most`. `bytewise` is the fuzzer's own mutation, which takes the same three.
///
/// ```ignore
/// libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
///     pngcert::fuzz::mutate(data, size, most, seed, libfuzzer_sys::fuzzer_mutate)
/// });
/// ```
pub fn mutate(
    data: &mut [u8],
    size: usize,
    most: usize,
    seed: u32,
    mut bytewise: impl FnMut(&mut [u8], usize, usize) -> usize,
) -> usize {
    let (size, most) = (size.min(data.len()), most.min(data.len()));
    let rng = Rng::new(&[seed.into()]);
    let file = StoredFile::parse(&data[..size]).unwrap_or_default();
    // A file in another format has no chunks.
    if !file.chunks.is_empty() && !rng.one_in(BYTEWISE_IN) {
        for _ in 0..ATTEMPTS {
            let bytes = mutated(file.clone(), &rng, &mut bytewise);
            if bytes.len() <= most && bytes != data[..size] {
                data[..bytes.len()].copy_from_slice(&bytes);
                return bytes.len();
            }
        }
    }
    bytewise(data, size, most)
}

fn mutated(mut file: StoredFile, rng: &Rng, bytewise: Bytewise) -> Vec<u8> {
    change_a_chunk(&mut file, rng, bytewise);
    // Most changes are fatal, and a corpus of files that are refused at once never reaches the pixels.
    if rng.one_in(2) {
        mend_image(&mut file);
    }
    // New chunks have the right CRCs.
    let chunks = file.chunks.into_iter().map(|chunk| StoredChunk::new(chunk.kind, chunk.data)).collect();
    StoredFile { chunks, trailing: Vec::new() }.to_bytes()
}

fn change_a_chunk(file: &mut StoredFile, rng: &Rng, bytewise: Bytewise) {
    let chunks = &mut file.chunks;
    let index = rng.below(chunks.len());
    let other = rng.below(chunks.len());
    // Most changes go inside a chunk or a stream, and most of those keep its length, since a decoder checks that first.
    match rng.below(12) {
        0 => {
            chunks.remove(index);
        }
        1 => chunks.insert(other, chunks[index].clone()),
        2 => chunks.swap(index, other),
        3 => chunks[index].kind = chunks[other].kind,
        4 => {
            let cut = rng.below(chunks[index].data.len() + 1);
            let tail = chunks[index].data.split_off(cut);
            chunks.insert(index + 1, StoredChunk::new(chunks[index].kind, tail));
        }
        5..8 => change_bytes(&mut chunks[index].data, !rng.one_in(3), bytewise),
        _ => recompress(file, index, |inflated| change_bytes(inflated, !rng.one_in(6), bytewise)),
    }
}

fn change_bytes(bytes: &mut Vec<u8>, keeps_length: bool, bytewise: Bytewise) {
    // How far the bytes may grow in one change.
    const ROOM: usize = 16;
    let length = bytes.len();
    bytes.resize(length + ROOM, 0);
    let most = if keeps_length { length.max(1) } else { length + ROOM };
    let new_length = bytewise(bytes, length.max(1), most);
    bytes.truncate(if keeps_length { length } else { new_length });
}

/// Changes the content of the stream in the chunk at `index` or, if that has none, of the image data.
fn recompress(file: &mut StoredFile, index: usize, change: impl FnOnce(&mut Vec<u8>)) {
    let chunk = &mut file.chunks[index];
    let own = streams::start(chunk).and_then(|start| Some((start, streams::inflate(chunk.data.get(start..)?)?)));
    if let Some((start, mut inflated)) = own {
        change(&mut inflated);
        chunk.data.splice(start.., compress(&inflated).bytes);
    } else if let Some(mut inflated) = streams::inflate(&file.image_data()) {
        change(&mut inflated);
        // The first IDAT takes the whole stream, and leaves the others empty.
        let mut stream = compress(&inflated).bytes;
        for chunk in file.chunks.iter_mut().filter(|chunk| chunk.kind == ChunkType::IDAT) {
            chunk.data = std::mem::take(&mut stream);
        }
    }
}

/// Makes the critical chunks into a sound image that is as much like them as it can be. The others stay as they are.
fn mend_image(file: &mut StoredFile) {
    let data_of = |kind: ChunkType| file.position(kind).map(|index| file.chunks[index].data.clone());
    let plan = blank_like(data_of(ChunkType::IHDR).unwrap_or_default());
    let format = plan.picture.format;
    let sound = plan.file_around(compress(&scanlines_like(&plan, &file.image_data())));
    let sound_chunk = |kind: ChunkType| StoredChunk::new(kind, sound.chunk(&kind.0).data);

    let palette = match data_of(ChunkType::PLTE) {
        _ if format.is_grey() => None,
        Some(mut entries) => {
            let count = (entries.len() / 3).clamp(1, 256);
            entries.resize(3 * count, 0);
            Some(entries)
        }
        None => format.is_indexed().then(|| plte(usize::from(format.max()) + 1).data),
    };
    let data_at = file.position(ChunkType::IDAT).unwrap_or(file.chunks.len());
    let (before_data, after_data) = file.chunks.split_at(data_at);
    let palette_at = before_data.iter().position(|chunk| chunk.kind == ChunkType::PLTE).unwrap_or(0);
    let (before_palette, after_palette) = before_data.split_at(palette_at);
    let is_ancillary = |chunk: &&StoredChunk| !chunk.kind.is_critical();

    let mut chunks = vec![sound_chunk(ChunkType::IHDR)];
    chunks.extend(before_palette.iter().filter(is_ancillary).cloned());
    chunks.extend(palette.map(|entries| StoredChunk::new(ChunkType::PLTE, entries)));
    chunks.extend(after_palette.iter().filter(is_ancillary).cloned());
    chunks.push(sound_chunk(ChunkType::IDAT));
    chunks.extend(after_data.iter().filter(is_ancillary).cloned());
    chunks.push(sound_chunk(ChunkType::IEND));
    file.chunks = chunks;
}

/// A small picture of zeros whose header is legal, and as near to this one as it can be.
fn blank_like(mut header: Vec<u8>) -> Plan {
    header.resize(13, 0);
    let announced = Format { depth: header[8], colour: header[9] };
    let stand_in = Format::ALL[usize::from(announced.depth ^ announced.colour) % Format::ALL.len()];
    let format = if Format::ALL.contains(&announced) { announced } else { stand_in };
    // The lowest byte of each side, folded into the range from 1.
    let [width, height] = [header[3], header[7]].map(|side| 1 + usize::from(side.wrapping_sub(1)) % LONGEST_SIDE);
    Plan::from(Picture::from_fn(format, width, height, |_, _, _| 0)).interlaced(header[12] % 2 == 1)
}

/// What the old stream holds, cut or padded to the plan's scanlines, and with legal filter types.
fn scanlines_like(blank: &Plan, old_stream: &[u8]) -> Vec<u8> {
    // Over a picture of zeros, only the filter types are not zero.
    let layout = blank.clone().filters(&[5]).data();
    let mut data = streams::inflate(old_stream).unwrap_or_default();
    data.resize(layout.len(), 0);
    for (byte, mark) in data.iter_mut().zip(layout) {
        if mark != 0 {
            *byte %= 5;
        }
    }
    data
}
