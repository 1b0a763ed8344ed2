//! RFC 1951 3.2.7: the code lengths of a dynamic block, and how they are sent.

use super::{Token, codes::huffman, completed, token::END_OF_BLOCK};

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

    /// Codes of the given shape for a block of these tokens.
    pub fn fitting(tokens: &[Token], shape: Shape) -> Self {
        // 3.2.7: a block has 257 to 286 literal/length codes, and 1 to 30 distance codes.
        let floor = usize::from(shape == Shape::Full);
        let mut literals = [floor; 286];
        let mut distances = [floor; 30];
        for token in tokens.iter().chain(&[END_OF_BLOCK]) {
            token.spell(|bare| match bare {
                Token::Symbol(symbol) => literals[usize::from(symbol)] += 1,
                Token::DistanceSymbol(symbol) => distances[usize::from(symbol)] += 1,
                _ => {}
            });
        }
        Self::new(shape.lengths(&literals, 257), shape.lengths(&distances, 1))
    }

    pub fn runs(self, runs: Runs) -> Self {
        Self { runs, ..self }
    }

    /// The symbols that send the lengths, each with its extra bits.
    pub fn run_symbols(&self) -> Vec<(usize, usize)> {
        let (most, repeats_zeros) = match &self.runs {
            Runs::UpTo(most) => (*most, false),
            Runs::Repeats => (LONGEST_REPEAT, true),
            Runs::Exactly(symbols) => return symbols.clone(),
        };
        // The two tables are sent as one sequence, so a run can cross from one to the other.
        let lengths = [&self.literals[..], &self.distances].concat();
        let mut symbols = Vec::with_capacity(lengths.len());
        let mut next = 0;
        while let Some(&length) = lengths.get(next) {
            let can_repeat = next > 0 && lengths[next - 1] == length && (length > 0 || repeats_zeros);
            // Only zeros can be sent in another kind of run than a repeat.
            let longest = match length {
                _ if can_repeat => most.min(LONGEST_REPEAT),
                0 => most,
                _ => 1,
            };
            let run = lengths[next..].iter().take(longest).take_while(|&&other| other == length).count();
            let (symbol, count) = match run {
                3.. if can_repeat => (REPEAT, run),
                3..11 if length == 0 => (FEW_ZEROS, run),
                11.. if length == 0 => (MANY_ZEROS, run),
                _ => (length.into(), 1),
            };
            symbols.push((symbol, count - shortest_run(symbol)));
            next += count;
        }
        symbols
    }
}

// The code-length symbols that stand for runs.
pub(super) const REPEAT: usize = 16;
pub(super) const FEW_ZEROS: usize = 17;
pub(super) const MANY_ZEROS: usize = 18;
/// The most lengths that `REPEAT` sends.
const LONGEST_REPEAT: usize = 6;

/// How many lengths a code-length symbol sends when its extra bits are 0.
pub(super) fn shortest_run(symbol: usize) -> usize {
    match symbol {
        REPEAT | FEW_ZEROS => 3,
        MANY_ZEROS => 11,
        _ => 1,
    }
}

pub(super) fn extra_width(symbol: usize) -> u8 {
    match symbol {
        REPEAT => 2,
        FEW_ZEROS => 3,
        MANY_ZEROS => 7,
        _ => 0,
    }
}

impl Shape {
    /// Code lengths for symbols that occur this often. Unused symbols at the end are left off, down to `least`.
    fn lengths(self, counts: &[usize], least: usize) -> Vec<u8> {
        let is_used = counts.iter().any(|&count| count > 0);
        let flat = match self {
            Self::Flat(bits) if is_used => {
                completed(counts.iter().map(|&count| if count > 0 { bits } else { 0 }).collect())
            }
            _ => None,
        };
        let mut lengths = flat.unwrap_or_else(|| huffman(counts, 15));
        while lengths.len() > least && lengths.last() == Some(&0) {
            lengths.pop();
        }
        lengths
    }
}
