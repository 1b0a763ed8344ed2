//! Three compressors: stored blocks, fixed codes, and a library's.

use crate::traits::{Fault::*, Liberty::*, Model};
use std::collections::HashMap;

pub fn compress(model: Model, data: &[u8]) -> Vec<u8> {
    let mut window_bits = 15;
    if model.takes(SmallestWindow) {
        let needed = data.len().next_power_of_two().ilog2() - u32::from(model.has(WindowOneSizeSmall));
        window_bits = needed.clamp(8, 15) as u16;
    }
    let header = (window_bits - 8) << 12 | 8 << 8;
    let mut stream = header.next_multiple_of(31).to_be_bytes().to_vec();
    stream.extend(if model.takes(StoresBlocks) {
        stored(model, data)
    } else if model.takes(FixedCodes) {
        fixed(model, data)
    } else {
        miniz_oxide::deflate::compress_to_vec(data, 1)
    });
    if !model.has(StreamUnfinished) {
        stream.extend(adler(model, data).to_be_bytes());
    }
    stream
}

fn adler(model: Model, data: &[u8]) -> u32 {
    let (mut low, mut high) = (1u32, 0u32);
    for run in data.chunks(if model.has(AdlerReducedLate) { 6000 } else { 5552 }) {
        for &byte in run {
            low += u32::from(byte);
            high = high.wrapping_add(low);
        }
        (low, high) = (low % 65521, high % 65521);
    }
    high << 16 | low
}

fn stored(model: Model, data: &[u8]) -> Vec<u8> {
    let most = if model.has(StoredBlockOf65536) { 65536 } else { 65535 };
    let mut out = Vec::new();
    for (number, block) in (1..).zip(data.chunks(most)) {
        let is_last = if model.has(NoFinalBlockOnExactFit) { block.len() < most } else { number * most >= data.len() };
        out.push(u8::from(is_last && !model.has(StreamUnfinished)));
        let size = block.len() as u16;
        out.extend([size, !size].map(u16::to_le_bytes).as_flattened());
        out.extend(block);
    }
    out
}

#[derive(Default)]
struct Bits {
    bytes: Vec<u8>,
    count: usize,
}

impl Bits {
    fn number(&mut self, value: usize, width: usize) {
        for bit in 0..width {
            self.bytes.resize(self.count / 8 + 1, 0);
            self.bytes[self.count / 8] |= ((value >> bit & 1) as u8) << (self.count % 8);
            self.count += 1;
        }
    }

    fn code(&mut self, code: usize, width: usize) {
        self.number(code.reverse_bits() >> (usize::BITS as usize - width), width);
    }

    fn symbol(&mut self, symbol: usize) {
        match symbol {
            0..144 => self.code(0x30 + symbol, 8),
            144..256 => self.code(0x190 + symbol - 144, 9),
            256..280 => self.code(symbol - 256, 7),
            _ => self.code(0xc0 + symbol - 280, 8),
        }
    }

    fn copy(&mut self, length: usize, distance: usize) {
        // Each extra bit has four length codes, or two distance codes.
        let extra = ((length - 3).max(4).ilog2() - 2) as usize;
        if length >= 258 {
            self.symbol(285);
        } else {
            self.symbol(257 + 4 * extra + ((length - 3) >> extra));
            self.number(length - 3, extra);
        }
        let extra = ((distance - 1).max(2).ilog2() - 1) as usize;
        self.code(2 * extra + ((distance - 1) >> extra), 5);
        self.number(distance - 1, extra);
    }
}

fn fixed(model: Model, data: &[u8]) -> Vec<u8> {
    let window = 32768 + usize::from(model.has(DistancePastWindow));
    let longest = 258 + usize::from(model.has(CopyOf259));
    // The buffer has zeros behind the data.
    let byte = |at: usize| data.get(at).copied().or(model.has(CopyPastEnd).then_some(0));
    let mut bits = Bits::default();
    bits.number(0b011, 3);
    let mut last_seen = HashMap::new();
    let mut at = 0;
    while at < data.len() {
        let from =
            data.get(at..at + 3).and_then(|three| last_seen.insert(three, at)).filter(|from| at - from <= window);
        if let Some(from) = from {
            let length = (0..longest)
                .take_while(|more| byte(at + more).is_some() && byte(at + more) == byte(from + more))
                .count();
            bits.copy(length, at - from);
            at += length;
        } else {
            bits.symbol(data[at].into());
            at += 1;
        }
    }
    bits.symbol(256);
    bits.bytes
}
