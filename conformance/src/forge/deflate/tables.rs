//! RFC 1951 3.2.7: the code lengths of a dynamic block, and how they are sent.

use super::{Deflate, Token, writer::codes};
use std::{cmp::Reverse, collections::BinaryHeap};

const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// How codes are given out. Each shape gives a complete code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// By frequency, as an encoder would.
    Huffman,
    /// Every symbol of both alphabets has a code.
    Full,
    /// Each symbol in use has this many bits, where that can be done, and unused symbols take the short codes.
    Flat(u8),
}

/// How code lengths are run-length coded.
#[derive(Clone, Debug, PartialEq)]
pub enum Runs {
    /// Runs of up to this many. Below 3 there are none.
    UpTo(usize),
    /// Symbol 16 wherever it can go, even to repeat a zero.
    Repeats,
    /// Exactly these symbols, each with its extra bits.
    Exactly(Vec<(usize, usize)>),
}

#[derive(Clone)]
pub struct Tables {
    pub literals: Vec<u8>,
    pub distances: Vec<u8>,
    pub runs: Runs,
    /// The lengths of the code-length code, if not by frequency.
    pub run_code: Option<Vec<u8>>,
    /// The fewest of those lengths to send.
    pub least_sent: usize,
}

impl Tables {
    pub fn new(literals: Vec<u8>, distances: Vec<u8>) -> Self {
        Self { literals, distances, runs: Runs::UpTo(138), run_code: None, least_sent: 4 }
    }

    pub fn fitting(tokens: &[Token], shape: Shape) -> Self {
        let floor = usize::from(shape == Shape::Full);
        let (mut literals, mut distances) = (vec![floor; 286], vec![floor; 30]);
        for token in tokens.iter().chain(&[Token::Symbol(256)]) {
            token.spell(|bare| match bare {
                Token::Symbol(symbol) => literals[symbol] += 1,
                Token::DistanceSymbol(symbol) => distances[symbol] += 1,
                _ => {}
            });
        }
        let lengths = |counts: &[usize], least: usize| {
            let flat = |bits: u8| completed(counts.iter().map(|&count| bits * u8::from(count > 0)).collect());
            let is_used = counts.iter().any(|&count| count > 0);
            let mut lengths = match shape {
                Shape::Flat(bits) if is_used => flat(bits).unwrap_or_else(|| huffman(counts, 15)),
                _ => huffman(counts, 15),
            };
            lengths.truncate(least.max(lengths.iter().rposition(|&length| length > 0).map_or(0, |last| last + 1)));
            lengths
        };
        Self::new(lengths(&literals, 257), lengths(&distances, 1))
    }

    pub fn runs(self, runs: Runs) -> Self {
        Self { runs, ..self }
    }

    /// The symbols that send the lengths, each with its extra bits.
    pub fn run_symbols(&self) -> Vec<(usize, usize)> {
        let (most, repeats_zeros) = match &self.runs {
            Runs::UpTo(most) => (*most, false),
            Runs::Repeats => (6, true),
            Runs::Exactly(symbols) => return symbols.clone(),
        };
        let (lengths, mut symbols, mut next) = ([&self.literals[..], &self.distances].concat(), Vec::new(), 0);
        while let Some(&length) = lengths.get(next) {
            let run = lengths[next..].iter().take(most).take_while(|&&other| other == length).count();
            let can_repeat = next > 0 && lengths[next - 1] == length && (length > 0 || repeats_zeros);
            let (symbol, count, least) = match run {
                3.. if can_repeat => (16, run.min(6), 3),
                3..11 if length == 0 => (17, run, 3),
                11.. if length == 0 => (18, run, 11),
                _ => (length.into(), 1, 1),
            };
            symbols.push((symbol, count - least));
            next += count;
        }
        symbols
    }

    pub(super) fn write(&self, out: &mut Deflate) {
        let (symbols, mut counts) = (self.run_symbols(), [0; 19]);
        symbols.iter().for_each(|&(symbol, _)| counts[symbol] += 1);
        let lengths = self.run_code.clone().unwrap_or_else(|| huffman(&counts, 7));
        let sent =
            self.least_sent.max(ORDER.iter().rposition(|&symbol| lengths[symbol] > 0).map_or(0, |last| last + 1));
        out.bits(self.literals.len() - 257, 5).bits(self.distances.len() - 1, 5).bits(sent - 4, 4);
        ORDER[..sent].iter().for_each(|&symbol| _ = out.bits(lengths[symbol].into(), 3));
        let codes = codes(&lengths);
        for (symbol, extra) in symbols {
            out.bits(codes[symbol].0, codes[symbol].1).bits(extra, [0, 2, 3, 7][symbol.saturating_sub(15)]);
        }
    }
}

/// Gives unused symbols, from the last one down, the codes that `lengths` leaves free. `None` if it can't be done.
pub fn completed(mut lengths: Vec<u8>) -> Option<Vec<u8>> {
    let taken: usize = lengths.iter().filter(|&&length| length > 0).map(|&length| 1 << (15 - length)).sum();
    let free = (1usize << 15).checked_sub(taken)?;
    let mut unused = lengths.iter_mut().rev().filter(|length| **length == 0);
    for length in (1..=15).filter(|length| free >> (15 - length) & 1 == 1) {
        *unused.next()? = length;
    }
    Some(lengths)
}

/// A complete code, or none if no symbol is used. Counts are flattened until no code is longer than `longest`.
fn huffman(counts: &[usize], longest: u8) -> Vec<u8> {
    let used = (0..counts.len()).filter(|&symbol| counts[symbol] > 0);
    let mut heap: BinaryHeap<_> = used.map(|symbol| Reverse((counts[symbol], symbol))).collect();
    if let [Reverse((_, lone))] = *heap.as_slice() {
        heap.push(Reverse((1, usize::from(lone == 0))));
    }
    let mut parents = vec![None; counts.len()];
    while let (Some(Reverse(first)), Some(Reverse(second))) = (heap.pop(), heap.pop()) {
        (parents[first.1], parents[second.1]) = (Some(parents.len()), Some(parents.len()));
        heap.push(Reverse((first.0 + second.0, parents.len())));
        parents.push(None);
    }
    let mut lengths = vec![0u8; parents.len()];
    (0..parents.len()).rev().for_each(|node| lengths[node] = parents[node].map_or(0, |parent| lengths[parent] + 1));
    lengths.truncate(counts.len());
    if lengths.iter().all(|&length| length <= longest) {
        return lengths;
    }
    huffman(&counts.iter().map(|count| count.div_ceil(2)).collect::<Vec<_>>(), longest)
}
