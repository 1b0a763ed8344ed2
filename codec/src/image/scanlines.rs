//! #7Filtering: cuts inflated bytes into scanlines, and unfilters them if anyone needs the pixels.

use super::{
    FilterType,
    interlace::{Pass, passes},
};
use crate::{
    Limit, Rule,
    chunks::Header,
    findings::{At, Findings},
    limits::Budget,
};

/// Takes an unfiltered row and its width, and returns whether it wants more.
pub(super) type RowSink<'a> = &'a mut dyn FnMut(&[u8], usize, &mut Budget) -> bool;

pub(super) struct Scanlines {
    header: Header,
    pub passes: Vec<Pass>,
    pass: usize,
    row: usize,
    /// The current row's filter type and how many of its bytes are still to come.
    current: Option<(FilterType, u64)>,
    /// Off when no one needs pixels, and after a bad filter type has made them meaningless.
    pub unfilter: bool,
    bytes: Vec<u8>,
    above: Vec<u8>,
    pub received: u64,
}

impl Scanlines {
    pub fn new(header: Header, unfilter: bool) -> Self {
        let passes = passes(header.width, header.height, header.interlaced);
        Self {
            header,
            passes,
            pass: 0,
            row: 0,
            current: None,
            unfilter,
            bytes: Vec::new(),
            above: Vec::new(),
            received: 0,
        }
    }

    /// How many bytes the header announces.
    pub fn expected(&self) -> u128 {
        self.passes.iter().map(|pass| pass.height as u128 * u128::from(1 + self.header.row_bytes(pass.width))).sum()
    }

    /// Returns whether more bytes are wanted.
    pub fn push(
        &mut self,
        mut data: &[u8],
        at: At,
        sink: RowSink,
        budget: &mut Budget,
        findings: &mut Findings,
    ) -> bool {
        self.received += data.len() as u64;
        while let (Some(&pass), [first, rest @ ..]) = (self.passes.get(self.pass), data) {
            let Some((filter, left)) = self.current else {
                let filter = FilterType::ALL.get(usize::from(*first)).copied();
                let message = || format!("filter type is {first} in {}; allowed: 0 to 4", self.place());
                self.unfilter &= findings.require(filter.is_some(), Rule::FilterType, at, message);
                (self.current, data) =
                    (Some((filter.unwrap_or(FilterType::None), self.header.row_bytes(pass.width))), rest);
                continue;
            };
            let (part, rest) = data.split_at(left.min(data.len() as u64) as usize);
            if self.unfilter {
                if !budget.allows(Limit::Buffer, (self.bytes.len() + part.len()) as u64) {
                    return false;
                }
                self.bytes.extend_from_slice(part);
            }
            (self.current, data) = (Some((filter, left - part.len() as u64)).filter(|&(_, left)| left > 0), rest);
            if self.current.is_none() && !self.end_row(filter, pass, sink, budget) {
                return false;
            }
        }
        true
    }

    fn end_row(&mut self, filter: FilterType, pass: Pass, sink: RowSink, budget: &mut Budget) -> bool {
        if self.unfilter {
            // #9Filter-types: above the first row of a pass are zeros.
            self.above.resize(self.bytes.len(), 0);
            filter.undo(&mut self.bytes, &self.above, self.header.filter_stride());
            std::mem::swap(&mut self.bytes, &mut self.above);
            self.bytes.clear();
            if !sink(&self.above, pass.width, budget) {
                return false;
            }
        }
        self.row += 1;
        if self.row == pass.height {
            (self.pass, self.row) = (self.pass + 1, 0);
            self.above.clear();
        }
        true
    }

    fn place(&self) -> String {
        let row = self.passes[self.pass].rows().nth(self.row).unwrap_or_default();
        if self.header.interlaced { format!("an interlace pass over row {row}") } else { format!("row {row}") }
    }
}
