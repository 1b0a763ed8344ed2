//! Draws a recipe from bytes. Boundaries are favoured, and each feature is off for a whole case at a time, so that rare
//! combinations meet without the others in their way.

use super::{FrameRecipe, Recipe, Texture, mutators};
use crate::{
    Placement,
    forge::{
        Format, Rng,
        deflate::{Block, Matching, Packing, Runs, Shape},
    },
};
use arbitrary::{Arbitrary, Unstructured};

const EXTRAS: [&[u8; 4]; 23] = [
    b"tEXt", b"zTXt", b"iTXt", b"tIME", b"gAMA", b"cHRM", b"sRGB", b"iCCP", b"sBIT", b"cICP", b"cLLI", b"bKGD",
    b"hIST", b"pHYs", b"sPLT", b"eXIf", b"oFFs", b"sCAL", b"pCAL", b"sTER", b"gIFg", b"gIFx", b"ruLe",
];

/// Takes single bytes only, so that a seed means the same under every version of `arbitrary`. Zeros give the plainest file.
struct Dice<'a, 'b>(&'a mut Unstructured<'b>);

impl Dice<'_, '_> {
    fn byte(&mut self) -> u8 {
        self.0.arbitrary().unwrap_or(0)
    }

    fn below(&mut self, bound: usize) -> usize {
        usize::from(self.byte()) % bound
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// Nothing, but for one time in `odds`: then 1 to `most` items.
    fn some<T>(&mut self, odds: usize, most: usize, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let count = if self.one_in(odds) { 1 + self.below(most) } else { 0 };
        (0..count).map(|_| item(self)).collect()
    }

    fn size(&mut self) -> (usize, usize) {
        let edge = self.pick(&[16, 32, 64, 128, 256]);
        let near = self.below(3);
        match self.byte() {
            0..120 => (1 + self.below(9), 1 + self.below(9)),
            120..215 => (1 + self.below(20), 1 + self.below(20)),
            215..243 => (edge + near - 1, 1 + self.below(5)),
            243..255 => (1 + self.below(3), edge + near - 1),
            // Enough for the far end of the window, in the wider formats.
            255 => (60 + self.below(40), 60 + self.below(40)),
        }
    }

    fn block(&mut self) -> Block {
        let shape = match self.below(4) {
            0 | 1 => Shape::Huffman,
            2 => Shape::Flat(self.pick(&[15, 9, 10, 11, 12, 13, 14, 7])),
            _ => Shape::Full,
        };
        let runs = self.pick(&[Runs::UpTo(138), Runs::UpTo(1), Runs::UpTo(3), Runs::UpTo(11), Runs::Repeats]);
        self.pick(&[Block::Fixed, Block::Stored, Block::Dynamic(shape, runs)])
    }

    fn packing(&mut self) -> Packing {
        let has_own_header = self.one_in(3);
        Packing {
            blocks: self.some(2, 4, |dice| (dice.block(), dice.pick(&[usize::MAX, 0, 0, 1, 2, 7, 33, 100, 258, 1000]))),
            matching: self.pick(&[Matching::Nearest, Matching::None, Matching::Farthest, Matching::Shortest]),
            window: if has_own_header { self.below(8) as u8 } else { 7 },
            level: if has_own_header { self.below(4) as u8 } else { 2 },
            padding: self.pick(&[0, 0, 0xff]),
            closing: self.one_in(5).then(|| self.block()),
        }
    }

    fn frame(&mut self, width: usize, height: usize) -> FrameRecipe {
        // A length and an offset along one side.
        let mut span = |side: usize| match self.below(4) {
            0 => (side, 0),
            kind => {
                let length = 1 + self.below(side);
                // Against the far edge, or anywhere.
                let offset = if kind == 1 { side - length } else { self.below(side - length + 1) };
                (length, offset as u32)
            }
        };
        let (width, x) = span(width);
        let (height, y) = span(height);
        let placement = Placement::new(x, y, self.below(3) as u8, self.below(2) as u8);
        FrameRecipe { width, height, placement, delay: self.pick(&[[1, 10], [1, 10], [0, 0], [3, 0], [65535, 1000]]) }
    }
}

impl<'a> Arbitrary<'a> for Recipe {
    /// Always a valid file; see [`Recipe::broken`].
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let dice = &mut Dice(bytes);
        let format = dice.pick(&Format::ALL);
        let (width, height) = dice.size();
        let mut recipe = Self {
            format,
            width,
            height,
            interlaced: dice.one_in(3),
            texture: dice.pick(&[Texture::Noise, Texture::Repeats, Texture::Extremes]),
            seed: u16::from_le_bytes([dice.byte(), dice.byte()]),
            filters: dice.some(1, 5, |dice| dice.below(5) as u8),
            padding: dice.pick(&[0, 0xff, 0x55]),
            entries: dice.pick(&[256, 256, 1, 2, 3, 15, 17, 255]),
            transparent: dice.one_in(3),
            packing: dice.packing(),
            split: dice.some(2, 6, |dice| dice.pick(&[0, 1, 1, 2, 3, 4, 5, 8, 13, 50, 200])),
            extras: dice.some(2, 6, |dice| (*dice.pick(&EXTRAS), dice.byte())),
            frames: dice.some(3, 4, |dice| dice.frame(width, height)),
            first_frame: (!dice.one_in(3)).then(|| [dice.below(3) as u8, dice.below(2) as u8]),
            mutator: None,
        };
        recipe.extras.sort_unstable();
        recipe.extras.dedup_by_key(|(kind, _)| *kind);
        Ok(recipe)
    }
}

impl Recipe {
    /// The same file, broken by the mutator that `choice` picks, if that one applies to it.
    pub fn broken(self, choice: usize) -> Self {
        Self { mutator: Some(choice % mutators::count()), ..self }
    }

    /// Case number `index` of a campaign. One in five gets a mutator.
    pub fn numbered(seed: u64, index: u64) -> Self {
        let mut rng = Rng::new(&[seed, index]);
        let recipe = Self::arbitrary(&mut Unstructured::new(&rng.bytes(160))).expect("any bytes make a recipe");
        if rng.below(5) == 0 { recipe.broken(rng.below(1 << 16)) } else { recipe }
    }
}
