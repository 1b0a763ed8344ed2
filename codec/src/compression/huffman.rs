//! RFC 1951 3.2.2: a code is given by its lengths alone.

use super::{
    bits::Bits,
    stop::{Remarks, Stop, require},
};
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
    pub fn new(name: &'static str, lengths: &[u8], remarks: &mut Remarks) -> Result<Self, Stop> {
        let mut symbols: Vec<u16> =
            (0..lengths.len() as u16).filter(|&symbol| lengths[usize::from(symbol)] > 0).collect();
        symbols.sort_by_key(|&symbol| lengths[usize::from(symbol)]);
        let mut counts = vec![0; lengths.iter().max().map_or(0, |&longest| longest.into())];
        // A code of n bits takes up 2^-n of all bit patterns.
        let whole = 1 << LONGEST;
        let mut taken = 0;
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
        // The pattern so far less the first code of its length, and how many codes are shorter.
        let mut rank = 0;
        let mut shorter = 0;
        for &count in &self.counts {
            rank = 2 * rank + bits.bit()?;
            if rank < count {
                return Ok(self.symbols[shorter + rank].into());
            }
            rank -= count;
            shorter += count;
        }
        Err(Stop::Broken(Rule::DeflateUnassignedCode, format!("the {} code gives no symbol to these bits", self.name)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shorter_codes_come_first() {
        // The codes are 10, 0, 110 and 111.
        let Ok(code) = Code::new("test", &[2, 1, 3, 3], &mut Remarks::new()) else { panic!("refused") };
        let mut bits = Bits { data: &[0b1101_1001, 0b1], position: 0 };
        let symbols: Vec<_> = (0..4).map(|_| code.read(&mut bits).ok()).collect();
        assert_eq!(symbols, [0, 1, 2, 3].map(Some));
    }

    #[test]
    fn too_many_codes_are_an_error_and_too_few_a_remark() {
        let mut remarks = Remarks::new();
        let too_many = Code::new("test", &[1, 1, 2], &mut remarks);
        assert!(matches!(too_many, Err(Stop::Broken(Rule::DeflateOversubscribedCode, _))));
        assert!(Code::new("test", &[0, 1], &mut remarks).is_ok() && remarks.is_empty());
        assert!(Code::new("test", &[1, 2], &mut remarks).is_ok());
        assert_eq!(remarks[0].0, Rule::DeflateIncompleteCode);
    }
}
