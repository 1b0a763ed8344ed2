//! Takes a file apart and puts it together, checking nothing.

use pngcert::internal::Chunk;

pub const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// The whole chunks after the signature.
pub fn split(file: &[u8]) -> Vec<Chunk> {
    let (mut rest, mut chunks) = (file.get(8..).unwrap_or_default(), Vec::new());
    while let Some((&[a, b, c, d, e, f, g, h], tail)) = rest.split_first_chunk() {
        let Some((data, tail)) = tail.split_at_checked(u32::from_be_bytes([a, b, c, d]) as usize) else { break };
        chunks.push(Chunk::new(&[e, f, g, h], data));
        rest = tail.get(4..).unwrap_or_default();
    }
    chunks
}

/// A file with right lengths and CRCs.
pub fn join(chunks: &[Chunk]) -> Vec<u8> {
    chunks.iter().fold(SIGNATURE.to_vec(), |mut file, chunk| {
        let body = [&chunk.kind, &chunk.data[..]].concat();
        file.extend(
            [&(chunk.data.len() as u32).to_be_bytes(), &body[..], &crc32fast::hash(&body).to_be_bytes()].concat(),
        );
        file
    })
}

pub fn image_stream(chunks: &[Chunk]) -> Vec<u8> {
    chunks.iter().filter(|chunk| &chunk.kind == b"IDAT").flat_map(|chunk| chunk.data.iter().copied()).collect()
}

pub fn inflate(stream: &[u8]) -> Option<Vec<u8>> {
    miniz_oxide::inflate::decompress_to_vec_with_limit(stream.get(2..)?, 1 << 17).ok()
}
