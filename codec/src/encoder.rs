//! Chapter 12: from samples and chunk values to a file.

use crate::{
    ChunkType, Edition, FilterType, Finding, Image, Limits, Reader, Severity,
    chunks::{Chunk, ColourType, FrameControl, Header, Kind},
    compression::compress,
    datastream::{framing::write_chunk, ordering::Place, signature::SIGNATURE},
    image::{interlace::passes, samples::packed},
};

/// How much of a stream goes into one IDAT or fdAT.
const DATA_CHUNK: usize = 1 << 20;

/// Why a file could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The samples don't fill the image exactly, or one is too large for the bit depth.
    #[error("the samples don't match the image's size and format")]
    Samples,
    /// A chunk holds a value that it has no encoding for.
    #[error("{0} holds a value that it can't store")]
    Unencodable(ChunkType),
    /// The file would break a rule.
    #[error("the file would not conform: {0}")]
    Invalid(Finding),
}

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
        // The header alone first: the arithmetic on rows relies on it.
        let mut file = SIGNATURE.to_vec();
        write_value(&mut file, &self.header.into())?;
        if let Some(finding) = first_error(Edition::Third, &file).filter(|finding| finding.chunk.is_some()) {
            return Err(EncodeError::Invalid(finding));
        }
        let mut sequence = 0..;
        let mut numbered = |control| FrameControl { sequence: sequence.next().unwrap_or_default(), ..control };
        let mut chunks = self.chunks.clone();
        chunks.sort_by_key(rank);
        for chunk in chunks {
            write_value(
                &mut file,
                &if let Chunk::FrameControl(control) = chunk { numbered(control).into() } else { chunk },
            )?;
        }
        for data in self.compressed(self.header, rows)?.chunks(DATA_CHUNK) {
            write_chunk(&mut file, ChunkType::IDAT, data);
        }
        for (control, rows) in &self.frames {
            write_value(&mut file, &numbered(*control).into())?;
            let header = Header { width: control.width, height: control.height, ..self.header };
            for data in self.compressed(header, rows)?.chunks(DATA_CHUNK) {
                write_chunk(&mut file, ChunkType::FDAT, &[&numbered(*control).sequence.to_be_bytes(), data].concat());
            }
        }
        write_chunk(&mut file, ChunkType::IEND, &[]);
        conforming(Edition::Third, file)
    }

    fn compressed(&self, header: Header, rows: &[u8]) -> Result<Vec<u8>, EncodeError> {
        if u128::from(header.row_bytes(header.width as usize)) * u128::from(header.height) != rows.len() as u128 {
            return Err(EncodeError::Samples);
        }
        Ok(compress(&filtered(header, rows, self.filter)))
    }
}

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

fn first_error(edition: Edition, file: &[u8]) -> Option<Finding> {
    let unlimited =
        Limits { pixels: u64::MAX, inflated: u64::MAX, buffer: u64::MAX, decoded: u64::MAX, reread: u64::MAX };
    let report = Reader::with_limits(edition, unlimited).check(file).ok()?;
    report.first(Severity::Error).cloned()
}

/// The parser holds the rules, so an encoder asks it rather than restating them.
pub(crate) fn conforming(edition: Edition, file: Vec<u8>) -> Result<Vec<u8>, EncodeError> {
    first_error(edition, &file).map_or(Ok(file), |finding| Err(EncodeError::Invalid(finding)))
}

/// #4Concepts.Encoding: pass extraction, then filtering.
fn filtered(header: Header, rows: &[u8], filter: Option<FilterType>) -> Vec<u8> {
    let (row_bytes, stride) = (header.row_bytes(header.width as usize) as usize, header.filter_stride());
    let mut out = Vec::new();
    for pass in passes(header.width, header.height, header.interlaced) {
        let mut above = vec![0; header.row_bytes(pass.width) as usize];
        for source in pass.rows().map(|y| &rows[y * row_bytes..][..row_bytes]) {
            let mut row = vec![0; above.len()];
            for (index, x) in pass.columns().enumerate() {
                match header.pixel_bits() {
                    bits @ ..8 => {
                        row[index * bits / 8] |= packed(source, x, header.bit_depth) << (8 - bits - index * bits % 8)
                    }
                    _ => row[index * stride..][..stride].copy_from_slice(&source[x * stride..][..stride]),
                }
            }
            // #12Filter-selection: the smallest sum of the output, read as signed differences.
            let cost = |filter: &FilterType| {
                let mut trial = Vec::new();
                filter.apply(&row, &above, stride, &mut trial);
                trial[1..].iter().map(|&byte| u64::from((byte as i8).unsigned_abs())).sum::<u64>()
            };
            let chosen = filter.or_else(|| FilterType::ALL.into_iter().min_by_key(cost)).unwrap_or(FilterType::None);
            chosen.apply(&row, &above, stride, &mut out);
            above = row;
        }
    }
    out
}

impl Image {
    /// The image as an RGBA PNG with no ancillary chunk.
    pub fn to_png(&self) -> Vec<u8> {
        let Self { width, height, depth: bit_depth, .. } = *self;
        let header = Header { width, height, bit_depth, colour_type: ColourType::Rgba, interlaced: false };
        Encoder::new(header).encode(&self.bytes).expect("`Image::new` admits only what PNG can store")
    }
}
