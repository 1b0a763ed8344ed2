//! #7Scanline and #6AlphaRepresentation: from a row's packed samples to RGBA.

use super::packing::packed;
use crate::chunks::{ColourType, Header, Palette, Transparency, be16};

pub(super) enum Expander {
    /// Indices and grey levels of up to 8 bits.
    Table { depth: u8, colours: Box<[[u8; 4]; 256]> },
    /// Whole samples, with the stored bytes of the transparent colour if there is one.
    Direct { header: Header, key: Option<Vec<u8>> },
}

impl Expander {
    pub fn new(header: Header, palette: Option<&Palette>, transparency: Option<&Transparency>) -> Self {
        let depth = header.bit_depth;
        let (key, alphas) = match transparency {
            Some(Transparency::Colour(samples)) => (Some(&samples[..]), &[][..]),
            Some(Transparency::Palette(alphas)) => (None, &alphas[..]),
            None => (None, &[][..]),
        };
        // #13Decoders.Errors: an index past the palette is opaque black.
        let mut colours = Box::new([[0, 0, 0, 255]; 256]);
        match (header.colour_type, depth) {
            (ColourType::Indexed, _) => {
                let entries = palette.iter().flat_map(|palette| &palette.entries).take(colours.len());
                for (index, &[red, green, blue]) in entries.enumerate() {
                    colours[index] = [red, green, blue, alphas.get(index).copied().unwrap_or(255)];
                }
            }
            (ColourType::Grey, ..=8) => {
                for level in 0..=header.max_sample() {
                    let grey = (level * (255 / header.max_sample())) as u8;
                    colours[usize::from(level)] = [grey, grey, grey, if key == Some(&[level]) { 0 } else { 255 }];
                }
            }
            _ => {
                let stored = |key: &[u16]| {
                    if depth == 16 { be16(key) } else { key.iter().map(|&sample| sample as u8).collect() }
                };
                return Self::Direct { header, key: key.map(stored) };
            }
        }
        Self::Table { depth, colours }
    }

    /// Appends the row's `width` pixels.
    pub fn expand(&self, row: &[u8], width: usize, out: &mut Vec<u8>) {
        match self {
            Self::Table { depth: 8, colours } => append(out, row.iter().map(|&index| colours[usize::from(index)])),
            Self::Table { depth, colours } => {
                append(out, (0..width).map(|x| colours[usize::from(packed(row, x, *depth))]))
            }
            Self::Direct { header, key } => expand_direct(*header, key.as_deref(), row, out),
        }
    }
}

/// At 16 bits each sample is two bytes, such as `r0` and `r1`.
fn expand_direct(header: Header, key: Option<&[u8]>, row: &[u8], out: &mut Vec<u8>) {
    match (header.colour_type, header.bit_depth) {
        (ColourType::Grey, _) => append(out, keyed(row, key).map(|([g0, g1], a)| [g0, g1, g0, g1, g0, g1, a, a])),
        (ColourType::Rgb, 8) => append(out, keyed(row, key).map(|([r, g, b], a)| [r, g, b, a])),
        (ColourType::Rgb, _) => {
            append(out, keyed(row, key).map(|([r0, r1, g0, g1, b0, b1], a)| [r0, r1, g0, g1, b0, b1, a, a]));
        }
        (ColourType::GreyAlpha, 8) => append(out, pixels(row).map(|[g, a]| [g, g, g, a])),
        (ColourType::GreyAlpha, _) => append(out, pixels(row).map(|[g0, g1, a0, a1]| [g0, g1, g0, g1, g0, g1, a0, a1])),
        _ => out.extend_from_slice(row),
    }
}

fn pixels<const N: usize>(row: &[u8]) -> impl ExactSizeIterator<Item = [u8; N]> {
    row.chunks_exact(N).map(|pixel| std::array::from_fn(|byte| pixel[byte]))
}

/// Each pixel with the byte that fills its alpha. #13Sample-depth-rescaling: the comparison is exact.
fn keyed<const N: usize>(row: &[u8], key: Option<&[u8]>) -> impl ExactSizeIterator<Item = ([u8; N], u8)> {
    let key: Option<[u8; N]> = key.and_then(|key| key.try_into().ok());
    pixels(row).map(move |pixel| (pixel, if key == Some(pixel) { 0 } else { 255 }))
}

fn append<const N: usize>(out: &mut Vec<u8>, pixels: impl ExactSizeIterator<Item = [u8; N]>) {
    let start = out.len();
    out.resize(start + N * pixels.len(), 0);
    for (slot, pixel) in out[start..].chunks_exact_mut(N).zip(pixels) {
        slot.copy_from_slice(&pixel);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expanded(colour_type: ColourType, bit_depth: u8, transparency: Transparency, row: &[u8]) -> Vec<u8> {
        let header = Header { width: 2, height: 1, bit_depth, colour_type, interlaced: false };
        let palette = Palette { entries: vec![[1, 2, 3]] };
        let mut out = Vec::new();
        Expander::new(header, Some(&palette), Some(&transparency)).expand(row, 2, &mut out);
        out
    }

    #[test]
    fn an_index_past_the_palette_is_opaque_black() {
        let pixels = expanded(ColourType::Indexed, 4, Transparency::Palette(vec![9]), &[0x01]);
        assert_eq!(pixels, [1, 2, 3, 9, 0, 0, 0, 255]);
    }

    #[test]
    fn the_key_is_compared_in_the_stored_depth() {
        let pixels = expanded(ColourType::Grey, 2, Transparency::Colour(vec![1]), &[0b0110_0000]);
        assert_eq!(pixels, [85, 85, 85, 0, 170, 170, 170, 255]);
        let pixels = expanded(ColourType::Grey, 16, Transparency::Colour(vec![0x0102]), &[1, 2, 1, 3]);
        assert_eq!(pixels, [1, 2, 1, 2, 1, 2, 0, 0, 1, 3, 1, 3, 1, 3, 255, 255]);
    }
}
