//! #5CRC-algorithm as arithmetic. A CRC is linear: what a change does to it depends only on the change and on how
//! many bytes follow.

use crc32fast::Hasher;
use std::ops::Range;

/// With the lowest power in the highest bit.
const POLYNOMIAL: u32 = 0xedb8_8320;
/// How many values a CRC can have.
pub(super) const VALUES: u64 = 1 << 32;
/// Each guess that is tried on a CRC may fit by chance. Up to this many, the chance of any doing so is under one in
/// 100,000, and we count the guess that fits as confirmed.
pub(super) const MOST_GUESSES_TO_CONFIRM: u64 = VALUES / 100_000;
/// The distance between the CRCs that [`RangeCrcs`] keeps. Summing this many bytes costs about as much as [`advance`].
const STRIDE: usize = 1024;

/// The CRC of some bytes and then `more`, from the CRC of the former.
pub(super) fn extend(crc: u32, more: &[u8]) -> u32 {
    let mut hasher = Hasher::new_with_initial(crc);
    hasher.update(more);
    hasher.finalize()
}

/// What the difference between two CRCs becomes when both go on over the same `bytes` bytes.
pub(super) fn advance(difference: u32, bytes: usize) -> u32 {
    let mut hasher = Hasher::new_with_initial(difference);
    hasher.combine(&Hasher::new_with_initial_len(0, bytes as u64));
    hasher.finalize()
}

/// [`advance`] by one byte.
pub(super) fn step_forward(difference: u32) -> u32 {
    (0..8).fold(difference, |register, _| (register >> 1) ^ ((register & 1) * POLYNOMIAL))
}

/// The reverse of [`step_forward`].
pub(super) fn step_back(difference: u32) -> u32 {
    let step = |register: u32| if register >> 31 == 1 { ((register ^ POLYNOMIAL) << 1) | 1 } else { register << 1 };
    (0..8).fold(difference, |register, _| step(register))
}

/// Gives the CRC of any range of a file without reading the range, so that trying many long lengths stays linear.
pub(super) struct RangeCrcs<'a> {
    bytes: &'a [u8],
    /// The CRC of the first 0, 1, 2 and so on times [`STRIDE`] bytes.
    prefixes: Vec<u32>,
}

impl<'a> RangeCrcs<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut prefixes = vec![0];
        let mut crc = 0;
        for piece in bytes.chunks_exact(STRIDE) {
            crc = extend(crc, piece);
            prefixes.push(crc);
        }
        Self { bytes, prefixes }
    }

    pub fn of(&self, range: Range<usize>) -> u32 {
        if range.len() <= STRIDE {
            return crc32fast::hash(&self.bytes[range]);
        }
        self.up_to(range.end) ^ advance(self.up_to(range.start), range.len())
    }

    fn up_to(&self, end: usize) -> u32 {
        extend(self.prefixes[end / STRIDE], &self.bytes[end - end % STRIDE..end])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_has_the_crc_of_its_bytes() {
        let bytes: Vec<_> = (0..4 * STRIDE).map(|index| (index * index / 7) as u8).collect();
        let crcs = RangeCrcs::new(&bytes);
        for range in [0..0, 5..9, 0..bytes.len(), 1..STRIDE + 2, STRIDE..3 * STRIDE, 700..4000] {
            assert_eq!(crcs.of(range.clone()), crc32fast::hash(&bytes[range]));
        }
    }

    #[test]
    fn a_step_can_be_taken_back() {
        assert_eq!(step_forward(0xdead_beef), advance(0xdead_beef, 1));
        assert_eq!(step_back(step_forward(0xdead_beef)), 0xdead_beef);
    }
}
