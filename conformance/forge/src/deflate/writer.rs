//! Blocks from tokens, with no check that the result is legal.

use super::{
    Stream, Tables, Token,
    codes::{codes, huffman},
    forms::Forms,
    tables::extra_width,
    token::END_OF_BLOCK,
};
use crate::features::Feature;
use std::{mem, sync::LazyLock};

/// 3.2.7: the order in which the lengths of the code-length code are sent.
const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// Each symbol's bits and their number, in the literal/length code and in the distance code.
struct Codes {
    literals: Vec<(u16, u8)>,
    distances: Vec<(u16, u8)>,
}

/// 3.2.6.
static FIXED: LazyLock<Codes> = LazyLock::new(|| {
    let mut literals = [8; 288];
    literals[144..256].fill(9);
    literals[256..280].fill(7);
    Codes { literals: codes(&literals), distances: codes(&[5; 32]) }
});

#[derive(Default)]
pub struct Deflate {
    bytes: Vec<u8>,
    /// Bits wait here until they fill four bytes. `count` is how many they are.
    pending: u64,
    count: u8,
    /// What the bits that only fill up a byte are cut from.
    pub padding: u8,
    forms: Forms,
}

impl Deflate {
    /// The low `width` bits of `value`, lowest first.
    #[inline]
    pub fn bits(&mut self, value: usize, width: u8) -> &mut Self {
        self.pending |= (value as u64 & ((1 << width) - 1)) << self.count;
        self.count += width;
        if self.count >= 32 {
            self.bytes.extend_from_slice(&(self.pending as u32).to_le_bytes());
            self.pending >>= 32;
            self.count -= 32;
        }
        self
    }

    /// A block's first three bits.
    pub fn start(&mut self, is_final: bool, kind: usize) -> &mut Self {
        self.bits(is_final.into(), 1).bits(kind, 2)
    }

    /// Fills up the last byte, and leaves no bits pending.
    pub fn align(&mut self) -> &mut Self {
        let width = self.count.next_multiple_of(8) - self.count;
        self.forms.features.add_if(self.padding.trailing_zeros() < width.into(), Feature::DeflatePaddingSet);
        self.bits(self.padding.into(), width);
        let count = usize::from(mem::take(&mut self.count) / 8);
        self.bytes.extend_from_slice(&mem::take(&mut self.pending).to_le_bytes()[..count]);
        self
    }

    pub fn stored(&mut self, data: &[u8], is_final: bool) -> &mut Self {
        self.forms.stored(data.len(), is_final);
        self.start(is_final, 0).align().bits(data.len(), 16).bits(!data.len(), 16).align();
        self.bytes.extend(data);
        self
    }

    pub fn fixed(&mut self, tokens: &[Token], is_final: bool) -> &mut Self {
        self.forms.fixed(tokens, is_final);
        self.start(is_final, 1).symbols(tokens, &FIXED)
    }

    pub fn dynamic(&mut self, tokens: &[Token], tables: &Tables, is_final: bool) -> &mut Self {
        let runs = tables.run_symbols();
        self.forms.dynamic(tokens, tables, &runs, is_final);
        self.start(is_final, 2).tables(tables, &runs);
        self.symbols(tokens, &Codes { literals: codes(&tables.literals), distances: codes(&tables.distances) })
    }

    /// 3.2.7: three counts, the code-length code, and then the runs that send both tables in that code.
    fn tables(&mut self, tables: &Tables, runs: &[(usize, usize)]) {
        // A run takes at most two bytes.
        self.bytes.reserve(2 * runs.len());
        let mut counts = [0; ORDER.len()];
        for &(symbol, _) in runs {
            counts[symbol] += 1;
        }
        let lengths = tables.run_code.clone().unwrap_or_else(|| huffman(&counts, 7));
        let needed = ORDER.iter().rposition(|&symbol| lengths[symbol] > 0).map_or(0, |last| last + 1);
        let sent = needed.max(tables.least_sent);
        self.bits(tables.literals.len() - 257, 5).bits(tables.distances.len() - 1, 5).bits(sent - 4, 4);
        for &symbol in &ORDER[..sent] {
            self.bits(lengths[symbol].into(), 3);
        }
        let run_codes = codes(&lengths);
        for &(symbol, extra) in runs {
            let (code, width) = run_codes[symbol];
            self.bits(code.into(), width).bits(extra, extra_width(symbol));
        }
    }

    /// The tokens, and the end of the block.
    fn symbols(&mut self, tokens: &[Token], codes: &Codes) -> &mut Self {
        // Two bytes hold the longest code of a literal.
        self.bytes.reserve(2 * tokens.len());
        for token in tokens.iter().chain(&[END_OF_BLOCK]) {
            token.spell(|bare| {
                let (value, width) = match bare {
                    Token::Symbol(symbol) => codes.literals[usize::from(symbol)],
                    Token::DistanceSymbol(symbol) => codes.distances[usize::from(symbol)],
                    Token::Bits(value, width) => (value, width),
                    Token::Literal(_) | Token::Copy { .. } => unreachable!("a spelling has only bare tokens"),
                };
                self.bits(value.into(), width);
            });
        }
        self
    }

    pub fn finish(&mut self) -> Stream {
        self.align();
        Stream { bytes: mem::take(&mut self.bytes), features: mem::take(&mut self.forms).features }
    }
}
