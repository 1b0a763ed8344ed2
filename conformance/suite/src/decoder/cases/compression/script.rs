//! Builds an image from its deflate tokens, for cases in which the tokens are the point.

use crate::decoder::cases::Suite;
use pngcert_codec::{Edition, Rule};
use pngcert_forge::{
    File, Format, Picture, Plan, Rng,
    deflate::{Block, Deflate, Tables, Token, header, zlib},
};

/// Longer than the longest copy, and prime.
const STRIDE: usize = 307;

/// Tokens and the bytes that they spell. Every `STRIDE`th byte is a literal zero: the filter type of a grey row.
pub struct Script {
    pub out: Deflate,
    pub window: u8,
    data: Vec<u8>,
    tokens: Vec<Token>,
    block_start: usize,
    rng: Rng,
    draft: bool,
}

impl Suite {
    /// Adds the valid file of the script that `write` writes.
    pub(super) fn script(&mut self, rule: Rule, reason: &'static str, name: &str, write: impl FnOnce(&mut Script)) {
        let mut script = Script::new(self);
        write(&mut script);
        self.group(rule, reason).valid(name, script.file());
    }
}

impl Script {
    pub fn new(suite: &Suite) -> Self {
        let draft = suite.edition == Edition::Draft6;
        Self {
            out: Deflate::default(),
            window: 7,
            data: Vec::new(),
            tokens: Vec::new(),
            block_start: 0,
            rng: Rng::new(&[]),
            draft,
        }
    }

    pub fn literal(&mut self, byte: u8) -> &mut Self {
        if self.room() == 0 {
            self.push(0);
        }
        self.push(byte);
        self
    }

    pub fn literals(&mut self, bytes: impl IntoIterator<Item = u8>) -> &mut Self {
        bytes.into_iter().fold(self, Self::literal)
    }

    fn push(&mut self, byte: u8) {
        self.data.push(byte);
        self.tokens.push(Token::Literal(byte));
    }

    /// Random literals until there are at least `total` bytes.
    pub fn noise_to(&mut self, total: usize) -> &mut Self {
        while self.data.len() < total {
            let byte = self.rng.byte();
            self.literal(byte);
        }
        self
    }

    pub fn noise(&mut self, count: usize) -> &mut Self {
        self.noise_to(self.data.len() + count)
    }

    /// A copy, after whatever noise it takes for the source to exist and for the copy to stay within a row.
    pub fn copy(&mut self, length: usize, distance: usize) -> &mut Self {
        self.noise_to(distance);
        while self.room() == 0 || length > self.room() {
            self.noise(1);
        }
        for _ in 0..length {
            self.data.push(self.data[self.data.len() - distance]);
        }
        self.tokens.push(Token::copy(length, distance));
        self
    }

    /// Ends a block that `write` writes from its tokens.
    pub fn end_with(&mut self, write: impl FnOnce(&mut Deflate, &[Token])) -> &mut Self {
        write(&mut self.out, &std::mem::take(&mut self.tokens));
        self.block_start = self.data.len();
        self
    }

    pub fn end(&mut self, block: &Block) -> &mut Self {
        let bytes = self.data[self.block_start..].to_vec();
        self.end_with(|out, tokens| block.write(&bytes, tokens, false, out))
    }

    /// Ends a block with exactly these code lengths.
    pub fn end_coded(&mut self, literals: Vec<u8>, distances: Vec<u8>) -> &mut Self {
        self.end_with(|out, tokens| _ = out.dynamic(tokens, &Tables::new(literals, distances), false))
    }

    /// How many bytes the row still takes.
    pub fn room(&self) -> usize {
        self.data.len().next_multiple_of(STRIDE) - self.data.len()
    }

    /// Fills the last row in a final block.
    pub fn file(&mut self) -> File {
        self.noise(1);
        self.noise(self.room()).file_ending(&Block::Fixed)
    }

    /// Makes the open block the final one. The last row has to be full.
    pub fn file_ending(&mut self, block: &Block) -> File {
        block.write(&self.data[self.block_start..], &self.tokens, true, &mut self.out);
        let deflate = self.out.finish();
        // The draft has no filter types, and leaves indices unfiltered.
        let (format, skip) = if self.draft { (Format::INDEX8, 0) } else { (Format::GREY8, 1) };
        let picture = Picture::from_fn(format, STRIDE - skip, self.data.len() / STRIDE, |x, y, _| {
            self.data[y * STRIDE + skip + x].into()
        });
        let stream = if self.draft { deflate } else { zlib(header(8, self.window, 0), &deflate, &self.data) };
        Plan::from(picture).draft(self.draft).file_around(stream)
    }
}
