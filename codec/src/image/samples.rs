//! #7Scanline and #6AlphaRepresentation: from a row's packed samples to RGBA.

use crate::chunks::{ColourType, Header, Palette, Transparency};

/// The `index`th sample of up to 8 bits. The leftmost is in the high bits of a byte.
#[inline]
pub(crate) fn packed(row: &[u8], index: usize, depth: u8) -> u8 {
    let bit = index * usize::from(depth);
    row[bit / 8] << (bit % 8) >> (8 - depth)
}

pub(super) enum Expander {
    /// Indices and grey levels of up to 8 bits.
    Table { depth: u8, colours: Box<[[u8; 4]; 256]> },
    /// Whole samples, with the stored bytes of the transparent colour if there is one.
    Direct { header: Header, key: Option<Vec<u8>> },
}

impl Expander {
    pub fn new(header: Header, palette: Option<&Palette>, transparency: Option<&Transparency>) -> Self {
        let depth = header.bit_depth;
        let key = if let Some(Transparency::Colour(samples)) = transparency { Some(&samples[..]) } else { None };
        // #13Decoders.Errors: an index past the palette is opaque black.
        let mut colours = Box::new([[0, 0, 0, 255]; 256]);
        match (header.colour_type, depth) {
            (ColourType::Indexed, _) => {
                let alphas = if let Some(Transparency::Palette(alphas)) = transparency { &alphas[..] } else { &[] };
                for (index, &[red, green, blue]) in palette.iter().flat_map(|palette| &palette.entries).enumerate() {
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
                let stored = |sample: &u16| sample.to_be_bytes().into_iter().skip(usize::from(depth == 8));
                return Self::Direct { header, key: key.map(|key| key.iter().flat_map(stored).collect()) };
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
            Self::Direct { header, key } => match (header.colour_type, header.bit_depth) {
                (ColourType::Grey, _) => append(
                    out,
                    keyed(row, key).map(|([high, low], alpha)| [high, low, high, low, high, low, alpha, alpha]),
                ),
                (ColourType::Rgb, 8) => append(out, keyed(row, key).map(|([r, g, b], alpha)| [r, g, b, alpha])),
                (ColourType::Rgb, _) => {
                    append(out, keyed(row, key).map(|([r, s, g, h, b, c], alpha)| [r, s, g, h, b, c, alpha, alpha]))
                }
                (ColourType::GreyAlpha, 8) => append(out, row.as_chunks().0.iter().map(|&[g, a]| [g, g, g, a])),
                (ColourType::GreyAlpha, _) => {
                    append(out, row.as_chunks().0.iter().map(|&[g, h, a, b]| [g, h, g, h, g, h, a, b]))
                }
                _ => out.extend_from_slice(row),
            },
        }
    }
}

/// Each pixel with the byte that fills its alpha. #13Sample-depth-rescaling: the comparison is exact.
fn keyed<const N: usize>(row: &[u8], key: &Option<Vec<u8>>) -> impl ExactSizeIterator<Item = ([u8; N], u8)> {
    let key: Option<[u8; N]> = key.as_deref().and_then(|key| key.try_into().ok());
    row.as_chunks().0.iter().map(move |&pixel| (pixel, if key == Some(pixel) { 0 } else { 255 }))
}

fn append<const N: usize>(out: &mut Vec<u8>, pixels: impl ExactSizeIterator<Item = [u8; N]>) {
    let start = out.len();
    out.resize(start + N * pixels.len(), 0);
    for (slot, pixel) in out[start..].as_chunks_mut().0.iter_mut().zip(pixels) {
        *slot = pixel;
    }
}
