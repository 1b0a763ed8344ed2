//! An image's size and format, which most other chunks depend on. `ihdr.rs` has their clause.

use crate::fields::MAX_INTEGER;

/// IHDR: the image's size and format. Its compression and filter methods can only be 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// The bits in a sample or a palette index.
    pub bit_depth: u8,
    /// What the samples of a pixel are.
    pub colour_type: ColourType,
    /// Whether the pixels are stored in Adam7's seven passes.
    pub interlaced: bool,
}

/// What the samples of a pixel are (#6Colour-values).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColourType {
    /// A grey level.
    Grey = 0,
    /// Red, green and blue.
    Rgb = 2,
    /// An index into the palette.
    Indexed = 3,
    /// A grey level and alpha.
    GreyAlpha = 4,
    /// Red, green, blue and alpha.
    Rgba = 6,
}

impl ColourType {
    /// Every colour type.
    pub const ALL: &[Self] = &[Self::Grey, Self::Rgb, Self::Indexed, Self::GreyAlpha, Self::Rgba];

    /// The samples in a stored pixel.
    pub fn channels(self) -> usize {
        match self {
            Self::Grey | Self::Indexed => 1,
            Self::GreyAlpha => 2,
            Self::Rgb => 3,
            Self::Rgba => 4,
        }
    }

    /// The bit depths that go with it.
    pub fn depths(self) -> &'static [u8] {
        match self {
            Self::Grey => &[1, 2, 4, 8, 16],
            Self::Indexed => &[1, 2, 4, 8],
            _ => &[8, 16],
        }
    }

    pub(crate) fn is_grey(self) -> bool {
        matches!(self, Self::Grey | Self::GreyAlpha)
    }
}

impl Header {
    pub(crate) fn is_legal(&self) -> bool {
        let sides = 1..=MAX_INTEGER;
        sides.contains(&self.width)
            && sides.contains(&self.height)
            && self.colour_type.depths().contains(&self.bit_depth)
    }

    pub(crate) fn pixel_bits(&self) -> usize {
        self.colour_type.channels() * usize::from(self.bit_depth)
    }

    /// #7Scanline: a row is padded to whole bytes.
    pub(crate) fn row_bytes(&self, width: usize) -> u64 {
        (width as u64 * self.pixel_bits() as u64).div_ceil(8)
    }

    /// The bytes in all rows, without filter types or interlacing.
    pub(crate) fn image_bytes(&self) -> u128 {
        u128::from(self.row_bytes(self.width as usize)) * u128::from(self.height)
    }

    /// The bytes that `width` pixels take as RGBA.
    pub(crate) fn rgba_bytes(&self, width: usize) -> u64 {
        width as u64 * 4 * u64::from(self.rgba_depth() / 8)
    }

    /// How far to the left a filter looks.
    pub(crate) fn filter_stride(&self) -> usize {
        self.pixel_bits().div_ceil(8)
    }

    pub(crate) fn max_sample(&self) -> u16 {
        u16::MAX >> (16 - self.bit_depth)
    }

    pub(crate) fn rgba_depth(&self) -> u8 {
        self.bit_depth.max(8)
    }
}
