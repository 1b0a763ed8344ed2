//! Draws a recipe from bytes. Boundaries are favoured, and each feature is off for a whole case at a time, so that rare
//! combinations meet without the others in their way.

use super::{
    recipe::{FrameRecipe, Recipe, Texture},
    values::EXTRAS,
};
use crate::{
    Placement,
    forge::{
        Format, Rng,
        deflate::{Block, Matching, Packing, Runs, Shape},
    },
};
use arbitrary::{Arbitrary, Unstructured};

/// How many bytes a recipe takes at most.
const LONGEST: usize = 160;
/// One case in this many is large. A coverage-guided fuzzer lives by its speed, so it gets fewer than a campaign.
const LARGE_IN_A_CAMPAIGN: usize = 100;
const LARGE_IN_A_FUZZER: u32 = 2048;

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
            243.. => (1 + self.below(3), edge + near - 1),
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
        FrameRecipe {
            width,
            height,
            placement,
            delay: self.pick(&[[1, 10], [1, 10], [0, 0], [3, 0], [0, 1], [258, 1000], [65535, 1000]]),
        }
    }
}

impl Recipe {
    /// Always a valid file of modest size.
    fn drawn(bytes: &mut Unstructured) -> Self {
        let dice = &mut Dice(bytes);
        let format = dice.pick(&Format::ALL);
        let (width, height) = dice.size();
        Self {
            format,
            width,
            height,
            interlaced: dice.one_in(3),
            texture: dice.pick(&[
                Texture::Noise,
                Texture::Repeats,
                Texture::Extremes,
                Texture::TwoLevels,
                Texture::Echo(2),
            ]),
            seed: u16::from_le_bytes([dice.byte(), dice.byte()]),
            filters: dice.some(1, 5, |dice| dice.below(5) as u8),
            padding: dice.pick(&[0, 0xff, 0x55]),
            entries: dice.pick(&[256, 256, 1, 2, 3, 15, 17, 255]),
            suggests_palette: dice.one_in(6),
            transparent: dice.one_in(3),
            alphas: dice.pick(&[256, 256, 1, 2, 14, 254]),
            packing: dice.packing(),
            split: dice.some(2, 6, |dice| dice.pick(&[0, 1, 1, 2, 3, 4, 5, 8, 13, 50, 200])),
            extras: dice.some(2, 6, |dice| (*dice.pick(&EXTRAS), dice.byte())),
            frames: dice.some(3, 4, |dice| dice.frame(width, height)),
            first_frame: (!dice.one_in(3)).then(|| [dice.below(3) as u8, dice.below(2) as u8]),
            early_control: dice.one_in(4),
            flaw: None,
        }
    }

    /// Makes the file large in one way: in a side, in its data, in its copies, or in its number of chunks or frames.
    fn enlarged(mut self, rng: &mut Rng) -> Self {
        let side = rng.pick(&[4096, 32768, 65536]) + rng.below(3);
        match rng.below(9) {
            0 => self.resize(side, 1 + rng.below(2)),
            1 => self.resize(1 + rng.below(2), side),
            2 => self.resize(60 + rng.below(40), 60 + rng.below(40)),
            3 => self.resize(256 + rng.below(9), 256 + rng.below(9)),
            4 => {
                self.resize(150 + rng.below(40), 150 + rng.below(40));
                self.packing.blocks = vec![(Block::Stored, usize::MAX)];
            }
            5 => {
                // A scanline has 256 bytes with its filter type, so 128 of them fill the window exactly.
                self.format = rng.pick(&[Format::GREY8, Format::RGB8, Format::INDEX4, Format::GREY1]);
                self.resize(255 * 8 / self.format.pixel_bits(), 140);
                self.texture = Texture::Echo(rng.pick(&[128, 128, 127, 96, 65]));
                self.interlaced = false;
                self.filters = vec![rng.pick(&[0, 1])];
                self.packing = Packing { blocks: self.packing.blocks, ..Packing::default() };
            }
            6 => {
                self.resize(20, 20);
                self.split = (0..300).map(|_| rng.below(2)).collect();
            }
            7 => self.extras = (0..130).map(|_| (*rng.pick(&[b"ruLe", b"tEXt", b"gIFg"]), rng.byte())).collect(),
            _ => {
                self.resize(self.width.min(9), self.height.min(9));
                let bytes = rng.bytes(1200);
                let mut input = Unstructured::new(&bytes);
                let mut dice = Dice(&mut input);
                self.frames = (0..110).map(|_| dice.frame(self.width, self.height)).collect();
            }
        }
        self
    }

    /// It drops the frames, since composing a large canvas takes far longer than decoding it.
    fn resize(&mut self, width: usize, height: usize) {
        self.width = width;
        self.height = height;
        self.frames.clear();
    }

    /// Case number `index` of a campaign. One in three has a flaw.
    pub fn numbered(seed: u64, index: u64) -> Self {
        let mut rng = Rng::new(&[seed, index]);
        let recipe = Self::drawn(&mut Unstructured::new(&rng.bytes(LONGEST)));
        if rng.below(LARGE_IN_A_CAMPAIGN) == 0 {
            recipe.enlarged(&mut rng)
        } else if rng.below(3) == 0 {
            recipe.broken(rng.below(1 << 24))
        } else {
            recipe
        }
    }
}

impl<'a> Arbitrary<'a> for Recipe {
    /// Always a valid file; see [`Recipe::broken`].
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        // A hash decides what is large. If a byte did, a fuzzer would fill its corpus with slow cases.
        let hash = crc32fast::hash(bytes.peek_bytes(bytes.len()).unwrap_or_default());
        let recipe = Self::drawn(bytes);
        let is_large = hash % LARGE_IN_A_FUZZER == LARGE_IN_A_FUZZER - 1;
        Ok(if is_large { recipe.enlarged(&mut Rng::new(&[hash.into()])) } else { recipe })
    }
}
