//! RFC 1951 3.2.6 and 3.2.7: the two codes of a compressed block.

use super::{
    bits::Bits,
    huffman::Code,
    stop::{Remarks, Stop, require},
};
use crate::Rule;

pub(super) const END_OF_BLOCK: usize = 256;
/// The order in which a block gives the lengths of the code-length code.
const SENDING_ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

pub(super) struct Codes {
    pub literals: Code,
    pub distances: Code,
}

impl Codes {
    fn new(literals: &[u8], distances: &[u8], remarks: &mut Remarks) -> Result<Self, Stop> {
        Ok(Self {
            literals: Code::new("literal/length", literals, remarks)?,
            distances: Code::new("distance", distances, remarks)?,
        })
    }

    pub fn fixed() -> Result<Self, Stop> {
        let literals = [&[8; 144][..], &[9; 112], &[7; 24], &[8; 8]].concat();
        Self::new(&literals, &[5; 32], &mut Remarks::new())
    }

    pub fn dynamic(bits: &mut Bits, remarks: &mut Remarks) -> Result<Self, Stop> {
        // HLIT, HDIST and HCLEN.
        let literals = bits.number(5)? + 257;
        let distances = bits.number(5)? + 1;
        let sent = bits.number(4)? + 4;
        let message = || format!("{literals} literal/length codes are declared; allowed: 257 to 286");
        require(literals <= 286, Rule::DeflateLiteralCount, message)?;
        if distances > 30 {
            remarks.push((
                Rule::DeflateDistanceCount,
                format!("{distances} distance codes are declared; only 30 can occur"),
            ));
        }
        // The two codes' lengths are themselves written in a Huffman code, which comes first.
        let mut run_lengths = [0; 19];
        for &symbol in &SENDING_ORDER[..sent] {
            run_lengths[symbol] = bits.number(3)? as u8;
        }
        let lengths = read_lengths(&Code::new("code length", &run_lengths, remarks)?, literals + distances, bits)?;
        require(lengths[END_OF_BLOCK] > 0, Rule::DeflateEndOfBlock, || {
            "symbol 256 has no code, so the block can't end".into()
        })?;
        Self::new(&lengths[..literals], &lengths[literals..], remarks)
    }
}

/// The lengths of both codes are one sequence, so a run may cross from one into the other.
fn read_lengths(code: &Code, total: usize, bits: &mut Bits) -> Result<Vec<u8>, Stop> {
    let mut lengths: Vec<u8> = Vec::with_capacity(total);
    while lengths.len() < total {
        // 16 repeats the last length, and 17 and 18 are runs of zeros.
        let (length, count) = match (code.read(bits)?, lengths.last()) {
            (16, None) => {
                return Err(Stop::Broken(Rule::DeflateRepeatFirst, "a repeat has no length before it".into()));
            }
            (16, Some(&previous)) => (previous, 3 + bits.number(2)?),
            (17, _) => (0, 3 + bits.number(3)?),
            (18, _) => (0, 11 + bits.number(7)?),
            (length, _) => (length as u8, 1),
        };
        let end = lengths.len() + count;
        require(end <= total, Rule::DeflateRepeatOverrun, || {
            format!("a run ends at length {end}; {total} are declared")
        })?;
        lengths.resize(end, length);
    }
    Ok(lengths)
}
