//! Huffman codes, as lists of lengths.

use std::{cmp::Reverse, collections::BinaryHeap};

/// The share of all bit patterns that a code of this length takes, in units of a 15-bit code.
fn share(length: u8) -> usize {
    1 << (15 - length)
}

/// RFC 1951 3.2.2: each symbol's code, reversed for writing, and its length.
pub(super) fn codes(lengths: &[u8]) -> Vec<(usize, u8)> {
    // Where the next code of each length starts: after all the shorter ones.
    let mut next = [0; 17];
    for &length in lengths.iter().filter(|&&length| length > 0) {
        next[usize::from(length) + 1] += share(length);
    }
    for length in 1..next.len() {
        next[length] += next[length - 1];
    }
    let assign = |&length: &u8| {
        let code = next[usize::from(length)] as u32;
        next[usize::from(length)] += share(length);
        // The code's first bit is bit 14. This makes it bit 0, which is written first.
        ((code << 17).reverse_bits() as usize, length)
    };
    lengths.iter().map(assign).collect()
}

/// Gives unused symbols, from the last one down, the codes that `lengths` leaves free. `None` if it can't be done.
pub fn completed(mut lengths: Vec<u8>) -> Option<Vec<u8>> {
    let taken: usize = lengths.iter().filter(|&&length| length > 0).map(|&length| share(length)).sum();
    let free = share(0).checked_sub(taken)?;
    let mut unused = lengths.iter_mut().rev().filter(|length| **length == 0);
    // Each set bit of what is free is one code.
    for length in (1..=15).filter(|&length| free & share(length) != 0) {
        *unused.next()? = length;
    }
    Some(lengths)
}

/// A complete code, or none if no symbol is used. Counts are flattened until no code is longer than `longest`.
pub(super) fn huffman(counts: &[usize], longest: u8) -> Vec<u8> {
    let used = (0..counts.len()).filter(|&symbol| counts[symbol] > 0);
    let mut heap: BinaryHeap<_> = used.map(|symbol| Reverse((counts[symbol], symbol))).collect();
    // A lone symbol gets a partner, to complete the code.
    if let [Reverse((_, lone))] = *heap.as_slice() {
        heap.push(Reverse((1, usize::from(lone == 0))));
    }
    // The symbols are the first nodes. Each further one joins the two lightest.
    let mut parents = vec![None; counts.len()];
    while let (Some(Reverse((weight, node))), Some(Reverse((other_weight, other)))) = (heap.pop(), heap.pop()) {
        let joined = parents.len();
        parents[node] = Some(joined);
        parents[other] = Some(joined);
        parents.push(None);
        heap.push(Reverse((weight + other_weight, joined)));
    }
    let mut lengths = vec![0u8; parents.len()];
    for node in (0..parents.len()).rev() {
        if let Some(parent) = parents[node] {
            lengths[node] = lengths[parent] + 1;
        }
    }
    lengths.truncate(counts.len());
    if lengths.iter().all(|&length| length <= longest) {
        return lengths;
    }
    let halved: Vec<_> = counts.iter().map(|count| count.div_ceil(2)).collect();
    huffman(&halved, longest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shorter_codes_come_first_and_are_written_reversed() {
        assert_eq!(codes(&[2, 1, 3, 3]), [(0b01, 2), (0, 1), (0b011, 3), (0b111, 3)]);
    }

    #[test]
    fn a_limited_code_is_still_complete() {
        let lengths = huffman(&[1, 1, 2, 3, 5, 8, 13, 21, 34, 55], 4);
        assert_eq!(lengths.iter().max(), Some(&4));
        assert_eq!(lengths.into_iter().map(share).sum::<usize>(), share(0));
    }

    #[test]
    fn completing_needs_room_and_unused_symbols() {
        assert_eq!(completed(vec![2, 0, 0]), Some(vec![2, 2, 1]));
        assert_eq!(completed(vec![2, 0]), None);
        assert_eq!(completed(vec![1, 1, 1]), None);
    }
}
