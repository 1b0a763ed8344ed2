//! What a file needs of each limit, from its chunks alone. At that amount it passes, and just under it stops.

use anyhow::{Result, bail};
use mutant_harness::promises::{Bound, Ending, Resource, Way};
use pngcert_codec::{
    ChunkRecord, Edition, Reader,
    chunks::{Chunk, ColourType, Header},
    draft6,
};

/// More than the codec charges to [`Resource::Decoded`] for keeping a chunk or a frame, besides its data.
const UPKEEP: u64 = 256;
/// Each pass's first column and row, and its steps across and down.
const ADAM7: [[u64; 4]; 7] =
    [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

pub fn chunks(file: &[u8], edition: Edition) -> Result<Vec<ChunkRecord>> {
    let mut records = Vec::new();
    Reader::new(edition).inspect(file, |record| records.push(record.clone()))?;
    Ok(records)
}

fn exactly(resource: Resource, way: Way, need: u64) -> [Bound; 2] {
    between(resource, way, need, need)
}

fn between(resource: Resource, way: Way, least: u64, most: u64) -> [Bound; 2] {
    let bound = |amount, ending| Bound { resource, amount, way, ending };
    [bound(least - 1, Ending::Reached), bound(most, Ending::Valid)]
}

/// The longest of the public chunks that are not streamed.
fn longest_held(chunks: &[ChunkRecord]) -> u64 {
    let is_held = |record: &&ChunkRecord| match &record.chunk.0 {
        // iDOT is private, though its name says otherwise.
        b"IDAT" | b"iDOT" => false,
        b"fcTL" | b"acTL" => true,
        kind => kind[1].is_ascii_uppercase(),
    };
    chunks.iter().filter(is_held).map(|record| record.length.into()).max().unwrap_or(0)
}

/// The most that keeping every chunk may cost.
fn upkeep(file: &[u8], chunks: &[ChunkRecord]) -> u64 {
    file.len() as u64 + UPKEEP * chunks.len() as u64
}

fn pixels(header: &Header) -> u64 {
    u64::from(header.width) * u64::from(header.height)
}

fn bytes_for(header: &Header, pixels: u64) -> u64 {
    (pixels * u64::from(header.bit_depth) * header.colour_type.channels() as u64).div_ceil(8)
}

fn rgba_bytes(header: &Header) -> u64 {
    pixels(header) * u64::from(header.bit_depth.max(8)) / 2
}

/// An interlaced image is held twice: by passes, and whole.
fn held_bytes(header: &Header) -> u64 {
    rgba_bytes(header) * if header.interlaced { 2 } else { 1 }
}

/// The bytes in a row, and the number of rows, of each pass that has pixels.
fn passes(header: &Header) -> Vec<(u64, u64)> {
    let grids: &[[u64; 4]] = if header.interlaced { &ADAM7 } else { &[[0, 0, 1, 1]] };
    let size = |&[x, y, across, down]: &[u64; 4]| {
        let width = u64::from(header.width).saturating_sub(x).div_ceil(across);
        let height = u64::from(header.height).saturating_sub(y).div_ceil(down);
        (bytes_for(header, width), height)
    };
    grids.iter().map(size).filter(|&(row, rows)| row > 0 && rows > 0).collect()
}

/// What a chunk's compressed stream inflates to.
fn content_bytes(chunk: &Chunk) -> u64 {
    let length = match chunk {
        // The value is UTF-8, and the chunk holds Latin-1.
        Chunk::CompressedText(text) => text.text.chars().count(),
        Chunk::InternationalText(text) if text.compressed => text.text.len(),
        Chunk::Profile(profile) => profile.data.len(),
        _ => 0,
    };
    length as u64
}

/// For a PNG file that draws no finding.
pub fn of_png(file: &[u8]) -> Result<Vec<Bound>> {
    let chunks = chunks(file, Edition::Third)?;
    let decoded = Reader::new(Edition::Third).read(file)?;
    let [Chunk::Header(header), ..] = decoded.chunks[..] else { bail!("a clean file has no header") };

    // A static image that is also the first frame has one stream, and is copied.
    let mut before_image = chunks.iter().take_while(|record| record.chunk.0 != *b"IDAT");
    let copies = usize::from(before_image.any(|record| record.chunk.0 == *b"fcTL"));
    let later_frames = decoded.frames.iter().skip(copies).map(|frame| frame.control);
    let mut streams = vec![header];
    streams.extend(later_frames.map(|control| Header { width: control.width, height: control.height, ..header }));

    let passes: Vec<(u64, u64)> = streams.iter().flat_map(passes).collect();
    let widest_row = passes.iter().map(|&(row, _)| row).max().unwrap_or(0);
    let scanlines: u64 = passes.iter().map(|(row, rows)| rows * (1 + row)).sum();
    let contents: u64 = decoded.chunks.iter().map(content_bytes).sum();
    let kept = streams.iter().map(held_bytes).sum::<u64>() + copies as u64 * rgba_bytes(&header) + contents;
    let longest = longest_held(&chunks);
    let unused_by_check = |resource| Bound { resource, amount: 0, way: Way::Check, ending: Ending::Valid };

    let mut bounds = [
        exactly(Resource::Pixels, Way::Check, pixels(&header)),
        exactly(Resource::Buffer, Way::Read, widest_row.max(longest)),
        exactly(Resource::Decoded, Way::Decode, held_bytes(&header)),
        exactly(Resource::Inflated, Way::Check, scanlines + contents),
        between(Resource::Decoded, Way::Read, kept + longest, kept + upkeep(file, &chunks)),
        [Resource::Decoded, Resource::Reread].map(unused_by_check),
    ]
    .concat();
    // Only palette indices make a check unfilter its rows.
    if header.colour_type != ColourType::Indexed {
        bounds.extend(exactly(Resource::Buffer, Way::Check, longest));
    }
    Ok(bounds)
}

/// A file of the sixth draft that draws no finding.
struct Draft {
    header: Header,
    chunks: Vec<ChunkRecord>,
    thumbnails: Vec<Draft>,
}

impl Draft {
    fn read(file: &[u8]) -> Result<Self> {
        let values = Reader::new(Edition::Draft6).read(file)?.draft_chunks;
        let [draft6::Chunk::Header(header), ..] = values[..] else { bail!("a clean file has no header") };
        let mut thumbnails = Vec::new();
        for value in &values {
            if let draft6::Chunk::Thumbnail(file) = value {
                thumbnails.push(Self::read(file)?);
            }
        }
        Ok(Self { header, chunks: chunks(file, Edition::Draft6)?, thumbnails })
    }

    /// Its rows are not padded to bytes.
    fn inflated(&self) -> u64 {
        bytes_for(&self.header, pixels(&self.header))
    }

    /// The inflated image is one piece, and a thumbnail's pieces get an eighth of the buffer.
    fn buffer(&self) -> u64 {
        let own = self.inflated().max(longest_held(&self.chunks));
        self.thumbnails.iter().map(|thumbnail| 8 * thumbnail.buffer()).fold(own, u64::max)
    }
}

pub fn of_draft(file: &[u8]) -> Result<Vec<Bound>> {
    let draft = Draft::read(file)?;
    let pixels = pixels(&draft.header);
    let mut bounds =
        [exactly(Resource::Pixels, Way::Check, pixels), exactly(Resource::Buffer, Way::Check, draft.buffer())].concat();
    if draft.thumbnails.is_empty() {
        let kept = 16 * pixels;
        let least = kept + longest_held(&draft.chunks);
        bounds.extend(exactly(Resource::Inflated, Way::Check, draft.inflated()));
        bounds.extend(exactly(Resource::Decoded, Way::Decode, kept));
        bounds.extend(between(Resource::Decoded, Way::Read, least, kept + upkeep(file, &draft.chunks)));
    }
    Ok(bounds)
}
