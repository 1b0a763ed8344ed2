//! One side of a comparison: a file's chunks, and what the codec makes of them.

use pngcert_codec::{
    ChunkType, Image, Reader, Report, Samples, Severity, StoredChunk, StoredFile,
    chunks::{Chunk, ColourType, FrameControl, Header, Palette, Transparency},
};

/// The value of a reading's chunk of one type, if it has a sound one.
macro_rules! value {
    ($reading:expr, $variant:ident) => {
        $reading.values.iter().find_map(|value| match value {
            pngcert_codec::chunks::Chunk::$variant(value) => Some(value),
            _ => None,
        })
    };
}
pub(super) use value;

#[derive(Default)]
pub struct Reading {
    /// It has no chunks if the file is no PNG at all.
    pub stored: StoredFile,
    pub report: Report,
    pub samples: Option<Samples>,
    pub frames: Vec<(FrameControl, Samples)>,
    /// The known chunks that have no error, without fcTL.
    pub values: Vec<Chunk>,
}

impl Reading {
    pub fn new(file: &[u8], reader: &mut Reader) -> Self {
        let Some(stored) = StoredFile::parse(file) else {
            return Self { report: reader.check(file).expect("a slice can be read"), ..Self::default() };
        };
        let mut contents = reader.contents(&stored);
        let report = std::mem::take(&mut contents.report);
        // A wrong CRC is a finding, and no reason to leave the pixels uncompared.
        if contents.samples.is_none() && !stored.chunks.iter().all(StoredChunk::has_right_crc) {
            let chunks = stored.chunks.iter().map(|chunk| StoredChunk::new(chunk.kind, chunk.data.clone()));
            contents = reader.contents(&StoredFile { chunks: chunks.collect(), trailing: Vec::new() });
        }
        let values = contents.values.into_iter().map(|(_, value)| value);
        let values = values.filter(|value| !matches!(value, Chunk::FrameControl(_))).collect();
        Self { stored, report, samples: contents.samples, frames: contents.frames, values }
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
        value!(self, Header).copied()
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

    /// The depth of a colour sample, which for an index is the palette's.
    pub fn sample_depth(&self) -> u8 {
        match self.header() {
            Some(header) if !self.is_indexed() => header.bit_depth,
            _ => 8,
        }
    }

    /// #11sBIT: the depth of the reference image's red, green, blue and alpha.
    pub fn significant_bits(&self) -> [u8; 4] {
        let depth = self.sample_depth();
        match *value!(self, SignificantBits).map_or(&[][..], |chunk| &chunk.bits) {
            [grey] => [grey, grey, grey, depth],
            [grey, alpha] => [grey, grey, grey, alpha],
            [red, green, blue] => [red, green, blue, depth],
            [red, green, blue, alpha] => [red, green, blue, alpha],
            _ => [depth; 4],
        }
    }

    pub fn palette(&self) -> Option<&Palette> {
        value!(self, Palette)
    }

    pub fn transparency(&self) -> Option<&Transparency> {
        value!(self, Transparency)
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
