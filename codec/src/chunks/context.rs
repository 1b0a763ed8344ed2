//! What a chunk's checks may know of the chunks before it.

use super::Header;
use crate::{compression::Pool, limits::Budget};
use std::collections::HashSet;

/// How much of a value's long content is wanted. All of it is checked as it passes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Hold {
    /// No one will see the value.
    Start,
    /// All but what is compressed.
    Stored,
    /// All of it, counted against the limit on what is decoded.
    All,
}

pub(crate) struct Context<'a> {
    /// `None` if IHDR is missing or has an error. A check that needs it is then skipped.
    pub header: Option<Header>,
    /// Likewise for PLTE.
    pub palette_entries: Option<usize>,
    /// Keyed hashes of the sPLT names so far.
    pub palette_names: &'a mut HashSet<u64>,
    pub budget: &'a mut Budget,
    pub pool: &'a mut Pool,
    pub hold: Hold,
    /// Whether an fcTL here would be the first, and before IDAT.
    pub describes_static_image: bool,
}

impl Context<'_> {
    /// The highest index that the palette has, or that one could have if it isn't known.
    pub fn last_index(&self) -> u8 {
        self.palette_entries.map_or(255, |entries| (entries - 1) as u8)
    }
}
