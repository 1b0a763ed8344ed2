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

/// How many bytes an image's stream inflates to: each row of each pass, with its filter type.
pub(crate) fn filtered_length(header: Header) -> u128 {
    passes(header).iter().map(|pass| pass.height as u128 * u128::from(1 + header.row_bytes(pass.width))).sum()
}

pub(super) struct Scanlines {
    header: Header,
    passes: Vec<Pass>,
    /// The index of the current pass, and of the current row within it.
    pass: usize,
    row: usize,
    /// The current row's filter type, and how many of its bytes are still to come. At 0 a filter type is next.
    filter: FilterType,
    left: u64,
    /// Off when no one needs pixels, and after a bad filter type has made them meaningless.
    pub unfilter: bool,
    /// The current row so far, and the unfiltered row above it.
    bytes: Vec<u8>,
    above: Vec<u8>,
    /// How many bytes the header announces, and how many have come.
    pub expected: u128,
    pub received: u64,
    /// If anyone wants them, the filter types since they were last taken, pass by pass.
    pub filters: Option<Vec<Vec<u8>>>,
}

impl Scanlines {
    pub fn new(header: Header, unfilter: bool) -> Self {
        Self {
            header,
            passes: passes(header),
            pass: 0,
            row: 0,
            filter: FilterType::None,
            left: 0,
            unfilter,
            bytes: Vec::new(),
            above: Vec::new(),
            expected: filtered_length(header),
            received: 0,
            filters: None,
        }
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
        while !data.is_empty() {
            // Bytes past the last row are only counted.
            let Some(&pass) = self.passes.get(self.pass) else { break };
            if self.left == 0 {
                self.note_filter(data[0], budget);
                self.start_row(data[0], pass, at, findings);
                data = &data[1..];
                continue;
            }
            let (part, rest) = data.split_at(self.left.min(data.len() as u64) as usize);
            if self.unfilter {
                if !budget.allows(Limit::Buffer, (self.bytes.len() + part.len()) as u64) {
                    return false;
                }
                self.bytes.extend_from_slice(part);
            }
            data = rest;
            self.left -= part.len() as u64;
            if self.left == 0 && !self.end_row(pass, sink, budget) {
                return false;
            }
        }
        true
    }

    fn note_filter(&mut self, code: u8, budget: &Budget) {
        let Some(passes) = &mut self.filters else { return };
        match passes.last_mut() {
            Some(codes) if codes.len() as u64 >= budget.left.buffer => self.filters = None,
            Some(codes) if self.row > 0 => codes.push(code),
            _ => passes.push(vec![code]),
        }
    }

    fn start_row(&mut self, code: u8, pass: Pass, at: At, findings: &mut Findings) {
        self.left = self.header.row_bytes(pass.width);
        if let Some(&filter) = FilterType::ALL.get(usize::from(code)) {
            self.filter = filter;
        } else {
            findings
                .add(Rule::FilterType, at, || format!("filter type is {code} in {}; allowed: 0 to 4", self.place()));
            self.unfilter = false;
        }
    }

    fn end_row(&mut self, pass: Pass, sink: RowSink, budget: &mut Budget) -> bool {
        if self.unfilter {
            // #9Filter-types: above the first row of a pass are zeros.
            self.above.resize(self.bytes.len(), 0);
            self.filter.undo(&mut self.bytes, &self.above, self.header.filter_stride());
            std::mem::swap(&mut self.bytes, &mut self.above);
            self.bytes.clear();
            if !sink(&self.above, pass.width, budget) {
                return false;
            }
        }
        self.row += 1;
        if self.row == pass.height {
            self.pass += 1;
            self.row = 0;
            self.above.clear();
        }
        true
    }

    fn place(&self) -> String {
        let row = self.passes[self.pass].rows().nth(self.row).unwrap_or_default();
        if self.header.interlaced { format!("an interlace pass over row {row}") } else { format!("row {row}") }
    }
}
