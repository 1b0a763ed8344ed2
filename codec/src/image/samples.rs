//! An image in its own format.

use super::{FilterType, Image, expander::Expander, interlace, packing};
use crate::{
    chunks::{Header, Palette, Transparency},
    compression::compress,
};
use std::fmt;

/// The samples of an image or a frame, in the colour type and bit depth that the file stores.
///
/// Rows run from top to bottom, even if the header says that they are stored interlaced.
#[derive(Clone, PartialEq, Eq)]
pub struct Samples {
    header: Header,
    rows: Vec<u8>,
}

impl Samples {
    /// From rows that are packed as PNG packs them, each starting on a byte, without filter types. `None` if the
    /// header is illegal or the rows don't fill it.
    pub fn from_rows(header: Header, mut rows: Vec<u8>) -> Option<Self> {
        if !header.is_legal() || header.image_bytes() != rows.len() as u128 {
            return None;
        }
        // Padding means nothing, so it is cleared: equal samples then have equal bytes.
        let row_bytes = header.row_bytes(header.width as usize);
        let padding_bits = 8 * row_bytes - u64::from(header.width) * header.pixel_bits() as u64;
        for row in rows.chunks_mut(row_bytes as usize) {
            *row.last_mut()? &= 0xff << padding_bits;
        }
        Some(Self { header, rows })
    }

    /// From one value for each channel of each pixel, row by row. `None` if the header is illegal, the count is wrong,
    /// or a value is too large for the bit depth.
    pub fn from_values(header: Header, values: &[u16]) -> Option<Self> {
        let row_values = (header.width as usize).checked_mul(header.colour_type.channels())?;
        let has_count = row_values.checked_mul(header.height as usize) == Some(values.len());
        if !header.is_legal() || !has_count || values.iter().any(|&value| value > header.max_sample()) {
            return None;
        }
        let mut samples = Self { header, rows: vec![0; header.image_bytes() as usize] };
        let row_bytes = samples.row_bytes();
        for (row, values) in samples.rows.chunks_mut(row_bytes).zip(values.chunks(row_values)) {
            for (index, &value) in values.iter().enumerate() {
                packing::put_sample(row, index, header.bit_depth, value);
            }
        }
        Some(samples)
    }

    /// The size and the format. A frame has its own size.
    pub fn header(&self) -> Header {
        self.header
    }

    /// The packed rows, as [`Encoder::encode`](crate::Encoder::encode) takes them.
    pub fn rows(&self) -> &[u8] {
        &self.rows
    }

    /// One value for each channel of each pixel, row by row. In an indexed image these are the indices.
    pub fn values(&self) -> impl Iterator<Item = u16> {
        let row_values = self.header.width as usize * self.header.colour_type.channels();
        let depth = self.header.bit_depth;
        let rows = self.rows.chunks(self.row_bytes());
        rows.flat_map(move |row| (0..row_values).map(move |index| packing::sample(row, index, depth)))
    }

    /// The pixels as RGBA. An index that the palette lacks is opaque black.
    pub fn to_rgba(&self, palette: Option<&Palette>, transparency: Option<&Transparency>) -> Image {
        let Header { width, height, .. } = self.header;
        let expander = Expander::new(self.header, palette, transparency);
        let mut bytes = Vec::with_capacity(self.header.rgba_bytes(width as usize) as usize * height as usize);
        for row in self.rows.chunks(self.row_bytes()) {
            expander.expand(row, width as usize, &mut bytes);
        }
        Image { width, height, depth: self.header.rgba_depth(), bytes }
    }

    /// The zlib stream for IDAT or fdAT, interlaced if the header says so. With no `filter`, each row takes the type
    /// that promises most.
    pub fn compress(&self, filter: Option<FilterType>) -> Vec<u8> {
        compress(&self.filtered(filter))
    }

    /// #4Concepts.Encoding: pass extraction, then filtering.
    fn filtered(&self, filter: Option<FilterType>) -> Vec<u8> {
        let header = self.header;
        let stride = header.filter_stride();
        let mut out = Vec::new();
        for pass in interlace::passes(header) {
            let mut above = vec![0; header.row_bytes(pass.width) as usize];
            for y in pass.rows() {
                let source = &self.rows[y * self.row_bytes()..];
                let mut row = vec![0; above.len()];
                for (index, x) in pass.columns().enumerate() {
                    packing::copy_pixel(header.pixel_bits(), source, x, &mut row, index);
                }
                let chosen = filter.unwrap_or_else(|| FilterType::best_for(&row, &above, stride));
                chosen.apply(&row, &above, stride, &mut out);
                above = row;
            }
        }
        out
    }

    fn row_bytes(&self) -> usize {
        self.header.row_bytes(self.header.width as usize) as usize
    }
}

impl fmt::Debug for Samples {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Samples({:?}, CRC {:08x})", self.header, crc32fast::hash(&self.rows))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chunks::ColourType;

    const GREY: Header = Header { width: 3, height: 2, bit_depth: 2, colour_type: ColourType::Grey, interlaced: false };

    #[test]
    fn padding_makes_no_difference() {
        let samples = Samples::from_rows(GREY, vec![0b0001_1011, 0b1110_0101]).unwrap();
        assert_eq!(samples.values().collect::<Vec<_>>(), [0, 1, 2, 3, 2, 1]);
        assert_eq!(Samples::from_values(GREY, &[0, 1, 2, 3, 2, 1]), Some(samples));
    }

    #[test]
    fn what_the_header_cannot_hold_is_refused() {
        assert_eq!(Samples::from_rows(GREY, vec![0; 3]), None);
        assert_eq!(Samples::from_values(GREY, &[0; 5]), None);
        assert_eq!(Samples::from_values(GREY, &[4; 6]), None);
        assert_eq!(Samples::from_values(Header { bit_depth: 0, ..GREY }, &[0; 6]), None);
        assert_eq!(Samples::from_rows(Header { width: 0, ..GREY }, Vec::new()), None);
    }

    #[test]
    fn an_interlaced_image_is_stored_pass_by_pass() {
        let header = Header { bit_depth: 8, interlaced: true, ..GREY };
        let samples = Samples::from_values(header, &[1, 2, 3, 4, 5, 6]).unwrap();
        assert_eq!(samples.filtered(Some(FilterType::None)), [0, 1, 0, 3, 0, 2, 0, 4, 5, 6]);
    }
}
