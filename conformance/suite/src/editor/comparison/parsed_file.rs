//! One side of a comparison: a file's chunks, and what the codec makes of them.

use crate::equivalence::{self, is_defined, value_in};
use pngcert_codec::{
    ChunkType, Edition, Image, Reader, Report, Samples, Severity, StoredChunk, StoredFile,
    chunks::{Chunk, ColourType, FrameControl, Header, Palette, Transparency},
};

pub const ACTL: ChunkType = ChunkType(*b"acTL");
pub const FCTL: ChunkType = ChunkType(*b"fcTL");
pub const TRNS: ChunkType = ChunkType(*b"tRNS");

#[derive(Default)]
pub struct ParsedFile {
    /// It has no chunks if the file is no PNG at all.
    pub stored: StoredFile,
    pub report: Report,
    pub samples: Option<Samples>,
    pub frames: Vec<(FrameControl, Samples)>,
    /// The known chunks that have no error, without fcTL.
    pub values: Vec<Chunk>,
    /// Whether a limit may have kept some of the values from being read.
    pub lacks_values: bool,
    /// The indices of the ancillary chunks that a decoder would drop for an error.
    unsound: Vec<usize>,
}

impl ParsedFile {
    pub fn new(file: &[u8], reader: &mut Reader, edition: Edition) -> Self {
        let Some(stored) = StoredFile::parse(file) else {
            return Self { report: reader.check(file).expect("a slice can be read"), ..Self::default() };
        };
        let mut contents = reader.contents(&stored);
        let mut report = contents.report.clone();
        // A wrong CRC is a finding, and no reason to leave the pixels uncompared.
        if contents.samples.is_none() && !stored.chunks.iter().all(StoredChunk::has_right_crc) {
            contents = reader.contents(&with_right_crcs(&stored, |_| true));
            report.limit = report.limit.or(contents.report.limit);
        }
        // Nor are frames past a limit a reason to leave the static image and the other chunks uncompared.
        if report.limit.is_some() && stored.position(ChunkType::FDAT).is_some() {
            contents = reader.contents(&with_right_crcs(&stored, |kind| kind != FCTL && kind != ChunkType::FDAT));
        }
        let is_unsound = |&index: &usize| {
            let chunk = &stored.chunks[index];
            let is_faulty = !chunk.has_right_crc() || is_defined(chunk.kind, edition);
            !chunk.kind.is_critical() && is_faulty && contents.value(index).is_none()
        };
        let unsound = (0..stored.chunks.len()).filter(is_unsound).collect();
        let lacks_values = contents.report.limit.is_some();
        let values = contents.values.into_iter().map(|(_, value)| value);
        let values = values.filter(|value| !matches!(value, Chunk::FrameControl(_))).collect();
        Self { stored, report, samples: contents.samples, frames: contents.frames, values, lacks_values, unsound }
    }

    /// What kept some of the file from being read.
    pub fn obstacle(&self) -> String {
        match (self.report.limit, &self.report.refusal) {
            _ if !self.is_png() => "it is no PNG file".into(),
            (Some(limit), _) => format!("{limit}; raise --max-{}", limit.name()),
            (None, Some(refusal)) => refusal.to_string(),
            (None, None) => "it has no image".into(),
        }
    }

    pub fn is_within_limits(&self) -> bool {
        self.report.limit.is_none()
    }

    pub fn has_image(&self) -> bool {
        self.samples.is_some()
    }

    /// Whether it has a sound header, and its chunks can be told apart as far as IDAT.
    pub fn reaches_image_data(&self) -> bool {
        self.header().is_some() && self.has(ChunkType::IDAT)
    }

    pub fn unsound_chunks(&self) -> impl Iterator<Item = &StoredChunk> {
        self.unsound.iter().map(|&index| &self.stored.chunks[index])
    }

    /// The type and the data of the chunks of these types, in the file's order.
    pub fn data_of(&self, kinds: &[ChunkType]) -> Vec<(ChunkType, &[u8])> {
        let chunks = self.stored.chunks.iter().filter(|chunk| kinds.contains(&chunk.kind));
        chunks.map(|chunk| (chunk.kind, &chunk.data[..])).collect()
    }

    pub fn size(&self) -> Option<[u32; 2]> {
        self.header().map(|header| [header.width, header.height])
    }

    pub fn pixel_count(&self) -> u64 {
        self.size().map_or(0, |[width, height]| u64::from(width) * u64::from(height))
    }

    pub fn is_png(&self) -> bool {
        !self.stored.chunks.is_empty()
    }

    /// Whether it has a chunk of this type, sound or not.
    pub fn has(&self, kind: ChunkType) -> bool {
        self.stored.position(kind).is_some()
    }

    pub fn has_error_in(&self, is_wanted: impl Fn(ChunkType) -> bool) -> bool {
        let mut errors = self.report.findings.iter().filter(|finding| finding.severity == Severity::Error);
        errors.any(|error| error.chunk.is_some_and(&is_wanted))
    }

    pub fn header(&self) -> Option<Header> {
        value_in!(self.values, Header).copied()
    }

    pub fn colour_type(&self) -> Option<ColourType> {
        self.header().map(|header| header.colour_type)
    }

    pub fn is_indexed(&self) -> bool {
        self.colour_type() == Some(ColourType::Indexed)
    }

    pub fn is_grey(&self) -> bool {
        matches!(self.colour_type(), Some(ColourType::Grey | ColourType::GreyAlpha))
    }

    pub fn has_alpha_channel(&self) -> bool {
        matches!(self.colour_type(), Some(ColourType::GreyAlpha | ColourType::Rgba))
    }

    pub fn sample_depth(&self) -> u8 {
        equivalence::sample_depth(&self.values)
    }

    /// The depth of the reference image's red, green, blue and alpha.
    pub fn significant_bits(&self) -> [u8; 4] {
        let stated = equivalence::significant_bits(&self.values).unwrap_or_default();
        let depth = self.sample_depth();
        std::array::from_fn(|channel| stated.get(channel).copied().unwrap_or(depth))
    }

    pub fn palette(&self) -> Option<&Palette> {
        value_in!(self.values, Palette)
    }

    pub fn transparency(&self) -> Option<&Transparency> {
        value_in!(self.values, Transparency)
    }

    pub fn image(&self) -> Option<Image> {
        Some(self.samples.as_ref()?.to_rgba(self.palette(), self.transparency()))
    }

    /// Each frame's own pixels, one frame at a time.
    pub fn frame_images(&self) -> impl Iterator<Item = Image> {
        let palette = self.palette();
        let transparency = self.transparency();
        self.frames.iter().map(move |(_, samples)| samples.to_rgba(palette, transparency))
    }

    /// The static image, and then the frames.
    pub fn images(&self) -> impl Iterator<Item = Image> {
        self.image().into_iter().chain(self.frame_images())
    }
}

/// The chunks that aren't wanted are left empty, so that the others keep their indices.
fn with_right_crcs(file: &StoredFile, is_wanted: impl Fn(ChunkType) -> bool) -> StoredFile {
    let data = |chunk: &StoredChunk| if is_wanted(chunk.kind) { chunk.data.clone() } else { Vec::new() };
    let chunks = file.chunks.iter().map(|chunk| StoredChunk::new(chunk.kind, data(chunk)));
    StoredFile { chunks: chunks.collect(), trailing: Vec::new() }
}
