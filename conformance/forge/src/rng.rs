//! The one source of random choices, for the suite, for campaigns and for fuzz targets.

use std::{cell::Cell, ops::RangeInclusive};

/// Choices that come from a seed, or from a fuzzer's input. Its methods take `&self`, so that one choice can be an
/// argument of another.
pub struct Rng(Source);

enum Source {
    /// The state of SplitMix64.
    Seed(Cell<u64>),
    /// Each choice takes the next few bytes, so a small change to them mostly makes a small change to the case.
    Fuzzer { bytes: Vec<u8>, used: Cell<usize> },
}

impl Rng {
    /// The most bytes of a fuzzer's input that count. The longest recipe takes about half as many.
    pub const LONGEST_INPUT: usize = 256;

    pub fn new(seed: &[u64]) -> Self {
        let state = seed.iter().fold(0, |state, &part| split_mix(&Cell::new(state ^ part)));
        Self(Source::Seed(Cell::new(state)))
    }

    /// A fuzzer starts with short inputs and lengthens them slowly, which would leave most choices at zero. So the first
    /// two bytes are a seed for the choices that the input doesn't reach. A seed of 0 does leave them at zero.
    pub fn from_fuzzer(input: &[u8]) -> Self {
        let (seed, given) = input.split_at(input.len().min(2));
        let mut bytes = match seed.iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte)) {
            0 => vec![0; Self::LONGEST_INPUT],
            seed => Self::new(&[seed]).bytes(Self::LONGEST_INPUT),
        };
        for (byte, &given) in bytes.iter_mut().zip(given) {
            *byte = given;
        }
        Self(Source::Fuzzer { bytes, used: Cell::new(0) })
    }

    /// A hash of the fuzzer's input, if the choices come from one. It seeds choices that the fuzzer is not to steer.
    pub fn fuzzer_hash(&self) -> Option<u64> {
        match &self.0 {
            Source::Seed(_) => None,
            Source::Fuzzer { bytes, .. } => Some(crc32fast::hash(bytes).into()),
        }
    }

    #[inline]
    pub fn word(&self) -> u64 {
        match &self.0 {
            Source::Seed(state) => split_mix(state),
            Source::Fuzzer { bytes, used } => take(8, bytes, used),
        }
    }

    #[inline]
    pub fn below(&self, bound: usize) -> usize {
        match &self.0 {
            // The high half of the word, as a fraction of the bound.
            Source::Seed(state) => (((split_mix(state) >> 32) * bound as u64) >> 32) as usize,
            Source::Fuzzer { bytes, used } => {
                let bits = bound.next_power_of_two().ilog2();
                take(bits.div_ceil(8), bytes, used) as usize % bound
            }
        }
    }

    /// A fuzzer's zero says no, so zeros make the plainest case.
    pub fn one_in(&self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    /// A number in the range, and half the time one of its ends.
    pub fn within(&self, range: RangeInclusive<i64>) -> i64 {
        let (least, most) = range.into_inner();
        let between = least + (self.word() % (most - least + 1) as u64) as i64;
        self.pick(&[least, most, between, between])
    }

    pub fn byte(&self) -> u8 {
        self.word() as u8
    }

    pub fn bytes(&self, count: usize) -> Vec<u8> {
        let mut bytes: Vec<u8> = (0..count.div_ceil(8)).flat_map(|_| self.word().to_le_bytes()).collect();
        bytes.truncate(count);
        bytes
    }

    pub fn shuffle<T>(&self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    pub fn pick<T: Clone>(&self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// One time in `odds`, a list of 1 to `most` items. Otherwise an empty one.
    pub fn list<T>(&self, odds: usize, most: usize, item: impl FnMut() -> T) -> Vec<T> {
        let count = if self.one_in(odds) { 1 + self.below(most) } else { 0 };
        std::iter::repeat_with(item).take(count).collect()
    }
}

#[inline]
fn split_mix(state: &Cell<u64>) -> u64 {
    let next = state.get().wrapping_add(0x9e37_79b9_7f4a_7c15);
    state.set(next);
    let mixed = (next ^ (next >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ (mixed >> 31)
}

/// The next `count` bytes as a number. Past the end they are zeros.
fn take(count: u32, bytes: &[u8], used: &Cell<usize>) -> u64 {
    let start = used.replace(used.get() + count as usize);
    (start..used.get()).fold(0, |number, index| number << 8 | bytes.get(index).map_or(0, |&byte| u64::from(byte)))
}
