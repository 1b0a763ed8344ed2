//! What a coded block is a sequence of.

/// RFC 1951 3.2.5: the least value of each length symbol from 257 on, and of each distance symbol, then the end.
pub const LENGTHS: [usize; 30] = [
    3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 15, 17, 19, 23, 27, 31, 35, 43, 51, 59, 67, 83, 99, 115, 131, 163, 195, 227, 258,
    259,
];
pub const DISTANCES: [usize; 31] = [
    1, 2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 65, 97, 129, 193, 257, 385, 513, 769, 1025, 1537, 2049, 3073, 4097, 6145,
    8193, 12289, 16385, 24577, 32769,
];

pub(super) const END_OF_BLOCK: Token = Token::Symbol(256);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Literal(u8),
    Copy {
        length: u16,
        distance: u16,
    },
    /// A bare symbol of the literal/length code, or of the distance code.
    Symbol(u16),
    DistanceSymbol(u16),
    /// A value and its width.
    Bits(u16, u8),
}

impl Token {
    pub fn literals(bytes: &[u8]) -> Vec<Self> {
        bytes.iter().map(|&byte| Self::Literal(byte)).collect()
    }

    pub fn copy(length: usize, distance: usize) -> Self {
        Self::Copy { length: length as u16, distance: distance as u16 }
    }

    /// Calls `each` with the bare symbols and bits that make up the token.
    #[inline(always)]
    pub(super) fn spell(self, mut each: impl FnMut(Self)) {
        match self {
            Self::Literal(byte) => each(Self::Symbol(byte.into())),
            Self::Copy { length, distance } => {
                // The longest copy has a symbol to itself.
                let (index, extra_bits) = if length == 258 { (28, Self::Bits(0, 0)) } else { locate(length - 3, 4) };
                each(Self::Symbol(257 + index));
                each(extra_bits);
                let (index, extra_bits) = locate(distance - 1, 2);
                each(Self::DistanceSymbol(index));
                each(extra_bits);
            }
            bare => each(bare),
        }
    }
}

/// RFC 1951 3.2.5: the symbol for a length or a distance that is `offset` above the least, and its extra bits. The first
/// two groups of symbols have no extra bits, and each further group has one more than the last.
#[inline(always)]
fn locate(offset: u16, group: u16) -> (u16, Token) {
    let width = (offset / group).checked_ilog2().unwrap_or(0) as u16;
    let extra = offset % (1 << width);
    (width * group + (offset >> width), Token::Bits(extra, width as u8))
}

#[cfg(test)]
mod tests {
    use super::Token::*;

    #[test]
    fn a_copy_is_two_symbols_with_their_extra_bits() {
        let mut spelling = Vec::new();
        Copy { length: 257, distance: 32768 }.spell(|bare| spelling.push(bare));
        assert_eq!(spelling, [Symbol(284), Bits(30, 5), DistanceSymbol(29), Bits(8191, 13)]);
    }
}
