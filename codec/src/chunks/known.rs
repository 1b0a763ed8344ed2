//! What the chunks so far have said.

use super::{Chromaticities, Chunk, Header, Palette, Transparency};
use std::collections::HashSet;

/// Values that were read without an error. A check that needs one that is missing is skipped, so errors don't cascade.
#[derive(Default)]
pub(crate) struct Known {
    pub header: Option<Header>,
    pub palette: Option<Palette>,
    pub transparency: Option<Transparency>,
    pub histogram: Vec<u16>,
    pub gamma: Option<u32>,
    pub chromaticities: Option<Chromaticities>,
    /// Keyed hashes of the sPLT names: a million names would not fit the memory bound.
    pub palette_names: HashSet<u64>,
}

impl Known {
    pub fn learn(&mut self, chunk: &Chunk) {
        match chunk {
            Chunk::Header(header) => self.header = Some(*header),
            Chunk::Palette(palette) => self.palette = Some(palette.clone()),
            Chunk::Transparency(transparency) => self.transparency = Some(transparency.clone()),
            Chunk::Histogram(histogram) => self.histogram = histogram.frequencies.clone(),
            Chunk::Gamma(gamma) => self.gamma = Some(gamma.value),
            Chunk::Chromaticities(chromaticities) => self.chromaticities = Some(*chromaticities),
            _ => {}
        }
    }

    pub fn palette_entries(&self) -> Option<usize> {
        self.palette.as_ref().map(|palette| palette.entries.len())
    }
}
