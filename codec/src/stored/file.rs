//! A file cut into its chunks, with nothing checked and nothing lost.

use crate::{
    ChunkType,
    chunks::Chunk,
    datastream::{framing, signature::SIGNATURE},
};
use std::fmt;

/// A PNG file as its chunks, known or not, in order. It writes back to the bytes that it was read from.
///
/// ```
/// use pngcert_codec::{Edition, Image, Reader, StoredChunk, StoredFile, chunks::{Chunk, Gamma}};
///
/// let bytes = Image::new(1, 1, 8, vec![255, 128, 0, 255]).unwrap().to_png();
/// let mut file = StoredFile::parse(&bytes).unwrap();
/// assert_eq!(file.to_bytes(), bytes);
///
/// let gamma = Chunk::from(Gamma { value: 45455 });
/// file.chunks.insert(1, StoredChunk::from_value(&gamma).unwrap());
///
/// let contents = Reader::new(Edition::Third).contents(&file);
/// assert_eq!(contents.value(1), Some(&gamma));
/// assert_eq!(contents.samples.unwrap().rows(), [255, 128, 0, 255]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StoredFile {
    /// The chunks, up to and including the first IEND.
    pub chunks: Vec<StoredChunk>,
    /// Whatever follows IEND. In a file without IEND, whatever follows the last whole chunk.
    pub trailing: Vec<u8>,
}

/// One chunk of a [`StoredFile`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct StoredChunk {
    /// Its type.
    pub kind: ChunkType,
    /// Its data.
    pub data: Vec<u8>,
    /// Its CRC as the file has it, right or wrong.
    pub crc: u32,
}

impl StoredFile {
    /// Cuts a file into its chunks. `None` if it doesn't start with the PNG signature.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        bytes.strip_prefix(SIGNATURE).map(Self::after_signature)
    }

    pub(crate) fn after_signature(mut rest: &[u8]) -> Self {
        let mut chunks = Vec::new();
        while let Some((chunk, after)) = StoredChunk::split_first(rest) {
            let is_last = chunk.kind == ChunkType::IEND;
            chunks.push(chunk);
            rest = after;
            if is_last {
                break;
            }
        }
        Self { chunks, trailing: rest.to_vec() }
    }

    /// The file's bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        let chunk_bytes: usize = self.chunks.iter().map(StoredChunk::size).sum();
        let mut bytes = Vec::with_capacity(SIGNATURE.len() + chunk_bytes + self.trailing.len());
        bytes.extend(SIGNATURE);
        for chunk in &self.chunks {
            framing::write_chunk_with_crc(&mut bytes, chunk.kind, &chunk.data, chunk.crc);
        }
        bytes.extend(&self.trailing);
        bytes
    }

    /// Each chunk with the offset at which it starts, which is how a [`Finding`](crate::Finding) is matched to one.
    pub fn with_offsets(&self) -> impl Iterator<Item = (u64, &StoredChunk)> {
        let mut next = SIGNATURE.len() as u64;
        self.chunks.iter().map(move |chunk| {
            let offset = next;
            next += chunk.size() as u64;
            (offset, chunk)
        })
    }

    /// The index of the first chunk of a type.
    pub fn position(&self, kind: ChunkType) -> Option<usize> {
        self.chunks.iter().position(|chunk| chunk.kind == kind)
    }

    /// The compressed image: the data of every IDAT chunk, joined.
    pub fn image_data(&self) -> Vec<u8> {
        let data_chunks = self.chunks.iter().filter(|chunk| chunk.kind == ChunkType::IDAT);
        data_chunks.map(|chunk| &chunk.data[..]).collect::<Vec<_>>().concat()
    }
}

impl StoredChunk {
    /// A chunk with the right CRC.
    pub fn new(kind: ChunkType, data: Vec<u8>) -> Self {
        Self { kind, crc: framing::crc(kind, &data), data }
    }

    /// The chunk that holds a value, or `None` if the value has no encoding.
    pub fn from_value(value: &Chunk) -> Option<Self> {
        Some(Self::new(value.chunk_type(), value.to_bytes()?))
    }

    /// Whether the stored CRC matches the type and the data.
    pub fn has_right_crc(&self) -> bool {
        self.crc == framing::crc(self.kind, &self.data)
    }

    /// How many bytes the chunk takes in a file, with its length, type and CRC.
    pub fn size(&self) -> usize {
        12 + self.data.len()
    }

    /// The chunk that `bytes` starts with, if it is whole, and the bytes after it.
    pub(crate) fn split_first(bytes: &[u8]) -> Option<(Self, &[u8])> {
        let (length, rest) = bytes.split_first_chunk()?;
        let (kind, rest) = rest.split_first_chunk()?;
        let (data, rest) = rest.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        let (crc, rest) = rest.split_first_chunk()?;
        Some((Self { kind: ChunkType(*kind), data: data.to_vec(), crc: u32::from_be_bytes(*crc) }, rest))
    }
}

impl fmt::Debug for StoredChunk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({} bytes, CRC {:08x})", self.kind, self.data.len(), self.crc)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BYTES: &[u8] = b"\x89PNG\r\n\x1a\n\
        \0\0\0\x02IDATab1234\
        \0\0\0\x01\0\0\0\0c5678\
        \0\0\0\x01IDATd9abc\
        \0\0\0\0IEND\xae\x42\x60\x82\
        \0\0\0\0moRe0000";

    #[test]
    fn unknown_chunks_wrong_crcs_and_trailing_bytes_are_kept() {
        let file = StoredFile::parse(BYTES).unwrap();
        let seen: Vec<_> = file.with_offsets().map(|(offset, chunk)| (offset, chunk.has_right_crc())).collect();
        assert_eq!(seen, [(8, false), (22, false), (35, false), (48, true)]);
        assert_eq!(file.image_data(), b"abd");
        assert_eq!(file.position(ChunkType([0; 4])), Some(1));
        assert_eq!(file.trailing, b"\0\0\0\0moRe0000");
    }

    #[test]
    fn a_file_that_is_cut_anywhere_after_its_signature_writes_back_the_same() {
        for length in 0..=BYTES.len() {
            let cut = &BYTES[..length];
            let written = StoredFile::parse(cut).map(|file| file.to_bytes());
            assert_eq!(written.as_deref(), (length >= 8).then_some(cut));
        }
    }
}
