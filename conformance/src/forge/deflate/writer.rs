//! Blocks from tokens, with no check that the result is legal.

use super::Tables;

/// RFC 1951 3.2.5: the least value of each length symbol from 257 on, and of each distance symbol, then the end.
pub const LENGTHS: [usize; 30] = [
    3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 15, 17, 19, 23, 27, 31, 35, 43, 51, 59, 67, 83, 99, 115, 131, 163, 195, 227, 258,
    259,
];
pub const DISTANCES: [usize; 31] = [
    1, 2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 65, 97, 129, 193, 257, 385, 513, 769, 1025, 1537, 2049, 3073, 4097, 6145,
    8193, 12289, 16385, 24577, 32769,
];

#[derive(Clone, Copy)]
pub enum Token {
    Literal(u8),
    Copy {
        length: usize,
        distance: usize,
    },
    /// A bare symbol of the literal/length code, or of the distance code.
    Symbol(usize),
    DistanceSymbol(usize),
    /// A value and its width.
    Bits(usize, u8),
}

impl Token {
    pub fn literals(bytes: &[u8]) -> Vec<Self> {
        bytes.iter().map(|&byte| Self::Literal(byte)).collect()
    }

    /// Calls `each` with the bare symbols and bits that make up the token.
    pub(super) fn spell(self, mut each: impl FnMut(Self)) {
        let range = |table: &[usize], value: usize| {
            let index = table.partition_point(|&least| least <= value) - 1;
            (
                index,
                Self::Bits(value - table[index], (table[index + 1] - table[index]).next_power_of_two().ilog2() as u8),
            )
        };
        match self {
            Self::Literal(byte) => each(Self::Symbol(byte.into())),
            Self::Copy { length, distance } => {
                let ((length, length_bits), (distance, distance_bits)) =
                    (range(&LENGTHS, length), range(&DISTANCES, distance));
                [Self::Symbol(257 + length), length_bits, Self::DistanceSymbol(distance), distance_bits]
                    .into_iter()
                    .for_each(each);
            }
            bare => each(bare),
        }
    }
}

#[derive(Default)]
pub struct Deflate {
    bytes: Vec<u8>,
    pending: u64,
    count: u8,
    /// What the bits that only fill up a byte are cut from.
    pub padding: u8,
}

impl Deflate {
    pub fn bits(&mut self, value: usize, width: u8) -> &mut Self {
        self.pending |= (value as u64 & ((1 << width) - 1)) << self.count;
        self.count += width;
        while self.count >= 8 {
            self.bytes.push(self.pending as u8);
            (self.pending, self.count) = (self.pending >> 8, self.count - 8);
        }
        self
    }

    /// A block's first three bits.
    pub fn start(&mut self, is_final: bool, kind: usize) -> &mut Self {
        self.bits(is_final.into(), 1).bits(kind, 2)
    }

    pub fn align(&mut self) -> &mut Self {
        self.bits(self.padding.into(), (8 - self.count) % 8)
    }

    pub fn stored(&mut self, data: &[u8], is_final: bool) -> &mut Self {
        self.start(is_final, 0).align().bits(data.len(), 16).bits(!data.len(), 16).bytes.extend(data);
        self
    }

    pub fn fixed(&mut self, tokens: &[Token], is_final: bool) -> &mut Self {
        let length = |symbol| match symbol {
            144..256 => 9,
            256..280 => 7,
            _ => 8,
        };
        self.start(is_final, 1).symbols(tokens, &(0..288).map(length).collect::<Vec<_>>(), &[5; 32])
    }

    pub fn dynamic(&mut self, tokens: &[Token], tables: &Tables, is_final: bool) -> &mut Self {
        tables.write(self.start(is_final, 2));
        self.symbols(tokens, &tables.literals, &tables.distances)
    }

    fn symbols(&mut self, tokens: &[Token], literals: &[u8], distances: &[u8]) -> &mut Self {
        let (literals, distances) = (codes(literals), codes(distances));
        for token in tokens.iter().chain(&[Token::Symbol(256)]) {
            token.spell(|bare| {
                let (value, width) = match bare {
                    Token::Symbol(symbol) => literals[symbol],
                    Token::DistanceSymbol(symbol) => distances[symbol],
                    Token::Bits(value, width) => (value, width),
                    _ => (0, 0),
                };
                self.bits(value, width);
            });
        }
        self
    }

    pub fn finish(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.align().bytes)
    }
}

/// 3.2.2: each symbol's code, reversed for writing, and its length.
pub(super) fn codes(lengths: &[u8]) -> Vec<(usize, u8)> {
    // In units of a 15-bit code: where the next code of each length starts.
    let mut next = [0u32; 17];
    lengths
        .iter()
        .filter(|&&length| length > 0)
        .for_each(|&length| next[usize::from(length) + 1] += 1 << (15 - length));
    (1..17).for_each(|length| next[length] += next[length - 1]);
    let assign = |&length: &u8| {
        let code = next[usize::from(length)];
        next[usize::from(length)] += 1 << (15 - length);
        ((code << 17).reverse_bits() as usize, length)
    };
    lengths.iter().map(assign).collect()
}
