//! What a chunk's checks may know of the chunks before it.

use super::{Chromaticities, Chunk, Header, Palette, Transparency};
use crate::{compression::Pool, limits::Budget};
use std::collections::HashSet;

/// Values that were read without an error. A check that needs one that is missing is skipped, so errors don't cascade.
#[derive(Default)]
pub(crate) struct Known {
    pub header: Option<Header>,
    pub palette: Option<Palette>,
    pub transparency: Option<Transparency>,
    /// The pixel value that the sixth draft's ATNS names.
    pub draft_key: Option<Vec<u16>>,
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

    /// The highest index that the palette has, or that one could have if it isn't known.
    pub fn last_index(&self) -> u8 {
        self.palette_entries().map_or(255, |entries| (entries - 1) as u8)
    }

    pub fn palette_entries(&self) -> Option<usize> {
        self.palette.as_ref().map(|palette| palette.entries.len())
    }
}

pub(crate) struct Context<'a> {
    pub known: &'a mut Known,
    pub budget: &'a mut Budget,
    pub pool: &'a mut Pool,
    /// Whether anyone will see the value. If not, long content is checked as it passes and not kept.
    pub keep: bool,
    /// Whether an fcTL here would be the first, and before IDAT.
    pub describes_static_image: bool,
}
