//! Bounds on the work and memory that one file may cost.

use std::fmt;

/// Bounds on one file. They apply to data that has really arrived: nothing is allocated on a header's word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most pixels in one image.
    pub pixels: u64,
    /// The most bytes that all of a file's compressed streams may inflate to.
    pub inflated: u64,
    /// The most bytes in a piece that is held whole: a known ancillary chunk, or a row that has to be unfiltered.
    /// Under the sixth draft the inflated image is one piece, and a thumbnail's pieces get an eighth of this.
    pub buffer: u64,
    /// The most bytes of pixels and chunk values that decoding may hold. An interlaced image counts twice, and one of
    /// the sixth draft counts 16 bytes a pixel.
    pub decoded: u64,
    /// How many bytes of a compressed stream are kept, so that an error in it can be given its exact rule.
    pub reread: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { pixels: 1 << 32, inflated: 32 << 30, buffer: 256 << 20, decoded: 4 << 30, reread: 8 << 20 }
    }
}

impl Limits {
    /// For files that we wrote ourselves.
    pub(crate) const NONE: Self =
        Self { pixels: u64::MAX, inflated: u64::MAX, buffer: u64::MAX, decoded: u64::MAX, reread: u64::MAX };
}

/// The field of [`Limits`] that a file went past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::pixels`].
    Pixels,
    /// [`Limits::inflated`].
    Inflated,
    /// [`Limits::buffer`].
    Buffer,
    /// [`Limits::decoded`].
    Decoded,
    /// [`Limits::reread`].
    Reread,
}

impl Limit {
    /// The name of the field in [`Limits`].
    pub fn name(self) -> &'static str {
        match self {
            Self::Pixels => "pixels",
            Self::Inflated => "inflated",
            Self::Buffer => "buffer",
            Self::Decoded => "decoded",
            Self::Reread => "reread",
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Pixels => "the image has more pixels than the limit",
            Self::Inflated => "the compressed data inflates past the limit",
            Self::Buffer => "a chunk or a row is larger than the limit",
            Self::Decoded => "the decoded file needs more memory than the limit",
            Self::Reread => {
                "a compressed stream has an unusual Huffman code past the part that is kept to be read again"
            }
        })
    }
}

/// What is left of the limits while one file is read. `inflated` and `decoded` count down.
pub(crate) struct Budget {
    pub left: Limits,
    pub reached: Option<Limit>,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self { left: limits, reached: None }
    }

    pub fn reach(&mut self, limit: Limit) {
        self.reached.get_or_insert(limit);
    }

    /// Whether `amount` fits, charging it if the limit is a total.
    pub fn allows(&mut self, limit: Limit, amount: u64) -> bool {
        let (left, is_total) = match limit {
            Limit::Pixels => (&mut self.left.pixels, false),
            Limit::Inflated => (&mut self.left.inflated, true),
            Limit::Buffer => (&mut self.left.buffer, false),
            Limit::Decoded => (&mut self.left.decoded, true),
            Limit::Reread => (&mut self.left.reread, false),
        };
        let fits = amount <= *left;
        if is_total {
            *left = left.saturating_sub(amount);
        }
        if !fits {
            self.reach(limit);
        }
        fits
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_total_is_used_up_and_a_size_is_not() {
        let mut budget = Budget::new(Limits { buffer: 10, inflated: 10, ..Limits::NONE });
        assert!(budget.allows(Limit::Buffer, 10) && budget.allows(Limit::Buffer, 10));
        assert!(budget.allows(Limit::Inflated, 10));
        assert_eq!(budget.reached, None);
        assert!(!budget.allows(Limit::Inflated, 1));
        assert!(!budget.allows(Limit::Buffer, 11));
        assert_eq!(budget.reached, Some(Limit::Inflated));
    }
}
