//! The zlib wrapper, written out so that it can go wrong.

use miniz_oxide::deflate::compress_to_vec;

use crate::editor;
use crate::encoder::{Fault, Liberty};

pub fn compress(data: &[u8]) -> Vec<u8> {
    let deflated = compress_to_vec(data, 6);
    let store = deflated.len() >= data.len() || Liberty::StoredBlocks.on() || editor::Liberty::StoredBlocks.on();
    let method = (window_bits(data.len()) - 8) << 4 | 8;
    let mut stream = (u16::from(method) << 8).next_multiple_of(31).to_be_bytes().to_vec();
    stream.extend(if store { stored(data) } else { deflated });
    stream.extend(adler(data).to_be_bytes());
    stream
}

fn window_bits(size: usize) -> u8 {
    let bits = if Fault::WindowRoundedDown.on() {
        size.max(1).ilog2()
    } else if Liberty::SmallWindow.on() {
        size.next_power_of_two().ilog2()
    } else {
        15
    };
    bits.clamp(8, 15) as u8
}

fn stored(data: &[u8]) -> Vec<u8> {
    let most = if Fault::StoredBlock65536.on() { 65536 } else { 65535 };
    let blocks = data.len().div_ceil(most).max(1);
    let mut stream = Vec::new();
    for index in 0..blocks {
        let block = &data[index * most..data.len().min((index + 1) * most)];
        stream.push(u8::from(index + 1 == blocks));
        stream.extend((block.len() as u16).to_le_bytes());
        stream.extend((!(block.len() as u16)).to_le_bytes());
        stream.extend(block);
    }
    stream
}

fn adler(data: &[u8]) -> u32 {
    // 5552 bytes is the longest run whose sums are sure to fit in 32 bits.
    let run = if Fault::AdlerReducedLate.on() { 8192 } else { 5552 };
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
