use super::vocabulary::{Area, Feature};
use std::{
    fmt,
    ops::{BitAnd, BitOr, BitOrAssign},
};

const WORDS: usize = Feature::ALL.len().div_ceil(64);

/// A set of features, a bit each. It prints as words: "grey below 8 bits, with interlacing".
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Features([u64; WORDS]);

impl Features {
    pub fn add(&mut self, feature: Feature) {
        self.add_if(true, feature);
    }

    pub fn add_if(&mut self, is_present: bool, feature: Feature) {
        let bit = feature as usize;
        self.0[bit / 64] |= u64::from(is_present) << (bit % 64);
    }

    /// Adds each feature whose bound `value` is above.
    pub fn add_above(&mut self, value: usize, steps: &[(usize, Feature)]) {
        for &(bound, feature) in steps {
            self.add_if(value > bound, feature);
        }
    }

    pub fn has(self, feature: Feature) -> bool {
        let bit = feature as usize;
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }

    pub fn has_all(self, others: Self) -> bool {
        self & others == others
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// In the vocabulary's order.
    pub fn iter(self) -> impl Iterator<Item = Feature> {
        Feature::ALL.iter().copied().filter(move |&feature| self.has(feature))
    }

    /// The few by which a person would tell the file from the plainest one, apart from its format and size.
    pub fn headlines(self) -> Self {
        use Feature::*;
        let image = [Interlaced, Trns, RowPaddingSet, FilterSub, FilterUp, FilterAverage, FilterPaeth];
        let stream = [StoredBlock, DynamicBlock, EmptyBlock, AnyCopy, CodesOver9Bits, DeflatePaddingSet, SmallWindow];
        let layout = [SplitData, EmptyDataChunk, AncillaryChunk, ChunkAfterData];
        let frames = [Animated, HiddenStaticImage, DisposeBackground, DisposePrevious, BlendOver];
        let chunks: Self = self.iter().filter(|feature| feature.chunk().is_some()).collect();
        self & (chunks | image.into() | stream.into() | layout.into() | frames.into())
    }

    pub fn without(self, others: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & !others.0[word]))
    }
}

impl BitOr for Features {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl BitOrAssign for Features {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for Features {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        let mut set = Self::default();
        for feature in features {
            set.add(feature);
        }
        set
    }
}

impl<const N: usize> From<[Feature; N]> for Features {
    fn from(features: [Feature; N]) -> Self {
        features.into_iter().collect()
    }
}

impl fmt::Debug for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl fmt::Display for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A colour type and a depth read as one phrase.
        let mut phrases: Vec<String> = Vec::new();
        for feature in self.iter() {
            match (feature.area(), phrases.last_mut()) {
                (Area::Depth, Some(colour)) => *colour = format!("{colour} {}", feature.words()),
                (Area::Depth, None) => phrases.push(format!("samples {}", feature.words())),
                _ => phrases.push(feature.words().into()),
            }
        }
        match phrases.as_slice() {
            [] => f.write_str("any file"),
            [only] => f.write_str(only),
            [first, second] => write!(f, "{first}, with {second}"),
            [first, middle @ .., last] => write!(f, "{first}, with {} and {last}", middle.join(", ")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Feature::*, *};

    #[test]
    fn every_feature_has_its_own_bit_and_words() {
        for &feature in Feature::ALL {
            assert_eq!(Features::from([feature]).iter().collect::<Vec<_>>(), [feature]);
            assert_eq!(Feature::ALL.iter().filter(|other| other.words() == feature.words()).count(), 1, "{feature:?}");
        }
    }

    #[test]
    fn a_set_reads_as_a_phrase() {
        assert_eq!(Features::from([BelowEightBits, Grey]).to_string(), "grey below 8 bits");
        assert_eq!(Features::from([Depth16, Interlaced]).to_string(), "samples at 16 bits, with interlacing");
        assert_eq!(Features::from([Indexed, Trns, Animated]).to_string(), "indexed colour, with tRNS and animation");
    }
}
