use super::{Feature, Features};
use std::fmt;

/// A colour type, by its code, and a bit depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub colour: u8,
    pub depth: u8,
}

macro_rules! formats {
    ($($name:ident $colour:literal $depth:literal,)*) => {
        impl Format {
            $(pub const $name: Self = Self { colour: $colour, depth: $depth };)*
            pub const ALL: [Self; 15] = [$(Self::$name),*];
        }
    };
}

formats! {
    GREY1 0 1, GREY2 0 2, GREY4 0 4, GREY8 0 8, GREY16 0 16,
    RGB8 2 8, RGB16 2 16,
    INDEX1 3 1, INDEX2 3 2, INDEX4 3 4, INDEX8 3 8,
    GREYA8 4 8, GREYA16 4 16,
    RGBA8 6 8, RGBA16 6 16,
}

impl Format {
    /// One format for each number of bytes in a pixel, since fast decoders have a loop for each.
    pub const STRIDES: [Self; 6] = [Self::GREY8, Self::GREYA8, Self::RGB8, Self::RGBA8, Self::RGB16, Self::RGBA16];

    pub fn channels(self) -> usize {
        let colours = if self.is_grey() || self.is_indexed() { 1 } else { 3 };
        colours + usize::from(self.has_alpha())
    }

    pub fn pixel_bits(self) -> usize {
        self.channels() * usize::from(self.depth)
    }

    pub fn max(self) -> u16 {
        ((1u32 << self.depth) - 1) as u16
    }

    pub fn is_indexed(self) -> bool {
        self.colour == 3
    }

    /// #6Colour-values: a colour type is a sum of 1 for a palette, 2 for colour and 4 for alpha.
    pub fn is_grey(self) -> bool {
        self.colour & 2 == 0
    }

    pub fn has_alpha(self) -> bool {
        self.colour & 4 != 0
    }

    /// The depth of a colour sample, which for an index is the palette's.
    pub fn sample_depth(self) -> u8 {
        if self.is_indexed() { 8 } else { self.depth }
    }

    /// #11sBIT: a byte for each channel, which for an index are the palette's.
    pub fn sbit_length(self) -> usize {
        if self.is_indexed() { 3 } else { self.channels() }
    }

    pub fn those(wanted: fn(Self) -> bool) -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(move |&format| wanted(format))
    }

    pub fn features(self) -> Features {
        use Feature::*;
        let mut features = match self.colour {
            0 => Features::from([Grey, AnyGrey, GreyOrTruecolour]),
            2 => Features::from([Truecolour, AnyTruecolour, GreyOrTruecolour]),
            3 => Features::from([Indexed]),
            4 => Features::from([GreyAlpha, AnyGrey, AlphaChannel]),
            _ => Features::from([TruecolourAlpha, AnyTruecolour, AlphaChannel]),
        };
        features |= match self.depth {
            1 => Features::from([Depth1, BelowEightBits]),
            2 => Features::from([Depth2, Depth2Or4, BelowEightBits]),
            4 => Features::from([Depth4, Depth2Or4, BelowEightBits]),
            8 => Features::from([Depth8]),
            _ => Features::from([Depth16]),
        };
        let bytes = self.pixel_bits() / 8;
        features.add_if(bytes == 1, PixelsOf1Byte);
        features.add_if(bytes == 2, PixelsOf2Bytes);
        features.add_if(bytes == 4, PixelsOf4Bytes);
        features.add_if(bytes == 3 || bytes == 6, PixelsOf3Or6Bytes);
        features.add_above(bytes, &[(1, WidePixels), (4, PixelsOver4Bytes)]);
        features
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colour = match self.colour {
            0 => "grey",
            2 => "rgb",
            3 => "index",
            4 => "greya",
            _ => "rgba",
        };
        write!(f, "{colour}{}", self.depth)
    }
}
