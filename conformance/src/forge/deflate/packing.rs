//! Compresses given bytes in a chosen manner.

use super::{
    stream::{Stream, header, zlib},
    tables::{Runs, Shape, Tables},
    token::Token,
    writer::Deflate,
};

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

    pub fn deflate(&self, data: &[u8]) -> Stream {
        // If the blocks take no bytes, one more takes them all.
        let whole = (if data.len() < 400 { Block::Fixed } else { Block::DYNAMIC }, usize::MAX);
        let makes_progress = self.blocks.iter().any(|(_, size)| *size > 0);
        let blocks = self.blocks.iter().chain(if makes_progress { None } else { Some(&whole) });

        let mut out = Deflate::default();
        out.padding = self.padding;
        let mut seen = vec![0; data.len().next_power_of_two().min(1 << 14)];
        let mut start = 0;
        for (block, size) in blocks.cycle() {
            let most = if *block == Block::Stored { 65535 } else { usize::MAX };
            let end = start + (data.len() - start).min(*size).min(most);
            let is_last = end == data.len();
            let tokens = self.tokens(&data[..end], start, &mut seen);
            block.write(&data[start..end], &tokens, is_last && self.closing.is_none(), &mut out);
            if is_last {
                break;
            }
            start = end;
        }
        if let Some(block) = &self.closing {
            block.write(&[], &[], true, &mut out);
        }
        out.finish()
    }

    /// Tokens for the data from `next` on. `seen` holds, by hash, one more than a position where three bytes stood.
    fn tokens(&self, data: &[u8], mut next: usize, seen: &mut [usize]) -> Vec<Token> {
        if self.matching == Matching::None {
            return Token::literals(&data[next..]);
        }
        let mut tokens = Vec::new();
        while let Some(&[a, b, c]) = data[next..].first_chunk() {
            let hash = u32::from_le_bytes([a, b, c, 0]).wrapping_mul(0x9e37_79b1) >> 18;
            // The table's size is a power of two.
            let slot = &mut seen[hash as usize & (seen.len() - 1)];
            let copy = slot.checked_sub(1).and_then(|source| self.copy(data, source, next));
            // The farthest source is the one that is never replaced while it serves.
            if self.matching != Matching::Farthest || copy.is_none() {
                *slot = next + 1;
            }
            if let Some((length, distance)) = copy {
                tokens.push(Token::Copy { length, distance });
                next += length;
            } else {
                tokens.push(Token::Literal(a));
                next += 1;
            }
        }
        tokens.extend(data[next..].iter().map(|&byte| Token::Literal(byte)));
        tokens
    }

    /// The length and distance of a copy from `source` to `next`, if one can be made.
    fn copy(&self, data: &[u8], source: usize, next: usize) -> Option<(usize, usize)> {
        let distance = next - source;
        if distance > 256 << self.window {
            return None;
        }
        let longest = if self.matching == Matching::Shortest { 3 } else { 258 };
        let length = data[source..].iter().zip(&data[next..]).take(longest).take_while(|(x, y)| x == y).count();
        (length >= 3).then_some((length, distance))
    }
}

/// An ordinary zlib stream.
pub fn compress(data: &[u8]) -> Stream {
    let packing = Packing::default();
    zlib(packing.header(), &packing.deflate(data), data)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_manner_inflates_to_the_data() {
        let data = b"abcabcabc, abcd; abcabcabc, abcd".repeat(20);
        for matching in [Matching::None, Matching::Nearest, Matching::Farthest, Matching::Shortest] {
            let blocks = Block::KINDS.map(|(_, block)| (block, 99));
            let packing = Packing { matching, closing: Some(Block::Stored), ..Packing::of(blocks) };
            assert_eq!(miniz_oxide::inflate::decompress_to_vec(&packing.deflate(&data)).unwrap(), data, "{matching:?}");
        }
    }
}
