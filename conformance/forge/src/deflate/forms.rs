//! Notes the features of a stream as its blocks are written.

use super::{
    Tables, Token,
    tables::{FEW_ZEROS, MANY_ZEROS, REPEAT, shortest_run},
};
use crate::features::{Feature::*, Features};

#[derive(Default)]
pub(super) struct Forms {
    pub features: Features,
    /// Whether the last block was stored, if there was one.
    was_stored: Option<bool>,
}

impl Forms {
    fn block(&mut self, is_stored: bool, is_empty: bool, is_final: bool) {
        let features = &mut self.features;
        features.add_if(self.was_stored.is_some(), SeveralBlocks);
        features.add_if(is_stored && self.was_stored == Some(false), StoredAfterCoded);
        features.add_if(!is_stored && self.was_stored == Some(true), CodedAfterStored);
        features.add_if(is_empty, EmptyBlock);
        features.add_if(is_empty && is_final, EmptyFinalBlock);
        self.was_stored = Some(is_stored);
    }

    pub fn stored(&mut self, length: usize, is_final: bool) {
        self.block(true, length == 0, is_final);
        self.features.add(StoredBlock);
        self.features.add_if(length == 0, EmptyStoredBlock);
        self.features.add_above(length, &[(255, StoredOver255), (32767, StoredOver32767)]);
    }

    pub fn fixed(&mut self, tokens: &[Token], is_final: bool) {
        self.block(false, tokens.is_empty(), is_final);
        self.features.add_if(self.features.has(DynamicBlock), FixedAfterDynamic);
        self.features.add(FixedBlock);
        self.copies(tokens);
    }

    /// `runs` are the symbols that send the tables.
    pub fn dynamic(&mut self, tokens: &[Token], tables: &Tables, runs: &[(usize, usize)], is_final: bool) {
        self.block(false, tokens.is_empty(), is_final);
        self.features.add_if(self.features.has(DynamicBlock) || self.features.has(FixedBlock), DynamicAfterCoded);
        self.features.add(DynamicBlock);
        self.copies(tokens);
        self.codes(tables);
        self.runs(tables, runs);
    }

    fn copies(&mut self, tokens: &[Token]) {
        let features = &mut self.features;
        let mut written = 0;
        let mut longest = 0;
        let mut farthest = 0;
        for token in tokens {
            let Token::Copy { length, distance } = *token else {
                written += 1;
                continue;
            };
            let (length, distance) = (usize::from(length), usize::from(distance));
            features.add_if(length > distance, OverlappingCopy);
            features.add_if(distance == 1, CopyOfOneByte);
            features.add_if(distance > written, CopyAcrossBlocks);
            longest = longest.max(length);
            farthest = farthest.max(distance);
            written += length;
        }
        features.add_above(longest, &[(0, AnyCopy), (10, LengthOver10), (34, LengthOver34), (130, LengthOver130)]);
        features.add_if(longest == 258, LongestCopy);
        features.add_above(farthest, &[(4, DistanceOver4), (32, DistanceOver32), (256, DistanceOver256)]);
        features.add_above(farthest, &[(1024, DistanceOver1024), (4096, DistanceOver4096), (16384, DistanceOver16384)]);
        features.add_if(farthest == 32768, FarthestCopy);
    }

    fn codes(&mut self, tables: &Tables) {
        let features = &mut self.features;
        let longest = |lengths: &[u8]| usize::from(lengths.iter().copied().max().unwrap_or(0));
        let longest_code = longest(&tables.literals).max(longest(&tables.distances));
        features.add_above(longest_code, &[(9, CodesOver9Bits), (12, CodesOver12Bits), (14, CodesOf15Bits)]);
        features.add_if(longest(&tables.distances) > 8, LongDistanceCodes);
        let distance_codes = tables.distances.iter().filter(|&&length| length > 0).count();
        features.add_if(distance_codes == 0, NoDistanceCode);
        features.add_if(distance_codes == 1, OneDistanceCode);
        features.add_if(tables.literals.len() >= 286, AllLiteralCodes);
        features.add_if(tables.distances.len() >= 30, AllDistanceCodes);
    }

    fn runs(&mut self, tables: &Tables, runs: &[(usize, usize)]) {
        let features = &mut self.features;
        let mut sent = 0;
        let mut was_zero = false;
        for &(symbol, extra) in runs {
            let end = sent + shortest_run(symbol) + extra;
            if symbol >= REPEAT {
                features.add_if(symbol == REPEAT, RepeatedLength);
                features.add_if(symbol == REPEAT && was_zero, RepeatedZero);
                features.add_if(symbol == FEW_ZEROS, ShortZeroRun);
                features.add_if(symbol == MANY_ZEROS, LongZeroRun);
                // A repeat reaches back to the length before it.
                let first = if symbol == REPEAT { sent } else { sent + 1 };
                features.add_if((first..end).contains(&tables.literals.len()), RunAcrossTables);
            }
            if symbol != REPEAT {
                was_zero = matches!(symbol, 0 | FEW_ZEROS | MANY_ZEROS);
            }
            sent = end;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copies_and_successions_of_blocks_are_noted() {
        let mut forms = Forms::default();
        forms.stored(9, false);
        forms.fixed(&[Token::Literal(1), Token::Copy { length: 11, distance: 2 }], true);
        let blocks = Features::from([StoredBlock, FixedBlock, SeveralBlocks, CodedAfterStored]);
        assert_eq!(forms.features, blocks | [AnyCopy, OverlappingCopy, CopyAcrossBlocks, LengthOver10].into());
    }

    #[test]
    fn a_run_crosses_only_if_it_has_a_foot_in_each_table() {
        let crosses = |runs: &[(usize, usize)]| {
            let mut forms = Forms::default();
            forms.runs(&Tables::new(vec![0; 4], vec![0; 4]), runs);
            forms.features.has(RunAcrossTables)
        };
        assert!(crosses(&[(FEW_ZEROS, 2)]));
        assert!(!crosses(&[(FEW_ZEROS, 1), (FEW_ZEROS, 1)]));
        assert!(crosses(&[(FEW_ZEROS, 1), (REPEAT, 1)]));
    }
}
