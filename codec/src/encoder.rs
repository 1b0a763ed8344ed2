//! Chapter 12: from samples and chunk values to a file.

use crate::{
    ChunkType, Edition, EncodeError, FilterType, Image, Samples,
    chunks::{Chunk, ColourType, FrameControl, Header, Kind},
    datastream::{framing::write_chunk, ordering::Place, signature::SIGNATURE},
};

/// How much of a stream goes into one IDAT or fdAT.
const DATA_CHUNK: usize = 1 << 20;

/// Writes Third Edition files. It puts each chunk in a legal place, and refuses to write a file that breaks a rule.
///
/// ```
/// use pngcert_codec::{Encoder, chunks::{ColourType, Gamma, Header}};
///
/// let header = Header { width: 4, height: 1, bit_depth: 2, colour_type: ColourType::Grey, interlaced: false };
/// let file = Encoder::new(header).chunk(Gamma { value: 45455 }).encode(&[0b00_01_10_11])?;
/// assert!(file.starts_with(b"\x89PNG"));
/// # Ok::<(), pngcert_codec::EncodeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Encoder {
    header: Header,
    filter: Option<FilterType>,
    chunks: Vec<Chunk>,
    frames: Vec<(FrameControl, Vec<u8>)>,
}

impl Encoder {
    /// An encoder for one image.
    pub fn new(header: Header) -> Self {
        Self { header, filter: None, chunks: Vec::new(), frames: Vec::new() }
    }

    /// Uses one filter type for every row. By default each row takes the one that promises most.
    pub fn filter(self, filter: FilterType) -> Self {
        Self { filter: Some(filter), ..self }
    }

    /// Adds a chunk before the image data. An fcTL here makes the static image the first frame.
    pub fn chunk(mut self, chunk: impl Into<Chunk>) -> Self {
        self.chunks.push(chunk.into());
        self
    }

    /// Adds a frame after the static image. An animation needs an acTL chunk too; sequence numbers are filled in.
    pub fn frame(mut self, control: FrameControl, rows: &[u8]) -> Self {
        self.frames.push((control, rows.to_vec()));
        self
    }

    /// Writes the file. `rows` is packed as PNG packs it, each row starting on a byte, without filter types.
    pub fn encode(&self, rows: &[u8]) -> Result<Vec<u8>, EncodeError> {
        let mut file = SIGNATURE.to_vec();
        write_value(&mut file, &self.header.into())?;
        // An illegal header is named as such, and not as rows that don't fit it.
        if !self.header.is_legal() {
            EncodeError::unless_valid(&file, Edition::Third)?;
        }
        let mut numbers = 0..;
        let mut next_number = || numbers.next().unwrap_or_default();
        let mut chunks = self.chunks.clone();
        chunks.sort_by_key(rank);
        for mut chunk in chunks {
            if let Chunk::FrameControl(control) = &mut chunk {
                control.sequence = next_number();
            }
            write_value(&mut file, &chunk)?;
        }
        for data in self.compressed(self.header, rows)?.chunks(DATA_CHUNK) {
            write_chunk(&mut file, ChunkType::IDAT, data);
        }
        for (control, rows) in &self.frames {
            write_value(&mut file, &FrameControl { sequence: next_number(), ..*control }.into())?;
            let header = Header { width: control.width, height: control.height, ..self.header };
            // Likewise for a frame's size.
            if !header.is_legal() && header.image_bytes() == rows.len() as u128 {
                EncodeError::unless_valid(&file, Edition::Third)?;
            }
            for data in self.compressed(header, rows)?.chunks(DATA_CHUNK) {
                write_chunk(&mut file, ChunkType::FDAT, &[&next_number().to_be_bytes(), data].concat());
            }
        }
        write_chunk(&mut file, ChunkType::IEND, &[]);
        EncodeError::unless_valid(&file, Edition::Third)?;
        Ok(file)
    }

    fn compressed(&self, header: Header, rows: &[u8]) -> Result<Vec<u8>, EncodeError> {
        let samples = Samples::from_rows(header, rows.to_vec()).ok_or(EncodeError::Samples)?;
        Ok(samples.compress(self.filter))
    }
}

/// Chunks are written by rank: those that precede the palette, the palette, then the rest.
fn rank(chunk: &Chunk) -> u8 {
    match (chunk, Kind::of(chunk.chunk_type()).map(|kind| kind.place)) {
        (Chunk::AnimationControl(_), _) | (_, Some(Place::BeforePaletteAndData(_))) => 0,
        (Chunk::Palette(_), _) => 1,
        _ => 2,
    }
}

fn write_value(file: &mut Vec<u8>, chunk: &Chunk) -> Result<(), EncodeError> {
    let kind = chunk.chunk_type();
    write_chunk(file, kind, &chunk.to_bytes().ok_or(EncodeError::Unencodable(kind))?);
    Ok(())
}

impl Image {
    /// The image as an RGBA PNG with no ancillary chunk.
    pub fn to_png(&self) -> Vec<u8> {
        let Self { width, height, depth: bit_depth, .. } = *self;
        let header = Header { width, height, bit_depth, colour_type: ColourType::Rgba, interlaced: false };
        Encoder::new(header).encode(&self.bytes).expect("`Image::new` admits only what PNG can store")
    }
}
