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
        [1, 0, 3, 1, 2, 0, 4][usize::from(self.colour)]
    }

    pub fn max(self) -> u16 {
        ((1u32 << self.depth) - 1) as u16
    }

    pub fn is_indexed(self) -> bool {
        self.colour == 3
    }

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

    pub fn those(wanted: fn(Self) -> bool) -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(move |&format| wanted(format))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", ["grey", "", "rgb", "index", "greya", "", "rgba"][usize::from(self.colour)], self.depth)
    }
}
