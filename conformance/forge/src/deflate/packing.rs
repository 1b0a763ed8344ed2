//! Compresses given bytes in a chosen manner.

use super::{Deflate, Runs, Shape, Stream, Tables, Token, header, zlib};

/// RFC 1951: the most bytes in a stored block, and the fewest and the most in a copy.
const LONGEST_STORED: usize = 65535;
const SHORTEST_COPY: usize = 3;
const LONGEST_COPY: usize = 258;
/// Below about this many bytes, sending code tables costs more than they save.
const LEAST_FOR_TABLES: usize = 400;
/// The size of a hash of three bytes. More bits would find few more copies within a window of 32 KiB.
const HASH_BITS: u32 = 14;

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
        let whole = (if data.len() < LEAST_FOR_TABLES { Block::Fixed } else { Block::DYNAMIC }, usize::MAX);
        let makes_progress = self.blocks.iter().any(|(_, size)| *size > 0);
        let blocks = self.blocks.iter().chain(if makes_progress { None } else { Some(&whole) });
        let has_codes = blocks.clone().any(|(block, _)| *block != Block::Stored);

        let mut out = Deflate::default();
        out.padding = self.padding;
        let mut seen = vec![0; data.len().next_power_of_two().min(1 << HASH_BITS)];
        let mut tokens = Vec::with_capacity(data.len());
        let mut start = 0;
        for (block, size) in blocks.cycle() {
            let most = if *block == Block::Stored { LONGEST_STORED } else { usize::MAX };
            let end = start + (data.len() - start).min(*size).min(most);
            let is_last = end == data.len();
            tokens.clear();
            if has_codes {
                self.tokenise(&data[..end], start, &mut seen, &mut tokens);
            }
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

    /// Adds tokens for the data from `next` on. `seen` holds, by hash, one more than a position where three bytes stood.
    fn tokenise(&self, data: &[u8], mut next: usize, seen: &mut [u32], tokens: &mut Vec<Token>) {
        let searched = if self.matching == Matching::None { &data[..next] } else { data };
        while let Some(&[a, b, c]) = searched[next..].first_chunk() {
            // The high bits of a product with 2^32 over the golden ratio. The table's size is a power of two.
            let hash = u32::from_le_bytes([a, b, c, 0]).wrapping_mul(0x9e37_79b1) >> (32 - HASH_BITS);
            let slot = &mut seen[hash as usize & (seen.len() - 1)];
            let copy = slot.checked_sub(1).and_then(|source| self.copy(data, source as usize, next));
            // The farthest source is the one that is never replaced while it serves.
            if self.matching != Matching::Farthest || copy.is_none() {
                *slot = next as u32 + 1;
            }
            if let Some((length, distance)) = copy {
                tokens.push(Token::copy(length, distance));
                next += length;
            } else {
                tokens.push(Token::Literal(a));
                next += 1;
            }
        }
        tokens.extend(data[next..].iter().map(|&byte| Token::Literal(byte)));
    }

    /// The length and distance of a copy from `source` to `next`, if one can be made.
    fn copy(&self, data: &[u8], source: usize, next: usize) -> Option<(usize, usize)> {
        let distance = next - source;
        let (earlier, later) = (&data[source..], &data[next..]);
        if earlier.first_chunk::<SHORTEST_COPY>() != later.first_chunk() || distance > 256 << self.window {
            return None;
        }
        let longest = if self.matching == Matching::Shortest { SHORTEST_COPY } else { LONGEST_COPY };
        let further = earlier.iter().zip(later).take(longest).skip(SHORTEST_COPY).take_while(|(x, y)| x == y);
        Some((SHORTEST_COPY + further.count(), distance))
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
