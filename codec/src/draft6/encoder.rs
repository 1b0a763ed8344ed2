//! From samples and chunk values to a file of the draft.

use super::{
    chunks::Chunk,
    framing::{EOF, SIGNATURE},
    image,
};
use crate::{ChunkType, Edition, EncodeError, chunks::Header, image::packing};

/// Writes a file of the sixth draft. `chunks` go between HEAD and IDAT, in the order given. `samples` has one value for
/// each channel of each pixel, row by row.
pub fn encode(header: Header, chunks: &[Chunk], samples: &[u16]) -> Result<Vec<u8>, EncodeError> {
    let mut file = SIGNATURE.to_vec();
    for chunk in [&Chunk::Header(header)].into_iter().chain(chunks) {
        let (kind, data) = chunk.write(header);
        write_chunk(&mut file, kind, &data.ok_or(EncodeError::Unencodable(kind))?);
    }
    let data = stored(header, samples).ok_or(EncodeError::Samples)?;
    for data in miniz_oxide::deflate::compress_to_vec(&data, 6).chunks(1 << 20) {
        write_chunk(&mut file, ChunkType::IDAT, data);
    }
    // The CRC is the last four bytes, and covers all before them.
    write_chunk(&mut file, EOF, &[0; 4]);
    let (covered, crc) = file.split_last_chunk_mut().ok_or(EncodeError::Unencodable(EOF))?;
    *crc = crc32fast::hash(covered).to_be_bytes();
    EncodeError::unless_valid(&file, Edition::Draft6)?;
    Ok(file)
}

fn write_chunk(file: &mut Vec<u8>, kind: ChunkType, data: &[u8]) {
    file.extend([&kind.0, &(data.len() as u32).to_be_bytes(), data].concat());
}

/// The samples, filtered and packed into one run of bits. `None` if they don't match the header.
fn stored(header: Header, samples: &[u16]) -> Option<Vec<u8>> {
    let row = header.width as usize * header.colour_type.channels();
    let fits = header.colour_type.depths().contains(&header.bit_depth)
        && !samples.is_empty()
        && row.checked_mul(header.height as usize) == Some(samples.len())
        && samples.iter().all(|&sample| sample <= header.max_sample());
    if !fits {
        return None;
    }
    let mut data = vec![0; (samples.len() * usize::from(header.bit_depth)).div_ceil(8)];
    for (stored, index) in image::sample_order(header).enumerate() {
        let value = samples[index].wrapping_sub(image::prediction(header, samples, index));
        packing::put_sample(&mut data, stored, header.bit_depth, value);
    }
    Some(data)
}
