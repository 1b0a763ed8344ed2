//! A list of chunks that can be edited into any shape, with the picture that it was made from.

use super::{Format, Plan, animation::StoredFrame};
use crate::Meta;
use pngcert_codec::Image;
use std::sync::Arc;

pub type Kind = [u8; 4];

#[derive(Clone)]
pub struct Chunk {
    pub kind: Kind,
    pub data: Vec<u8>,
    /// A length to store in place of the true one.
    pub length: Option<u32>,
    /// The bits to flip in the CRC.
    pub crc_flips: u32,
    /// What a decoder that reports metadata should say.
    pub meta: Option<Meta>,
}

impl Chunk {
    pub fn new(kind: &Kind, data: impl Into<Vec<u8>>) -> Self {
        Self { kind: *kind, data: data.into(), length: None, crc_flips: 0, meta: None }
    }

    pub fn means(self, meta: Meta) -> Self {
        Self { meta: Some(meta), ..self }
    }

    /// The chunk with its data cut, or padded with zeros, to `length`.
    pub fn resized(mut self, length: usize) -> Self {
        self.data.resize(length, 0);
        self
    }

    /// Overwrites data from `offset` on.
    pub fn put(&mut self, offset: usize, bytes: &[u8]) {
        self.data[offset..][..bytes.len()].copy_from_slice(bytes);
    }

    pub fn patched(mut self, offset: usize, bytes: &[u8]) -> Self {
        self.put(offset, bytes);
        self
    }
}

#[derive(Clone)]
pub struct File {
    pub signature: Vec<u8>,
    pub chunks: Vec<Chunk>,
    /// Bytes after the last chunk.
    pub trailer: Vec<u8>,
    /// Where to cut the file off.
    pub cut: Option<usize>,
    pub draft: bool,
    pub format: Format,
    pub image: Arc<Image>,
    /// The frames before any fault.
    pub frames: Vec<StoredFrame>,
    pub plays: u32,
}

const BEFORE_PALETTE: [&Kind; 9] = [b"cHRM", b"gAMA", b"iCCP", b"sBIT", b"sRGB", b"cICP", b"mDCV", b"cLLI", b"AGMA"];

impl File {
    pub(super) fn new(plan: &Plan, chunks: Vec<Chunk>) -> Self {
        Self {
            signature: if plan.draft { b"\x89\x08PNG\x1a".into() } else { b"\x89PNG\r\n\x1a\n".into() },
            chunks,
            trailer: Vec::new(),
            cut: None,
            draft: plan.draft,
            format: plan.picture.format,
            image: Arc::new(plan.picture.rgba()),
            frames: Vec::new(),
            plays: 0,
        }
    }

    pub fn positions(&self, kind: &Kind) -> Vec<usize> {
        (0..self.chunks.len()).filter(|&index| self.chunks[index].kind == *kind).collect()
    }

    pub fn has(&self, kind: &Kind) -> bool {
        self.chunks.iter().any(|chunk| chunk.kind == *kind)
    }

    pub fn chunk(&self, kind: &Kind) -> Chunk {
        self.chunks[self.positions(kind)[0]].clone()
    }

    /// A copy with a change.
    pub fn changed(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut file = self.clone();
        change(&mut file);
        file
    }

    pub fn inserted(&self, index: usize, chunk: Chunk) -> Self {
        self.changed(|file| file.chunks.insert(index, chunk))
    }

    /// Adds a chunk in the last legal place before the image data.
    pub fn with(&self, chunk: Chunk) -> Self {
        self.before(if BEFORE_PALETTE.contains(&&chunk.kind) && self.has(b"PLTE") { b"PLTE" } else { b"IDAT" }, chunk)
    }

    /// Adds a chunk in one of its legal places, which `choice` counts from the last.
    pub fn anywhere(mut self, chunk: Chunk, choice: usize) -> Self {
        let data = self.positions(b"IDAT");
        let (first_data, palette) = (data[0], self.positions(b"PLTE").pop());
        let is_free = matches!(&chunk.kind, b"tEXt" | b"zTXt" | b"iTXt" | b"tIME" | b"gIFg" | b"gIFx" | b"ruLe");
        let places: Vec<_> = match &chunk.kind {
            kind if BEFORE_PALETTE.contains(&kind) => (1..=palette.unwrap_or(first_data)).collect(),
            b"bKGD" | b"hIST" | b"tRNS" => (palette.unwrap_or(0) + 1..=first_data).collect(),
            _ if is_free => (1..=first_data).chain(first_data + data.len()..self.chunks.len()).collect(),
            _ => (1..=first_data).collect(),
        };
        self.chunks.insert(places[places.len() - 1 - choice % places.len()], chunk);
        self
    }

    /// Adds a chunk before the first of a kind.
    pub fn before(&self, kind: &Kind, chunk: Chunk) -> Self {
        self.inserted(self.positions(kind)[0], chunk)
    }

    /// Adds a chunk after the last of a kind.
    pub fn after(&self, kind: &Kind, chunk: Chunk) -> Self {
        self.inserted(self.positions(kind).pop().expect("the file has such a chunk") + 1, chunk)
    }

    pub fn without(&self, kind: &Kind) -> Self {
        self.changed(|file| file.chunks.retain(|chunk| chunk.kind != *kind))
    }

    /// Changes the `nth` chunk of a kind, counting from 0.
    pub fn edit_nth(&self, kind: &Kind, nth: usize, change: impl FnOnce(&mut Chunk)) -> Self {
        self.changed(|file| change(&mut file.chunks[self.positions(kind)[nth]]))
    }

    pub fn edit(&self, kind: &Kind, change: impl FnOnce(&mut Chunk)) -> Self {
        self.edit_nth(kind, 0, change)
    }

    pub fn patched(&self, kind: &Kind, offset: usize, bytes: &[u8]) -> Self {
        self.edit(kind, |chunk| chunk.put(offset, bytes))
    }

    pub fn resized(&self, kind: &Kind, length: usize) -> Self {
        self.edit(kind, |chunk| chunk.data.resize(length, 0))
    }

    /// Cuts the first IDAT into pieces of the given sizes, and a last piece with whatever is left.
    pub fn split(&self, sizes: impl IntoIterator<Item = usize>) -> Self {
        let index = self.positions(b"IDAT")[0];
        let pieces = pieces(&self.chunks[index].data, sizes).into_iter().map(|piece| Chunk::new(b"IDAT", piece));
        self.changed(|file| _ = file.chunks.splice(index..=index, pieces))
    }

    /// Cuts the file off `bytes` into the first chunk of a kind.
    pub fn cut_in(&self, kind: &Kind, bytes: usize) -> Self {
        let start = self.changed(|file| file.chunks.truncate(self.positions(kind)[0])).bytes().len();
        self.changed(|file| file.cut = Some(start + bytes))
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = self.signature.clone();
        for Chunk { kind, data, length, crc_flips, .. } in &self.chunks {
            let (start, length) = (bytes.len(), length.unwrap_or(data.len() as u32).to_be_bytes());
            bytes.extend(if self.draft { [*kind, length] } else { [length, *kind] }.as_flattened());
            if !self.draft {
                bytes.extend(data);
                bytes.extend((crc32fast::hash(&bytes[start + 4..]) ^ crc_flips).to_be_bytes());
            } else if kind == b"EOF " {
                let crc = (crc32fast::hash(&bytes) ^ crc_flips).to_be_bytes();
                bytes.extend(crc.iter().chain(&[0; 4]).take(data.len()));
            } else {
                bytes.extend(data);
            }
        }
        bytes.extend(&self.trailer);
        bytes.truncate(self.cut.unwrap_or(usize::MAX));
        bytes
    }
}

/// Cuts `data` at the given sizes until it runs out. There is always a last piece, which may be empty.
pub(super) fn pieces(mut data: &[u8], sizes: impl IntoIterator<Item = usize>) -> Vec<&[u8]> {
    let mut pieces = Vec::new();
    for size in sizes {
        let Some((piece, rest)) = data.split_at_checked(size) else { break };
        pieces.push(piece);
        data = rest;
    }
    pieces.push(data);
    pieces
}
