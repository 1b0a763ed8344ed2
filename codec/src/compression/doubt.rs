//! The fast inflater refuses a few streams that only draw a warning here. When a stream is too long to read again, its
//! reason for refusing is all that we have. Its wording is no interface, so we learn which reasons may stand for a
//! warning by giving it one such stream of each kind.

use zlib_rs::{Inflate, InflateFlush};

/// An empty dynamic block (RFC 1951 3.2.7), by the lengths in its three codes.
struct Specimen {
    /// The length of each of the code-length symbols 0 to 15. The run symbols have no code.
    code_length_bits: u8,
    /// The length of the only literal/length symbol, which ends the block.
    end_of_block_bits: u8,
    distance_lengths: &'static [u8],
}

const SOUND: Specimen = Specimen { code_length_bits: 4, end_of_block_bits: 1, distance_lengths: &[0] };
/// An incomplete code of each kind, and a distance code more than can occur.
const DOUBTFUL: [Specimen; 4] = [
    Specimen { code_length_bits: 5, ..SOUND },
    Specimen { end_of_block_bits: 2, ..SOUND },
    Specimen { distance_lengths: &[2], ..SOUND },
    Specimen { distance_lengths: &[0; 31], ..SOUND },
];

/// Whether the fast inflater gives this reason for a stream that isn't invalid.
pub(super) fn covers(reason: &str) -> bool {
    DOUBTFUL.iter().any(|specimen| specimen.reason_for_refusing() == Some(reason))
}

impl Specimen {
    fn reason_for_refusing(&self) -> Option<&'static str> {
        let mut inflate = Inflate::new(false, 15);
        inflate.decompress(&self.bytes(), &mut [0], InflateFlush::NoFlush).err()?;
        inflate.error_message()
    }

    fn bytes(&self) -> Vec<u8> {
        let number = |value: u8, width: u8| (0..width).map(move |place| (value >> place) & 1);
        let code = |value: u8, width: u8| number(value, width).rev();
        // BFINAL, BTYPE, HLIT, HDIST and HCLEN.
        let header = [(1, 1), (2, 2), (0, 5), (self.distance_lengths.len() as u8 - 1, 5), (15, 4)];
        let mut bits: Vec<u8> = header.into_iter().flat_map(|(value, width)| number(value, width)).collect();
        // The three run symbols are sent first.
        for length in [0; 3].into_iter().chain([self.code_length_bits; 16]) {
            bits.extend(number(length, 3));
        }
        // All of these symbols have one length, so each one's code is its own value.
        for &length in [&[0; 256][..], &[self.end_of_block_bits], self.distance_lengths].concat().iter() {
            bits.extend(code(length, self.code_length_bits));
        }
        bits.extend(code(0, self.end_of_block_bits));
        bits.chunks(8).map(|byte| byte.iter().rev().fold(0, |packed, bit| 2 * packed + bit)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Rule, compression::inflate_by_clause};

    #[test]
    fn each_specimen_draws_one_warning_and_is_refused_by_the_fast_inflater() {
        assert_eq!(SOUND.reason_for_refusing(), None);
        let incomplete = Rule::DeflateIncompleteCode;
        for (specimen, rule) in DOUBTFUL.iter().zip([incomplete, incomplete, incomplete, Rule::DeflateDistanceCount]) {
            let (data, report) = inflate_by_clause(&specimen.bytes(), 0);
            assert_eq!(data, Some(Vec::new()));
            assert_eq!(report.findings.iter().map(|finding| finding.rule).collect::<Vec<_>>(), [rule]);
            assert!(covers(specimen.reason_for_refusing().unwrap()));
        }
    }

    #[test]
    fn block_type_3_is_beyond_doubt() {
        let mut inflate = Inflate::new(false, 15);
        inflate.decompress(&[0b111], &mut [0], InflateFlush::NoFlush).unwrap_err();
        assert!(!covers(inflate.error_message().unwrap()));
    }
}
