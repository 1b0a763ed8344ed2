//! A list of chunks that can be edited into any shape, with the picture that it was made from.

use super::{
    Area, Chunk, Feature, Features, Format, Kind, Picture, chunk::pieces, deflate::Stream, draft, frame::StoredFrame,
    layout,
};
use pngcert_codec::Image;
use std::sync::Arc;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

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
    /// The features of the pictures and their streams, which the list of chunks doesn't show.
    pub content: Features,
}

impl File {
    pub(super) fn new(picture: &Picture, chunks: Vec<Chunk>, content: Features, draft: bool) -> Self {
        Self {
            signature: if draft { draft::SIGNATURE } else { SIGNATURE }.to_vec(),
            chunks,
            trailer: Vec::new(),
            cut: None,
            draft,
            format: picture.format,
            image: Arc::new(picture.rgba()),
            frames: Vec::new(),
            plays: 0,
            content,
        }
    }

    /// Everything that the file is made of.
    pub fn features(&self) -> Features {
        let mut features = self.content | layout::features(&self.chunks, self.format);
        features.add_if(!self.trailer.is_empty(), Feature::BytesAfterEnd);
        features
    }

    /// The index of the first chunk of a kind.
    pub fn position(&self, kind: &Kind) -> usize {
        self.chunks.iter().position(|chunk| chunk.kind == *kind).expect("the file has such a chunk")
    }

    pub fn positions(&self, kind: &Kind) -> Vec<usize> {
        (0..self.chunks.len()).filter(|&index| self.chunks[index].kind == *kind).collect()
    }

    pub fn count(&self, kind: &Kind) -> usize {
        self.chunks.iter().filter(|chunk| chunk.kind == *kind).count()
    }

    pub fn has(&self, kind: &Kind) -> bool {
        self.chunks.iter().any(|chunk| chunk.kind == *kind)
    }

    pub fn chunk(&self, kind: &Kind) -> Chunk {
        self.chunks[self.position(kind)].clone()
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

    /// Adds a chunk before the first of a kind.
    pub fn before(&self, kind: &Kind, chunk: Chunk) -> Self {
        self.inserted(self.position(kind), chunk)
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

    /// Puts another stream in the first IDAT.
    pub fn with_stream(&self, stream: Stream) -> Self {
        let mut file = self.clone();
        if file.frames.is_empty() {
            // No other stream shares the old one's features.
            file.content = file.content.iter().filter(|feature| feature.area() != Area::Compression).collect();
        }
        file.content |= stream.features;
        file.chunks[self.position(b"IDAT")].data = stream.into();
        file
    }

    /// Cuts the first IDAT into pieces of the given sizes, and a last piece with whatever is left.
    pub fn split(&self, sizes: impl IntoIterator<Item = usize>) -> Self {
        self.clone().into_split(sizes)
    }

    pub fn into_split(mut self, sizes: impl IntoIterator<Item = usize>) -> Self {
        let index = self.position(b"IDAT");
        let data = std::mem::take(&mut self.chunks[index].data);
        self.chunks.splice(index..=index, pieces(&data, sizes).into_iter().map(|piece| Chunk::new(b"IDAT", piece)));
        self
    }

    /// Cuts the file off `bytes` into the first chunk of a kind.
    pub fn cut_in(&self, kind: &Kind, bytes: usize) -> Self {
        let before = self.changed(|file| file.chunks.truncate(self.position(kind)));
        self.changed(|file| file.cut = Some(before.bytes().len() + bytes))
    }

    pub fn bytes(&self) -> Vec<u8> {
        let write = if self.draft { draft::write_chunk } else { Chunk::write };
        // The length, the type and the CRC have four bytes each.
        let framed: usize = self.chunks.iter().map(|chunk| chunk.data.len() + 12).sum();
        let mut bytes = Vec::with_capacity(self.signature.len() + framed + self.trailer.len());
        bytes.extend(&self.signature);
        for chunk in &self.chunks {
            write(chunk, &mut bytes);
        }
        bytes.extend(&self.trailer);
        if let Some(length) = self.cut {
            bytes.truncate(length);
        }
        bytes
    }
}
