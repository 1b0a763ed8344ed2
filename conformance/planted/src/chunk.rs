//! Chunks, and a file made of them.

use crate::{Bug, Liberty, Result, require};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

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
        Self::new(kind, shorts(values))
    }

    pub fn is(&self, kind: &[u8; 4]) -> bool {
        self.kind == *kind
    }

    pub fn is_critical(&self) -> bool {
        self.kind[0].is_ascii_uppercase()
    }

    pub fn is_unknown_critical(&self) -> bool {
        self.is_critical() && !matches!(&self.kind, b"IHDR" | b"PLTE" | b"IDAT" | b"IEND")
    }

    pub fn is_private(&self) -> bool {
        self.kind[1].is_ascii_lowercase()
    }

    /// Text and tIME may stand after the image data.
    pub fn may_come_last(&self) -> bool {
        matches!(&self.kind, b"tEXt" | b"zTXt" | b"iTXt" | b"tIME")
    }

    pub fn shorts(&self) -> Vec<u16> {
        self.data.chunks_exact(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]])).collect()
    }
}

pub fn find<'a>(chunks: &'a [Chunk], kind: &[u8; 4]) -> Option<&'a Chunk> {
    chunks.iter().find(|chunk| chunk.is(kind))
}

pub fn position(chunks: &[Chunk], kind: &[u8; 4]) -> Option<usize> {
    chunks.iter().position(|chunk| chunk.is(kind))
}

pub fn shorts(values: impl IntoIterator<Item = u16>) -> Vec<u8> {
    values.into_iter().flat_map(u16::to_be_bytes).collect()
}

pub fn long(bytes: &[u8], at: usize) -> u32 {
    u32::from_be_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}

pub fn longs(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

/// The chunks up to IEND, of which the first is an IHDR.
pub fn read(file: &[u8]) -> Result<Vec<Chunk>> {
    let mut rest = file.strip_prefix(SIGNATURE).ok_or("not a PNG file")?;
    let mut chunks: Vec<Chunk> = Vec::new();
    while !chunks.last().is_some_and(|chunk| chunk.is(b"IEND")) {
        let size = long(rest.get(..4).ok_or("no IEND")?, 0) as usize;
        let (whole, after) = rest.split_at_checked(size + 12).ok_or("a chunk is cut short")?;
        rest = after;
        require(!(Bug::RefusesLargeChunk.on() && size > 0xffff), "a chunk is too long")?;
        let chunk = Chunk::new(whole[4..8].try_into()?, &whole[8..8 + size]);
        let unchecked = Liberty::IgnoresIdatCrc.on() && chunk.is(b"IDAT");
        require(unchecked || crc32fast::hash(&whole[4..8 + size]) == long(whole, 8 + size), "wrong CRC")?;
        chunks.push(chunk);
    }
    require(chunks[0].is(b"IHDR") && chunks[0].data.len() == 13, "no IHDR")?;
    Ok(chunks)
}

pub fn write(chunks: &[Chunk]) -> Vec<u8> {
    let mut file = SIGNATURE.to_vec();
    let mut crc = crc32fast::Hasher::new();
    for (index, chunk) in chunks.iter().enumerate().filter(|(_, chunk)| !(Bug::NoIend.on() && chunk.is(b"IEND"))) {
        if !(Bug::CrcRunsAcrossIdats.on() && chunk.is(b"IDAT") && chunks[index - 1].is(b"IDAT")) {
            crc.reset();
        }
        crc.update(if Bug::CrcOmitsType.on() { &[] } else { &chunk.kind });
        crc.update(&chunk.data);
        file.extend((chunk.data.len() as u32).to_be_bytes());
        file.extend(chunk.kind);
        file.extend(&chunk.data);
        file.extend(crc.clone().finalize().to_be_bytes());
    }
    if Bug::BufferWrittenWhole.on() {
        file.resize(file.len().next_multiple_of(512), 0);
    }
    file
}
