//! #5Chunk-naming-conventions: a chunk's type, and what its letters say.

use std::fmt;

/// A chunk's four-byte type. It prints with anything but printable ASCII escaped.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ChunkType(pub [u8; 4]);

impl ChunkType {
    /// The image header.
    pub const IHDR: Self = Self(*b"IHDR");
    /// The palette.
    pub const PLTE: Self = Self(*b"PLTE");
    /// Image data.
    pub const IDAT: Self = Self(*b"IDAT");
    /// The end of the file.
    pub const IEND: Self = Self(*b"IEND");
    /// Frame data.
    pub const FDAT: Self = Self(*b"fdAT");

    /// Bit 5 of each byte is a property. It is set in a lower-case letter.
    fn property(self, byte: usize) -> bool {
        self.0[byte] & 32 != 0
    }

    /// Whether the image can't be shown without the chunk.
    pub fn is_critical(self) -> bool {
        !self.property(0)
    }

    /// Whether the type is one that will never be registered.
    pub fn is_private(self) -> bool {
        self.property(1)
    }

    pub(crate) fn has_reserved_bit(self) -> bool {
        self.property(2)
    }

    /// Whether an editor that doesn't know the chunk may keep it after changing a critical one.
    pub fn is_safe_to_copy(self) -> bool {
        self.property(3)
    }

    pub(crate) fn is_letters(self) -> bool {
        self.0.iter().all(u8::is_ascii_alphabetic)
    }
}

impl fmt::Display for ChunkType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.escape_ascii().fmt(f)
    }
}

impl fmt::Debug for ChunkType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_letter_gives_one_property() {
        let properties = |name: &[u8; 4]| {
            let kind = ChunkType(*name);
            [!kind.is_critical(), kind.is_private(), kind.has_reserved_bit(), kind.is_safe_to_copy()]
        };
        assert_eq!(properties(b"aBCD"), [true, false, false, false]);
        assert_eq!(properties(b"AbCD"), [false, true, false, false]);
        assert_eq!(properties(b"ABcD"), [false, false, true, false]);
        assert_eq!(properties(b"ABCd"), [false, false, false, true]);
    }

    #[test]
    fn control_bytes_print_escaped() {
        assert_eq!(ChunkType(*b"a\x1b\n\xff").to_string(), r"a\x1b\n\xff");
    }
}
