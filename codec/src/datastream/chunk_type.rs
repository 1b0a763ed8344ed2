use crate::Edition;
use std::fmt;

/// A chunk's four-byte type. It prints with anything but printable ASCII escaped.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ChunkType(pub [u8; 4]);

impl ChunkType {
    pub(crate) const IDAT: Self = Self(*b"IDAT");
    pub(crate) const IEND: Self = Self(*b"IEND");
    pub(crate) const FDAT: Self = Self(*b"fdAT");

    /// #5Chunk-naming-conventions: bit 5 of each byte is a property.
    fn property(self, byte: usize) -> bool {
        self.0[byte] & 32 != 0
    }

    pub(crate) fn is_critical_in(self, edition: Edition) -> bool {
        if edition == Edition::Draft6 { self.0[0] != b'A' } else { !self.property(0) }
    }

    pub(crate) fn is_private(self) -> bool {
        self.property(1)
    }

    pub(crate) fn has_reserved_bit(self) -> bool {
        self.property(2)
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
