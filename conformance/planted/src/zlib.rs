//! The zlib wrapper, written out so that it can go wrong.

use crate::{Bug, Liberty, deflate};

pub fn compress(data: &[u8]) -> Vec<u8> {
    let method = (window_bits(data.len()) - 8) << 4 | 8;
    let mut stream = (u16::from(method) << 8).next_multiple_of(31).to_be_bytes().to_vec();
    stream.extend(deflate::compress(data));
    if !Bug::StreamUnfinished.on() {
        stream.extend(adler(data).to_be_bytes());
    }
    stream
}

pub fn decompress(stream: &[u8]) -> Option<Vec<u8>> {
    // Far more than any case holds.
    miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(stream, 1 << 28).ok()
}

fn window_bits(size: usize) -> u8 {
    let bits = if Bug::WindowRoundedDown.on() {
        size.max(1).ilog2()
    } else if Liberty::SmallWindow.on() {
        size.next_power_of_two().ilog2()
    } else {
        15
    };
    bits.clamp(8, 15) as u8
}

fn adler(data: &[u8]) -> u32 {
    // 5552 bytes is the longest run whose sums are sure to fit in 32 bits.
    let run = match Bug::among(&[Bug::AdlerReducedLate, Bug::AdlerReducedAt6000]) {
        Some(Bug::AdlerReducedLate) => 8192,
        Some(_) => 6000,
        None => 5552,
    };
    let (mut low, mut high) = (1u32, 0u32);
    for part in data.chunks(run) {
        for &byte in part {
            low += u32::from(byte);
            high = high.wrapping_add(low);
        }
        (low, high) = (low % 65521, high % 65521);
    }
    (high << 16) | low
}
