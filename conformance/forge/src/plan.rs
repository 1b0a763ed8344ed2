//! A picture and the choices that an encoder makes about it.

use super::{
    Chunk, Feature, Features, File, Format, Picture, chunks,
    deflate::{Packing, Stream, zlib},
    draft,
    scanlines::Scanlines,
};
use pngcert_codec::Edition;

/// Room for the chunks that most files are given later, so that their list is seldom moved.
const USUAL_CHUNKS: usize = 8;

#[derive(Clone)]
pub struct Plan {
    pub picture: Picture,
    pub interlaced: bool,
    /// The filter types of successive scanlines, repeated as needed. One above 4 is stored over an unfiltered row.
    pub filters: Vec<u8>,
    /// What the unused bits at the end of a scanline are cut from. It turns by one bit with each scanline.
    pub padding: u8,
    pub packing: Packing,
    /// Whether to write the sixth draft's format.
    pub draft: bool,
}

impl From<Picture> for Plan {
    fn from(picture: Picture) -> Self {
        Self { picture, interlaced: false, filters: vec![0], padding: 0, packing: Packing::default(), draft: false }
    }
}

impl Plan {
    /// Noise of the given format and size.
    pub fn noise(format: Format, width: usize, height: usize) -> Self {
        Picture::noise(format, width, height, 0).into()
    }

    pub fn interlaced(self, interlaced: bool) -> Self {
        Self { interlaced, ..self }
    }

    pub fn filters(self, filters: &[u8]) -> Self {
        Self { filters: filters.to_vec(), ..self }
    }

    pub fn packing(self, packing: Packing) -> Self {
        Self { packing, ..self }
    }

    /// In the format of an edition.
    pub fn under(self, edition: Edition) -> Self {
        self.draft(edition == Edition::Draft6)
    }

    pub fn draft(self, draft: bool) -> Self {
        Self { draft, ..self }
    }

    fn scanlines(&self) -> Scanlines<'_> {
        Scanlines { picture: &self.picture, interlaced: self.interlaced, filters: &self.filters, padding: self.padding }
    }

    /// The bytes to compress.
    pub fn data(&self) -> Vec<u8> {
        if self.draft { draft::data(&self.picture, self.interlaced, self.padding) } else { self.scanlines().bytes() }
    }

    /// The features of the bytes to compress.
    pub fn features(&self) -> Features {
        let mut features = self.picture.features();
        if self.draft {
            features.add_if(self.interlaced, Feature::Interlaced);
        } else {
            features |= self.scanlines().features();
        }
        features
    }

    /// Compresses bytes as this plan would.
    pub fn compress(&self, data: &[u8]) -> Stream {
        let deflate = self.packing.deflate(data);
        if self.draft { deflate } else { zlib(self.packing.header(), &deflate, data) }
    }

    /// The compressed picture.
    pub fn stream(&self) -> Stream {
        self.compress(&self.data())
    }

    pub fn file(&self) -> File {
        self.file_around(self.stream())
    }

    /// The file with this in place of its compressed stream.
    pub fn file_around(&self, stream: impl Into<Stream>) -> File {
        let stream = stream.into();
        let content = self.features() | stream.features;
        let chunks = if self.draft { draft::chunks } else { png_chunks };
        File::new(&self.picture, chunks(&self.picture, self.interlaced, stream.into()), content, self.draft)
    }
}

/// The chunks of a picture whose compressed data is `stream`.
fn png_chunks(picture: &Picture, interlaced: bool, stream: Vec<u8>) -> Vec<Chunk> {
    let format = picture.format;
    let [width, height] = [picture.width, picture.height].map(|side| (side as u32).to_be_bytes());
    let header = [&width[..], &height, &[format.depth, format.colour, 0, 0, interlaced.into()]].concat();
    let mut chunks = Vec::with_capacity(USUAL_CHUNKS);
    chunks.push(Chunk::new(b"IHDR", header));
    chunks.extend(picture.plte());
    chunks.extend(picture.transparency.as_ref().map(|values| Chunk::new(b"tRNS", chunks::samples(format, values))));
    chunks.extend([Chunk::new(b"IDAT", stream), Chunk::new(b"IEND", [])]);
    chunks
}
