//! RFC 1951 3.2.2: a code is given by its lengths alone.

use super::{Stop, bits::Bits, require};
use crate::Rule;

const LONGEST: usize = 15;

pub(super) struct Code {
    name: &'static str,
    /// How many codes each length from 1 up has, as far as the longest in use.
    counts: Vec<usize>,
    /// The symbols in the order of their codes: shorter first, then by value.
    symbols: Vec<u16>,
}

impl Code {
    pub fn new(name: &'static str, lengths: &[u8], remarks: &mut Vec<(Rule, String)>) -> Result<Self, Stop> {
        let mut symbols: Vec<u16> =
            (0..lengths.len() as u16).filter(|&symbol| lengths[usize::from(symbol)] > 0).collect();
        symbols.sort_by_key(|&symbol| lengths[usize::from(symbol)]);
        let mut counts = vec![0; lengths.iter().max().map_or(0, |&longest| longest.into())];
        // A code of n bits takes up 2^-n of all bit patterns.
        let (whole, mut taken) = (1 << LONGEST, 0);
        for &length in lengths.iter().filter(|&&length| length > 0) {
            counts[usize::from(length) - 1] += 1;
            taken += whole >> length;
        }
        let message = || format!("the {name} code needs {taken} of the {whole} 15-bit patterns");
        require(taken <= whole, Rule::DeflateOversubscribedCode, message)?;
        // 3.2.7 provides for no distance code and for a lone one-bit code.
        if taken < whole && counts.len() > 1 {
            remarks.push((
                Rule::DeflateIncompleteCode,
                format!("the {name} code uses {taken} of the {whole} 15-bit patterns"),
            ));
        }
        Ok(Self { name, counts, symbols })
    }

    /// 3.1.1: a code's most significant bit comes first.
    pub fn read(&self, bits: &mut Bits) -> Result<usize, Stop> {
        // `rank` is the pattern so far, less the first code of its length.
        let (mut rank, mut shorter) = (0, 0);
        for &count in &self.counts {
            rank = 2 * rank + bits.bit()?;
            if rank < count {
                return Ok(self.symbols[shorter + rank].into());
            }
            (rank, shorter) = (rank - count, shorter + count);
        }
        Err(Stop::Broken(Rule::DeflateUnassignedCode, format!("the {} code gives no symbol to these bits", self.name)))
    }
}
