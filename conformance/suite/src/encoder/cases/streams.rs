//! Pictures that take a compressor to the boundaries of stored blocks, windows, copies, codes and checksums.
//!
//! They are 8-bit grey, so that a sample is a byte. Where the order of the bytes matters they have one row, which
//! every filter leaves as repetitive as it was.

use super::{List, Tuples};
use crate::encoder::Source;
use pngcert_codec::Rule::EncoderConforms;
use pngcert_forge::Rng;

const STORED_BLOCK: usize = 65535;
/// The zlib header, that of one stored block, and the Adler-32.
const STORED_OVERHEAD: usize = 11;
/// After this many bytes of 255, the sums of Adler-32 overflow 32 bits.
const ADLER_RUN: usize = 5552;

pub fn add(list: &mut List) {
    let around = |size: usize| size - 1..=size + 1;
    let reason = "The scanlines have this many bytes of noise, about what a window or some stored blocks hold.";
    let mut group = list.group(EncoderConforms, "stream/bytes", reason);
    let windows = (8..=16).map(|bits| 1 << bits);
    let mut sizes: Vec<_> = windows.chain([STORED_BLOCK, 2 * STORED_BLOCK, 2 << 16]).flat_map(around).collect();
    sizes.sort_unstable();
    sizes.dedup();
    for size in sizes {
        let (width, height) = shape(size);
        group.add(size, Tuples::GREY8.noise(width, height));
    }
    let reason = "As one stored block, the zlib stream has this many bytes, about what a usual IDAT holds.";
    let mut group = list.group(EncoderConforms, "stream/chunk", reason);
    for size in [4096, 8192, 32768, 65536].into_iter().flat_map(around) {
        let (width, height) = shape(size - STORED_OVERHEAD);
        group.add(size, Tuples::GREY8.noise(width, height));
    }

    let mut group = list.group(EncoderConforms, "stream/checksum", "High bytes fill the sums of Adler-32 fastest.");
    for size in [ADLER_RUN, ADLER_RUN + 1, 6000, 2 * ADLER_RUN, 70000] {
        group.add(format!("white-{size}"), row(vec![255; size - 1]));
        // Under the filters that look left, each byte of a falling ramp is 255.
        group.add(format!("falling-{size}"), row((1..size).map(|x| !(x as u8)).collect()));
    }

    let reason = "Noise repeats from this far back, about as far as a window reaches.";
    let mut group = list.group(EncoderConforms, "stream/distance", reason);
    for distance in (8..=15).map(|bits| 1 << bits).flat_map(around).chain([65536]) {
        let noise = Rng::new(&[distance as u64]).bytes(distance);
        group.add(distance, row([&noise[..], &noise[..250]].concat()));
    }
    copies(list);
    codes(list);
}

/// The squarest picture whose scanlines, with their filter bytes, have this size.
fn shape(size: usize) -> (usize, usize) {
    let height = (1..=size.isqrt()).rev().find(|height| size % height == 0).unwrap_or(1);
    (size / height - 1, height)
}

fn row(bytes: Vec<u8>) -> Source {
    Tuples::GREY8.source(bytes.len(), 1, bytes.into_iter().map(u16::from).collect())
}

fn copies(list: &mut List) {
    let rng = Rng::new(&[]);
    let mut runs = Vec::new();
    let mut repeats = Vec::new();
    for length in 1..=262 {
        runs.extend(vec![(length * 37) as u8; length]);
        let noise = rng.bytes(length);
        repeats.extend([&noise[..], &rng.bytes(2), &noise].concat());
    }
    let mut group = list.group(EncoderConforms, "stream/copies", "There is something to copy of each length.");
    group.add("runs", row(runs));
    group.add("repeats", row(repeats));

    let mut bytes = rng.bytes(32768);
    // Each distance code starts one past a power of two, or past one and a half times it.
    for last in (1..15).flat_map(|bits| [2 << bits, 3 << (bits - 1)]) {
        for distance in [last - 1, last, (last + 1).min(32768)] {
            for _ in 0..12 {
                bytes.push(bytes[bytes.len() - distance]);
            }
            bytes.extend(rng.bytes(8));
        }
    }
    list.group(EncoderConforms, "stream/copies", "There is something to copy at each end of each distance code.")
        .add("distances", row(bytes));

    let reason = "The last bytes repeat earlier ones, so a copy must stop where the data does.";
    let mut group = list.group(EncoderConforms, "stream/tail", reason);
    for length in [2, 3, 4, 257, 258, 259, 260] {
        let noise = [rng.bytes(length), vec![0; 8], rng.bytes(20)].concat();
        group.add(length, row([&noise[..], &noise[..length]].concat()));
    }
}

fn codes(list: &mut List) {
    // With counts that grow as Fibonacci's numbers do, each symbol's best code is a bit longer than the next one's.
    let mut counts = vec![1, 2];
    while counts.len() < 18 {
        counts.push(counts[counts.len() - 1] + counts[counts.len() - 2]);
    }
    let rng = Rng::new(&[]);
    let mut symbols: Vec<u8> = (1..).zip(counts).flat_map(|(symbol, count)| vec![symbol; count]).collect();
    rng.shuffle(&mut symbols);
    let summed = symbols.iter().scan(0u8, |sum, &symbol| {
        *sum = sum.wrapping_add(symbol);
        Some(*sum)
    });
    let reason = "The best Huffman code for these bytes, or for their differences, is longer than deflate allows.";
    let mut group = list.group(EncoderConforms, "stream/skewed", reason);
    group.add("differences", row(summed.collect()));
    group.add("bytes", row(symbols));

    let mut group =
        list.group(EncoderConforms, "stream/no-copies", "No three bytes come twice, so no distance is coded.");
    let pairs = (0..16).flat_map(|first| (first + 1..16).flat_map(move |second| [first, second]));
    group.add("16-values", row(pairs.collect()));
}
