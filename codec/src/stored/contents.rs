//! What the chunks of a stored file mean.

use crate::{
    Frame, Image, Report, Samples,
    chunks::{Chunk, FrameControl, Palette, Transparency},
};

/// The values and samples of a [`StoredFile`](crate::StoredFile), from [`Reader::contents`](crate::Reader::contents).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contents {
    /// The findings.
    pub report: Report,
    /// The static image, unless [`Report::refusal`] or [`Report::limit`] stands in the way.
    pub samples: Option<Samples>,
    /// The animation's frames before any fault. The static image is the first if an fcTL comes before it.
    pub frames: Vec<(FrameControl, Samples)>,
    /// In file order, each known chunk that has no error: its index among the file's chunks, and its value. Image
    /// data, frame data and IEND have none.
    pub values: Vec<(usize, Chunk)>,
}

impl Contents {
    /// The value of the chunk at this index, if it has one.
    pub fn value(&self, index: usize) -> Option<&Chunk> {
        let found = self.values.binary_search_by_key(&index, |(index, _)| *index).ok()?;
        Some(&self.values[found].1)
    }

    /// The value of PLTE.
    pub fn palette(&self) -> Option<&Palette> {
        self.values.iter().find_map(|(_, value)| match value {
            Chunk::Palette(palette) => Some(palette),
            _ => None,
        })
    }

    /// The value of tRNS.
    pub fn transparency(&self) -> Option<&Transparency> {
        self.values.iter().find_map(|(_, value)| match value {
            Chunk::Transparency(transparency) => Some(transparency),
            _ => None,
        })
    }

    /// The static image as RGBA, with the palette and tRNS applied.
    pub fn image(&self) -> Option<Image> {
        Some(self.samples.as_ref()?.to_rgba(self.palette(), self.transparency()))
    }

    /// The frames as RGBA, one at a time, for a [`Canvas`](crate::Canvas) to compose.
    pub fn rgba_frames(&self) -> impl Iterator<Item = Frame> {
        let palette = self.palette();
        let transparency = self.transparency();
        let frames = self.frames.iter();
        frames.map(move |(control, samples)| Frame { control: *control, image: samples.to_rgba(palette, transparency) })
    }
}
