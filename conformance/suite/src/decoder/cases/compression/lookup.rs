//! Aims at inflaters that decode through lookup tables and a bit buffer of one word.

use super::script::Script;
use crate::decoder::cases::Suite;
use pngcert_codec::Rule;
use pngcert_forge::{
    Rng,
    deflate::{Block, DISTANCES, LENGTHS, Shape, Tables, completed},
};

/// By the bits of a first-level table: how many literal/length and distance codes have each length from 1 on, in the
/// codes that need the largest second-level tables. Found by exhaustive search.
const LARGEST_TABLES: [(&str, [usize; 15], [usize; 15]); 4] = [
    ("9-and-6", [0, 3, 0, 0, 0, 0, 0, 0, 0, 233, 45, 1, 1, 1, 2], [0, 3, 1, 0, 0, 0, 13, 5, 1, 1, 1, 1, 1, 1, 2]),
    ("10-and-7", [0, 3, 1, 0, 0, 0, 0, 0, 0, 0, 233, 45, 1, 1, 2], [0, 3, 1, 1, 0, 0, 0, 13, 5, 1, 1, 1, 1, 1, 2]),
    ("11-and-8", [0, 3, 1, 1, 0, 0, 0, 0, 0, 0, 0, 233, 45, 1, 2], [0, 3, 1, 1, 1, 0, 0, 0, 13, 5, 1, 1, 1, 1, 2]),
    ("12-and-9", [0, 3, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 233, 45, 2], [0, 3, 1, 1, 1, 1, 0, 0, 0, 13, 5, 1, 1, 1, 2]),
];

pub fn add(suite: &mut Suite) {
    tables(suite);
    missing_distances(suite);
    bit_buffer(suite);
}

/// A complete code for `count` symbols, grown by splitting codes at random. It favours the newest, to get long ones.
fn random_code(count: usize, rng: &Rng) -> Vec<u8> {
    let mut lengths = vec![1, 1];
    while lengths.len() < count {
        let index = if rng.below(3) == 0 { lengths.len() - 1 } else { rng.below(lengths.len()) };
        if lengths[index] < 15 {
            lengths[index] += 1;
            lengths.push(lengths[index]);
        }
    }
    // Shuffles them.
    for index in 1..count {
        lengths.swap(index, rng.below(index + 1));
    }
    lengths
}

/// A value of one of the first `symbols` symbols, each as likely as the others.
fn any_of(table: &[usize], symbols: usize, rng: &Rng) -> usize {
    let symbol = rng.below(symbols);
    table[symbol] + rng.below(table[symbol + 1] - table[symbol])
}

fn tables(suite: &mut Suite) {
    for (name, literals, distances) in LARGEST_TABLES {
        let lengths = |counts: [usize; 15]| (1..).zip(counts).flat_map(|(bits, count)| vec![bits; count]).collect();
        let mut script = Script::new(suite);
        script.literals(0..=255);
        for symbol in 0..29 {
            script.copy(LENGTHS[symbol], DISTANCES[symbol % 22]);
        }
        let file = script.end_coded(lengths(literals), lengths(distances)).file();
        let reason = "The codes that fill two-level lookup tables the most, where the first levels have these bits.";
        suite.group(Rule::DeflateCodes, reason).valid(format_args!("largest-tables-{name}"), file);
    }

    let mut script = Script::new(suite);
    let rng = Rng::new(&[1]);
    for _ in 0..24 {
        for _ in 0..40 {
            script.noise(rng.below(4)).copy(any_of(&LENGTHS, 24, &rng), any_of(&DISTANCES, 24, &rng));
        }
        script.end_coded(random_code(286, &rng), random_code(30, &rng));
    }
    let file = script.file();
    let reason = "Blocks with random codes, in which rare symbols are as common as the others. In short IDAT chunks \
                  they take the careful loop that a fast inflater keeps for the end of its input.";
    suite
        .group(Rule::DeflateCodes, reason)
        .valid("random-codes-in-pieces", file.split((1..12).cycle().take(5000)))
        .valid("random-codes", file);

    let mut script = Script::new(suite);
    for distances in [[1, 2, 3, 3], [3, 3, 2, 1], [2; 4]] {
        for distance in 1..=4 {
            script.noise(5).copy(6, distance);
        }
        script.end_coded(Tables::fitting(&[], Shape::Full).literals, distances.into());
    }
    let reason = "Blocks that differ in their distance codes alone, for an inflater that reuses tables.";
    suite.group(Rule::DeflateCodes, reason).valid("same-literals-other-distances", script.file());

    // Literal N has N + 1 bits.
    let stairs = || (1..=15).chain([0; 241]).chain([15]).collect();
    let mut pairs = Script::new(suite);
    let mut short = Script::new(suite);
    for pair in 0..225 {
        pairs.literal(pair / 15).literal(pair % 15);
    }
    short.literals((0..70_000).map(|_| rng.word().trailing_zeros().min(14) as u8));
    let reason = "Literals so short that one lookup yields several: every pair of lengths, and enough of them that a \
                  pair falls across the end of any output buffer.";
    suite
        .group(Rule::DeflateCodes, reason)
        .valid("literal-pairs", pairs.end_coded(stairs(), vec![0]).file())
        .valid("short-literals", short.end_coded(stairs(), vec![0]).file());
}

fn missing_distances(suite: &mut Suite) {
    let mut script = Script::new(suite);
    script.noise(60).end_coded([vec![9; 255], vec![10, 10, 1]].concat(), vec![0]);
    let file = script.file();
    let reason = "A length has the shortest code, though the block has no distances. An inflater that looks ahead \
                  into bits that it doesn't have yet sees that length.";
    suite
        .group(Rule::DeflateCodes, reason)
        .valid("no-distances-unused-length-in-bytes", file.split([1; 120]))
        .valid("no-distances-unused-length", file);

    let mut script = Script::new(suite);
    script.noise_to(DISTANCES[29] + 9).end(&Block::Stored);
    for (symbol, &distance) in DISTANCES[..30].iter().enumerate() {
        let lone = (0..30).map(|other| u8::from(other == symbol)).collect();
        script.noise(3).copy(9, distance).end_coded(Tables::fitting(&[], Shape::Full).literals, lone);
    }
    let reason = "Each distance symbol in turn is a block's lone one-bit code, with zero lengths on both sides of it.";
    suite.group(Rule::DeflateCodes, reason).valid("lone-distance-each", script.file());
}

fn bit_buffer(suite: &mut Suite) {
    let mut script = Script::new(suite);
    let rng = Rng::new(&[2]);
    script.noise_to(32768).end(&Block::Stored);
    for bits in [9, 10, 11, 12, 15] {
        for index in 0..96 {
            script.noise(index % 4).copy(131 + rng.below(16), 16385 + rng.below(16384));
        }
        // Only the symbols in use get a code here: the literals, end-of-block, lengths from 131 and the far distances.
        let literals = (0..286).map(|symbol| match symbol {
            0..256 => bits,
            256 | 281 => 15,
            _ => 0,
        });
        let distances = (0..30).map(|symbol| if symbol >= 28 { 15 } else { 0 });
        let complete = |lengths| completed(lengths).expect("enough symbols are unused");
        script.end_coded(complete(literals.collect()), complete(distances.collect()));
    }
    let reason = "Copies of 48 bits, the most, at every bit of a byte and after up to three literals: more than one \
                  refill of a bit buffer holds.";
    suite.group(Rule::DeflateDistances, reason).valid("48-bits-at-every-offset", script.file());

    let mut script = Script::new(suite);
    script.out.padding = 0xff;
    for (length, nine_bit_literals) in (0..=17).flat_map(|length| (0..8).map(move |count| (length, count))) {
        script.literals(vec![200; nine_bit_literals]).end(&Block::Fixed).noise(length).end(&Block::Stored);
    }
    let reason = "Stored blocks of 0 to 17 bytes from every bit, which a bit buffer has read in part, whole or past.";
    suite.group(Rule::DeflateBlocks, reason).valid("stored-after-read-ahead", script.file());

    let mut script = Script::new(suite);
    script.noise(9);
    for _ in 0..30_000 {
        script.end(&Block::Fixed);
    }
    let reason = "Empty blocks in a row, for an inflater that skips them by recursion or takes them for a stall.";
    suite.group(Rule::DeflateBlocks, reason).valid("30000-empty", script.file());
}
