//! #11PLTE and #11hIST: the palette indices that pixels use.

use super::packing::packed;
use crate::{
    Rule,
    chunks::{ColourType, Header, Known},
    findings::{At, Findings},
};

pub(super) struct Indices {
    used: [bool; 256],
    depth: u8,
    entries: usize,
    histogram: Vec<u16>,
}

impl Indices {
    /// `None` if no index could break a rule, which saves unfiltering the image.
    pub fn to_check(header: Header, known: &Known, histogram: &[u16]) -> Option<Self> {
        let entries = known.palette_entries()?;
        let forbids_some = entries <= header.max_sample().into() || histogram.contains(&0);
        if header.colour_type != ColourType::Indexed || !forbids_some {
            return None;
        }
        Some(Self { used: [false; 256], depth: header.bit_depth, entries, histogram: histogram.to_vec() })
    }

    pub fn see(&mut self, row: &[u8], width: usize) {
        match self.depth {
            8 => row.iter().for_each(|&index| self.used[usize::from(index)] = true),
            depth => (0..width).for_each(|x| self.used[usize::from(packed(row, x, depth))] = true),
        }
    }

    pub fn check(&self, at: At, findings: &mut Findings) {
        let used = || (0..256).filter(|&index| self.used[index]);
        if let Some(index) = used().find(|&index| index >= self.entries) {
            let message = || format!("a pixel has index {index}; the palette allows 0 to {}", self.entries - 1);
            findings.add(Rule::PlteIndexRange, at, message);
        }
        if let Some(index) = used().find(|&index| self.histogram.get(index) == Some(&0)) {
            let message = || format!("a pixel has index {index}, whose frequency in hIST is 0");
            findings.add(Rule::HistUsedEntry, at, message);
        }
    }
}
