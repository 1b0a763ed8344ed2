//! Compresses given bytes in a chosen manner.

use super::{Deflate, Runs, Shape, Tables, Token, header};

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    Stored,
    Fixed,
    Dynamic(Shape, Runs),
}

/// Which earlier bytes a copy takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Matching {
    None,
    Nearest,
    Farthest,
    /// The nearest, and only ever three bytes.
    Shortest,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Packing {
    /// Blocks with the bytes that each takes, repeated until the data ends. With none, one block takes it all.
    pub blocks: Vec<(Block, usize)>,
    pub matching: Matching,
    /// The zlib header's CINFO and FLEVEL.
    pub window: u8,
    pub level: u8,
    /// What the bits that only fill up a byte are cut from.
    pub padding: u8,
    /// An empty block to end the stream with.
    pub closing: Option<Block>,
}

impl Default for Packing {
    fn default() -> Self {
        Self { blocks: Vec::new(), matching: Matching::Nearest, window: 7, level: 2, padding: 0, closing: None }
    }
}

impl Block {
    pub const DYNAMIC: Self = Self::Dynamic(Shape::Huffman, Runs::UpTo(138));
    pub const KINDS: [(&str, Self); 3] = [("stored", Self::Stored), ("fixed", Self::Fixed), ("dynamic", Self::DYNAMIC)];

    /// Writes `bytes`, which `tokens` spell.
    pub fn write(&self, bytes: &[u8], tokens: &[Token], is_final: bool, out: &mut Deflate) {
        match self {
            Self::Stored => out.stored(bytes, is_final),
            Self::Fixed => out.fixed(tokens, is_final),
            Self::Dynamic(shape, runs) => {
                out.dynamic(tokens, &Tables::fitting(tokens, *shape).runs(runs.clone()), is_final)
            }
        };
    }
}

impl Packing {
    pub fn of(blocks: impl IntoIterator<Item = (Block, usize)>) -> Self {
        Self { blocks: blocks.into_iter().collect(), ..Self::default() }
    }

    pub fn header(&self) -> [u8; 2] {
        header(8, self.window, self.level << 6)
    }

    pub fn deflate(&self, data: &[u8]) -> Vec<u8> {
        let whole = [(if data.len() < 400 { Block::Fixed } else { Block::DYNAMIC }, usize::MAX)];
        let makes_progress = self.blocks.iter().any(|(_, size)| *size > 0);
        let blocks = self.blocks.iter().chain(whole.iter().filter(|_| !makes_progress));
        let (mut out, mut start, mut seen) =
            (Deflate::default(), 0, vec![0; data.len().next_power_of_two().min(1 << 14)]);
        out.padding = self.padding;
        for (block, size) in blocks.cycle() {
            let most = if *block == Block::Stored { 65535 } else { usize::MAX };
            let end = start + (data.len() - start).min(*size).min(most);
            let tokens = self.tokens(&data[..end], start, &mut seen);
            block.write(&data[start..end], &tokens, end == data.len() && self.closing.is_none(), &mut out);
            start = end;
            if end == data.len() {
                break;
            }
        }
        self.closing.iter().for_each(|block| block.write(&[], &[], true, &mut out));
        out.finish()
    }

    /// Tokens for the data from `next` on. `seen` holds, by hash, one more than a position where three bytes stood.
    fn tokens(&self, data: &[u8], mut next: usize, seen: &mut [usize]) -> Vec<Token> {
        if self.matching == Matching::None {
            return Token::literals(&data[next..]);
        }
        let (window, longest) = (256 << self.window, if self.matching == Matching::Shortest { 3 } else { 258 });
        let mut tokens = Vec::new();
        while let Some(&literal) = data.get(next) {
            let mut token = (Token::Literal(literal), 1);
            if let Some(&[a, b, c]) = data[next..].first_chunk() {
                let slot =
                    &mut seen[(u32::from_le_bytes([a, b, c, 0]).wrapping_mul(0x9e37_79b1) >> 18) as usize % seen.len()];
                let source = slot.checked_sub(1).filter(|source| next - source <= window);
                let common = |source: usize| {
                    data[source..].iter().zip(&data[next..]).take(longest).take_while(|(x, y)| x == y).count()
                };
                if let Some((source, length @ 3..)) = source.map(|source| (source, common(source))) {
                    token = (Token::Copy { length, distance: next - source }, length);
                }
                if self.matching != Matching::Farthest || token.1 == 1 {
                    *slot = next + 1;
                }
            }
            tokens.push(token.0);
            next += token.1;
        }
        tokens
    }
}
