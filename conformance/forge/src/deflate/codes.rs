//! Huffman codes, as lists of lengths.

/// The share of all bit patterns that a code of this length takes, in units of a 15-bit code.
fn share(length: u8) -> usize {
    1 << (15 - length)
}

/// RFC 1951 3.2.2: each symbol's code, reversed for writing, and its length.
pub(super) fn codes(lengths: &[u8]) -> Vec<(u16, u8)> {
    // Where the next code of each length starts: after all the shorter ones.
    let mut next = [0; 17];
    for &length in lengths.iter().filter(|&&length| length > 0) {
        next[usize::from(length) + 1] += share(length);
    }
    for length in 1..next.len() {
        next[length] += next[length - 1];
    }
    let assign = |&length: &u8| {
        if length == 0 {
            return (0, 0);
        }
        let code = next[usize::from(length)] as u16;
        next[usize::from(length)] += share(length);
        // The code's first bit is bit 14. This makes it bit 0, which is written first.
        ((code << 1).reverse_bits(), length)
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
    let mut lengths = vec![0; counts.len()];
    let mut leaves = Vec::with_capacity(counts.len());
    leaves.extend(counts.iter().copied().zip(0..).filter(|&(count, _)| count > 0));
    match leaves[..] {
        [] => return lengths,
        // A lone symbol gets a partner, to complete the code.
        [(_, lone)] => leaves.push((1, usize::from(lone == 0))),
        // Symbols with the same count stay in their order.
        _ => leaves.sort_by_key(|&(count, _)| count),
    }
    for (&(_, symbol), depth) in leaves.iter().zip(depths(leaves.iter().map(|&(count, _)| count))) {
        lengths[symbol] = depth;
    }
    if lengths.iter().all(|&length| length <= longest) {
        return lengths;
    }
    let halved: Vec<_> = counts.iter().map(|count| count.div_ceil(2)).collect();
    huffman(&halved, longest)
}

/// The depth of each node in Huffman's tree for these rising weights, starting with the leaves.
fn depths(leaf_weights: impl ExactSizeIterator<Item = usize>) -> Vec<u8> {
    let leaves = leaf_weights.len();
    let nodes = 2 * leaves - 1;
    let mut weights = Vec::with_capacity(nodes);
    weights.extend(leaf_weights);
    let mut parents = vec![0; nodes];
    // Each further node joins the two lightest. Those nodes rise in weight too, so the lightest is always the next leaf
    // or the next of them.
    let (mut next_leaf, mut next_joined) = (0, leaves);
    for parent in leaves..nodes {
        let mut sum = 0;
        for _ in 0..2 {
            let is_leaf = next_leaf < leaves && (next_joined == parent || weights[next_leaf] <= weights[next_joined]);
            let child = if is_leaf { next_leaf } else { next_joined };
            next_leaf += usize::from(is_leaf);
            next_joined += usize::from(!is_leaf);
            sum += weights[child];
            parents[child] = parent;
        }
        weights.push(sum);
    }
    let mut depths = vec![0; nodes];
    // The last node is the root.
    for node in (0..nodes).rev().skip(1) {
        depths[node] = depths[parents[node]] + 1;
    }
    depths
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
