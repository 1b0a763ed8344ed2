//! An image of which only the first rows may come.

use super::{
    Image,
    expander::Expander,
    interlace::{Pass, passes},
    scanlines::Scanlines,
};
use crate::{
    Edition, Limit, Limits,
    chunks::{Header, Known},
    findings::{At, Findings},
    limits::Budget,
};
use std::fmt;

/// The first rows of an image, in the order in which they are stored. Each pass of an interlaced image has its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rows {
    header: Header,
    count: u64,
}

impl Rows {
    /// How many there are.
    pub fn count(self) -> u64 {
        self.count
    }

    /// Whether there is none.
    pub fn is_empty(self) -> bool {
        self.count == 0
    }

    /// Whether they make the whole image.
    pub fn is_all(self) -> bool {
        self.first_missing().is_none()
    }

    pub(crate) fn none(self) -> Self {
        Self { count: 0, ..self }
    }

    /// Those that lie within the first `bytes` of the inflated data.
    pub(crate) fn within(self, mut bytes: u64) -> Self {
        let mut count = 0;
        for pass in passes(self.header) {
            let row_bytes = 1 + self.header.row_bytes(pass.width);
            count += (bytes / row_bytes).min(pass.height as u64);
            bytes = bytes.saturating_sub(row_bytes.saturating_mul(pass.height as u64));
        }
        Self { count: count.min(self.count), ..self }
    }

    /// The pass in which the rows stop, and how many of its rows there are.
    fn first_missing(self) -> Option<(Pass, u64)> {
        let mut left = self.count;
        for pass in passes(self.header) {
            match left.checked_sub(pass.height as u64) {
                Some(rest) => left = rest,
                None => return Some((pass, left)),
            }
        }
        None
    }
}

impl fmt::Display for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((pass, rows)) = self.first_missing() else { return write!(f, "all {} rows", self.header.height) };
        if !self.header.interlaced {
            return write!(f, "the top {rows} of {} rows", pass.height);
        }
        if self.count > rows {
            f.write_str("every earlier pass and ")?;
        }
        write!(f, "the top {rows} of the {} rows of interlace pass {}", pass.height, pass.number)
    }
}

pub(crate) struct PartialImage {
    scanlines: Scanlines,
    expander: Expander,
    budget: Budget,
    rows: Rows,
    /// The rows so far as RGBA, pass by pass.
    pixels: Vec<u8>,
}

impl PartialImage {
    /// Fails if the image at its full size is past a limit.
    pub fn new(header: Header, known: &Known, limits: Limits) -> Result<Self, Limit> {
        let mut budget = Budget::new(limits);
        let height = u64::from(header.height);
        // An interlaced image is held twice while its passes are put in their places.
        let copies = if header.interlaced { 2 } else { 1 };
        budget.allows(Limit::Pixels, u64::from(header.width) * height);
        budget.allows(Limit::Decoded, header.rgba_bytes(header.width as usize).saturating_mul(copies * height));
        if let Some(limit) = budget.reached {
            return Err(limit);
        }
        Ok(Self {
            scanlines: Scanlines::new(header, true),
            expander: Expander::new(header, known.palette.as_ref(), known.transparency.as_ref()),
            budget,
            rows: Rows { header, count: 0 },
            pixels: Vec::new(),
        })
    }

    /// Takes inflated bytes. No row comes after one with an illegal filter type.
    pub fn push(&mut self, bytes: &[u8]) {
        if self.budget.reached.is_some() {
            return;
        }
        let mut take_row = |row: &[u8], width: usize, _: &mut Budget| {
            self.expander.expand(row, width, &mut self.pixels);
            self.rows.count += 1;
            true
        };
        self.scanlines.push(bytes, At::file(0), &mut take_row, &mut self.budget, &mut Findings::new(Edition::Third));
    }

    pub fn rows(&self) -> Rows {
        self.rows
    }

    /// The image, with transparent black where no row came.
    pub fn finish(self) -> Result<Image, Limit> {
        if let Some(limit) = self.budget.reached {
            return Err(limit);
        }
        let header = self.rows.header;
        let pixel_bytes = header.rgba_bytes(1) as usize;
        let row_bytes = header.rgba_bytes(header.width as usize);
        let size = usize::try_from(row_bytes * u64::from(header.height)).map_err(|_| Limit::Decoded)?;
        let (mut bytes, passes_so_far) =
            if header.interlaced { (Vec::new(), self.pixels) } else { (self.pixels, Vec::new()) };
        // The size rests on the header's word alone, so a lack of memory is no reason to abort.
        bytes.try_reserve_exact(size - bytes.len()).map_err(|_| Limit::Decoded)?;
        bytes.resize(size, 0);
        let places = passes(header).into_iter().flat_map(|pass| {
            pass.rows().flat_map(move |y| pass.columns().map(move |x| y * row_bytes as usize + x * pixel_bytes))
        });
        for (pixel, place) in passes_so_far.chunks_exact(pixel_bytes).zip(places) {
            bytes[place..][..pixel_bytes].copy_from_slice(pixel);
        }
        Ok(Image { width: header.width, height: header.height, depth: header.rgba_depth(), bytes })
    }
}
