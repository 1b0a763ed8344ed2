//! Tells whether a wrong image is the right one in another convention, or is wrong in its alpha alone.

use super::grade::Verdict;
use pngcert_codec::Image;
use serde::{Deserialize, Serialize};

/// A change that, alone or with others, turns the expected image into the actual one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Distortion {
    UpsideDown,
    Mirrored,
    /// The width is the expected height, and the reverse.
    SwappedSides,
    Bgra,
    Argb,
    Abgr,
    LittleEndian,
    /// 16-bit samples are cut to their low bytes.
    LowByte,
    /// Samples of 1, 2 or 4 bits keep their values in 8.
    Unscaled,
    Premultiplied,
    InvertedAlpha,
    /// Every pixel is opaque.
    Opaque,
    /// The colours are right, and nothing more can be said of the alpha.
    OtherAlpha,
    /// One that only a later release knows.
    #[serde(other)]
    Unknown,
}

use Distortion::*;

impl Distortion {
    /// A noun phrase.
    pub fn words(self) -> &'static str {
        match self {
            UpsideDown => "rows from bottom to top",
            Mirrored => "pixels from right to left",
            SwappedSides => "the width and the height swapped",
            Bgra => "red and blue swapped",
            Argb => "samples in the order ARGB",
            Abgr => "samples in the order ABGR",
            LittleEndian => "16-bit samples with the low byte first",
            LowByte => "16-bit samples cut to their low byte",
            Unscaled => "grey below 8 bits left unscaled",
            Premultiplied => "colours multiplied by alpha",
            InvertedAlpha => "inverted alpha",
            Opaque => "alpha left out",
            OtherAlpha => "wrong alpha",
            Unknown => "a distortion that only a later release knows",
        }
    }

    /// Whether it leaves the colours as they are.
    pub fn is_of_alpha(self) -> bool {
        matches!(self, InvertedAlpha | Opaque | OtherAlpha)
    }
}

/// At most one distortion of each kind, in the order that they are undone: of the layout, of the order of samples, of
/// a sample's bytes, and of alpha.
type Choice = [Option<Distortion>; 4];

/// What scales samples of 1, 2 and 4 bits to 8.
const SCALE_FACTORS: [u16; 3] = [255, 85, 17];
/// In steps of 8 bits, how far a product with alpha may be from ours: one for its rounding, and one for our truncation.
const PRODUCT_SLACK: u32 = 2;

/// The fewest distortions that explain all of `actual`, or none. `judge` takes an index, and the expected and the actual
/// pixel, and allows a program its liberties. The images are of one size, and differ at `first_wrong`.
pub(super) fn explain(
    expected: &Image,
    actual: &Image,
    first_wrong: usize,
    judge: impl Fn(usize, [u16; 4], [u16; 4]) -> Verdict,
) -> Vec<Distortion> {
    let count = expected.width() as usize * expected.height() as usize;
    let fits = |choice: Choice| {
        // Nearly every choice fails at the first pixel that is known to be wrong.
        let mut indices = [first_wrong].into_iter().chain(0..count);
        indices.all(|index| match undo(choice, expected, actual, index) {
            Some(undone) => judge(index, pixel(expected, index), undone) < Verdict::Fail,
            None => false,
        })
    };
    let Some(choice) = choices().into_iter().find(|&choice| fits(choice)) else { return Vec::new() };
    choice.into_iter().flatten().collect()
}

/// Every choice that changes something, from those with the fewest distortions on.
fn choices() -> Vec<Choice> {
    let mut choices = Vec::new();
    for layout in [None, Some(UpsideDown), Some(Mirrored)] {
        for order in [None, Some(Bgra), Some(Argb), Some(Abgr)] {
            for bytes in [None, Some(LittleEndian), Some(LowByte), Some(Unscaled)] {
                for alpha in [None, Some(Premultiplied), Some(InvertedAlpha)] {
                    choices.push([layout, order, bytes, alpha]);
                }
            }
        }
    }
    choices.retain(|choice| *choice != [None; 4]);
    choices.sort_by_key(|choice| choice.iter().flatten().count());
    // These two admit so much that they are tried last, and alone.
    choices.extend([[None, None, None, Some(Opaque)], [None, None, None, Some(OtherAlpha)]]);
    choices
}

fn opaque(image: &Image) -> u16 {
    u16::MAX >> (16 - image.depth())
}

fn pixel(image: &Image, index: usize) -> [u16; 4] {
    let bytes = image.bytes();
    std::array::from_fn(|channel| match image.depth() {
        8 => bytes[4 * index + channel].into(),
        _ => u16::from_be_bytes([bytes[8 * index + 2 * channel], bytes[8 * index + 2 * channel + 1]]),
    })
}

fn rescaled(pixel: [u16; 4], from: &Image, to: &Image) -> [u16; 4] {
    let [from, to] = [from, to].map(|image| u32::from(opaque(image)));
    pixel.map(|sample| ((u32::from(sample) * to + from / 2) / from) as u16)
}

/// The pixel of `actual` that belongs at `index`, with the choice undone. Where the choice loses something, that is
/// taken from the expected pixel. `None` if the choice can't have made this pixel.
fn undo([layout, order, bytes, alpha]: Choice, expected: &Image, actual: &Image, index: usize) -> Option<[u16; 4]> {
    let stored = pixel(expected, index);
    let right = rescaled(stored, expected, actual);
    let width = actual.width() as usize;
    let (y, x) = (index / width, index % width);
    let source = match layout {
        Some(UpsideDown) => (actual.height() as usize - 1 - y) * width + x,
        Some(Mirrored) => y * width + width - 1 - x,
        _ => index,
    };
    let [first, second, third, fourth] = pixel(actual, source);
    let mut pixel = match order {
        Some(Bgra) => [third, second, first, fourth],
        Some(Argb) => [second, third, fourth, first],
        Some(Abgr) => [fourth, third, second, first],
        _ => [first, second, third, fourth],
    };
    let is_unscaled = |factor: u16| (0..3).all(|channel| pixel[channel] * factor == right[channel]);
    match (bytes, expected.depth(), actual.depth()) {
        (None, ..) => {}
        (Some(LittleEndian), _, 16) => pixel = pixel.map(u16::swap_bytes),
        (Some(LowByte), 16, 8) if pixel == stored.map(|sample| sample & 0xff) => pixel = right,
        (Some(Unscaled), 8, 8) if SCALE_FACTORS.into_iter().any(is_unscaled) => pixel[..3].copy_from_slice(&right[..3]),
        _ => return None,
    }
    let opaque = opaque(actual);
    match alpha {
        Some(Premultiplied) => {
            for channel in 0..3 {
                let product = u32::from(right[channel]) * u32::from(pixel[3]) / u32::from(opaque);
                if product.abs_diff(pixel[channel].into()) > PRODUCT_SLACK * u32::from(opaque / 255) {
                    return None;
                }
                pixel[channel] = right[channel];
            }
        }
        Some(InvertedAlpha) => pixel[3] = opaque - pixel[3],
        Some(Opaque) if pixel[3] != opaque => return None,
        Some(Opaque | OtherAlpha) => pixel[3] = right[3],
        _ => {}
    }
    Some(pixel)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TOP: [u8; 4] = [200, 100, 50, 128];
    const BOTTOM: [u8; 4] = [9, 80, 160, 255];

    fn explained(depth: u8, right: &[u8], wrong: &[u8]) -> Vec<Distortion> {
        let image = |bytes: &[u8]| Image::new(1, 16 / u32::from(depth), depth, bytes.to_vec()).unwrap();
        explain(&image(right), &image(wrong), 0, |_, a, b| Verdict::pass_if(a == b))
    }

    #[test]
    fn each_convention_is_named_alone_or_with_others() {
        let of = |rows: [[u8; 4]; 2]| explained(8, &[TOP, BOTTOM].concat(), &rows.concat());
        assert_eq!(of([BOTTOM, TOP]), [UpsideDown]);
        assert_eq!(of([[128, 200, 100, 50], [255, 9, 80, 160]]), [Argb]);
        assert_eq!(of([[25, 50, 100, 128], [160, 80, 9, 255]]), [Bgra, Premultiplied]);
        assert_eq!(of([[200, 100, 50, 255], BOTTOM]), [Opaque]);
        assert_eq!(of([[200, 100, 50, 7], BOTTOM]), [OtherAlpha]);
        assert_eq!(explained(16, &[1, 2, 3, 4, 5, 6, 7, 8], &[2, 1, 4, 3, 6, 5, 8, 7]), [LittleEndian]);
        assert_eq!(explained(8, &[85, 85, 85, 255].repeat(2), &[1, 1, 1, 255].repeat(2)), [Unscaled]);
    }

    #[test]
    fn a_convention_has_to_explain_every_pixel() {
        assert_eq!(explained(8, &[TOP, BOTTOM].concat(), &[[50, 100, 200, 128], BOTTOM].concat()), []);
    }
}
