//! The values that a sample can take, and the linear map between two such ranges (#12Sample-depth-scaling).

/// From 0 to this value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Range(pub u16);

impl Range {
    pub const BYTE: Self = Self(255);
    pub const WIDE: Self = Self(65535);

    pub fn of_depth(depth: u8) -> Self {
        Self(((1u32 << depth) - 1) as u16)
    }

    /// The bits in a sample, if the range is a power of two.
    pub fn depth(self) -> Option<u8> {
        (1..=16).find(|&depth| Self::of_depth(depth) == self)
    }

    /// The depths of PNG that have room for the range, from the least.
    pub fn roomy_depths(self) -> impl Iterator<Item = u8> {
        [1, 2, 4, 8, 16].into_iter().filter(move |&depth| Self::of_depth(depth) >= self)
    }

    /// The value of the other range that is nearest to this sample.
    pub fn scale(self, sample: u16, to: Self) -> u16 {
        let (from, to) = (u64::from(self.0), u64::from(to.0));
        ((2 * u64::from(sample) * to + from) / (2 * from)) as u16
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scaling_rounds_to_nearest_and_a_half_goes_up() {
        assert_eq!(Range(31).scale(27, Range::BYTE), 222);
        assert_eq!(Range(2).scale(1, Range::BYTE), 128);
        assert_eq!(Range(65534).scale(65534, Range::WIDE), 65535);
    }

    #[test]
    fn only_a_power_of_two_has_a_depth() {
        assert_eq!([1, 31, 256, 65535].map(|max| Range(max).depth()), [Some(1), Some(5), None, Some(16)]);
        assert_eq!(Range(16).roomy_depths().collect::<Vec<_>>(), [8, 16]);
    }
}
