//! Chunks, and a file made of them.

use crate::encoder::Fault;

pub const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

#[derive(Clone, PartialEq)]
pub struct Chunk {
    pub kind: [u8; 4],
    pub data: Vec<u8>,
}

impl Chunk {
    pub fn new(kind: &[u8; 4], data: impl Into<Vec<u8>>) -> Self {
        Self { kind: *kind, data: data.into() }
    }

    pub fn of_shorts(kind: &[u8; 4], values: impl IntoIterator<Item = u16>) -> Self {
        Self::new(kind, values.into_iter().flat_map(u16::to_be_bytes).collect::<Vec<_>>())
    }

    pub fn is(&self, kind: &[u8; 4]) -> bool {
        self.kind == *kind
    }

    pub fn is_critical(&self) -> bool {
        self.kind[0].is_ascii_uppercase()
    }

    pub fn is_private(&self) -> bool {
        self.kind[1].is_ascii_lowercase()
    }

    pub fn is_text(&self) -> bool {
        matches!(&self.kind, b"tEXt" | b"zTXt" | b"iTXt")
    }

    pub fn shorts(&self) -> Vec<u16> {
        self.data.chunks_exact(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]])).collect()
    }
}

pub fn long(bytes: &[u8], at: usize) -> u32 {
    u32::from_be_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}

pub fn longs(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

pub fn write(chunks: &[Chunk]) -> Vec<u8> {
    let mut file = SIGNATURE.to_vec();
    let mut crc = crc32fast::Hasher::new();
    for (index, chunk) in chunks.iter().enumerate() {
        if !(Fault::CrcRunsAcrossIdats.on() && chunk.is(b"IDAT") && chunks[index - 1].is(b"IDAT")) {
            crc.reset();
        }
        crc.update(&chunk.kind);
        crc.update(&chunk.data);
        file.extend((chunk.data.len() as u32).to_be_bytes());
        file.extend(chunk.kind);
        file.extend(&chunk.data);
        file.extend(crc.clone().finalize().to_be_bytes());
    }
    file
}
