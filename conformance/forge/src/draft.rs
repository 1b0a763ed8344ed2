//! Everything that the sixth draft stores differently: its signature, framing, chunks, interlacing and filter.

use super::{
    Chunk, Format, Kind, Picture,
    chunks::{self, be32},
    scanlines::pack,
};

pub(super) const SIGNATURE: &[u8] = b"\x89\x08PNG\x1a";
pub(super) const HEADER: &Kind = b"HEAD";
pub(super) const GAMMA: &Kind = b"AGMA";
pub(super) const TRANSPARENCY: &Kind = b"ATNS";
pub(super) const END: &Kind = b"EOF ";

/// The draft interlaces whole rows. This is the pass of each row in a run of eight.
const PASSES: [u8; 8] = [1, 4, 3, 4, 2, 4, 3, 4];

/// The type comes before the length, and the only CRC is the last chunk's data, which covers the whole file.
pub(super) fn write_chunk(chunk: &Chunk, bytes: &mut Vec<u8>) {
    bytes.extend(chunk.kind);
    bytes.extend(chunk.stored_length());
    if &chunk.kind == END {
        let mut crc = (crc32fast::hash(bytes) ^ chunk.crc_flips).to_be_bytes().to_vec();
        crc.resize(chunk.data.len(), 0);
        bytes.extend(crc);
    } else {
        bytes.extend(&chunk.data);
    }
}

/// The chunks of a picture whose compressed data is `stream`.
pub(super) fn chunks(picture: &Picture, interlaced: bool, stream: Vec<u8>) -> Vec<Chunk> {
    let format = picture.format;
    let mut header = be32(&[picture.width as u32, picture.height as u32]);
    header.extend([format.depth, colour_type(format), 0, interlaced.into()]);
    let mut chunks = vec![Chunk::new(HEADER, header)];
    chunks.extend(picture.plte());
    chunks.extend(picture.transparency.as_ref().map(|values| transparency(format, values)));
    chunks.extend([Chunk::new(b"IDAT", stream), Chunk::new(END, [0; 4])]);
    chunks
}

/// Grey with alpha has no code, and gets 0.
fn colour_type(format: Format) -> u8 {
    match format.colour {
        3 => 1,
        0 => 2,
        2 => 3,
        6 => 4,
        _ => 0,
    }
}

/// The draft makes one index transparent, so of a palette's alpha values one has to be 0 and the others 255.
fn transparency(format: Format, values: &[u16]) -> Chunk {
    let index = [values.iter().position(|&alpha| alpha == 0).unwrap_or(0) as u16];
    Chunk::new(TRANSPARENCY, chunks::samples(format, if format.is_indexed() { &index } else { values }))
}

/// The bytes to compress. Rows have no filter type, and are packed end to end.
pub(super) fn data(picture: &Picture, interlaced: bool, padding: u8) -> Vec<u8> {
    let mut rows: Vec<_> = (0..picture.height).collect();
    if interlaced {
        rows.sort_by_key(|y| PASSES[y % 8]);
    }
    let mut values = Vec::with_capacity(picture.samples.len());
    for y in rows {
        for x in 0..picture.width {
            values.extend((0..picture.format.channels()).map(|channel| filtered(picture, interlaced, x, y, channel)));
        }
    }
    let mut data = Vec::new();
    pack(&values, picture.format.depth, padding, &mut data);
    data
}

/// The format and the interlacing decide the filter, which works on whole samples.
fn filtered(picture: &Picture, interlaced: bool, x: usize, y: usize, channel: usize) -> u16 {
    let format = picture.format;
    let near = |left: usize, up: usize| {
        if left > x || up > y {
            return 0;
        }
        i32::from(picture.samples[((y - up) * picture.width + x - left) * format.channels() + channel])
    };
    let prediction = if format.depth < 8 || format.is_indexed() {
        0
    } else if interlaced {
        near(1, 0)
    } else {
        near(1, 0) + near(0, 1) - near(1, 1)
    };
    (near(0, 0) - prediction) as u16
}
