//! Three compressors: stored blocks, fixed codes, and a library's.

use crate::{Bug, Liberty};
use std::collections::HashMap;

pub fn compress(data: &[u8]) -> Vec<u8> {
    if Liberty::FixedCodes.on() {
        return fixed(data);
    }
    let deflated = (!Liberty::StoredBlocks.on()).then(|| miniz_oxide::deflate::compress_to_vec(data, 6));
    deflated.filter(|deflated| deflated.len() < data.len()).unwrap_or_else(|| stored(data))
}

fn stored(data: &[u8]) -> Vec<u8> {
    let most = if Bug::StoredBlock65536.on() { 65536 } else { 65535 };
    let blocks = data.len().div_ceil(most).max(1);
    let mut stream = Vec::new();
    for index in 0..blocks {
        let block = &data[index * most..data.len().min((index + 1) * most)];
        let is_last = if Bug::NoFinalBlockOnExactFit.on() { block.len() < most } else { index + 1 == blocks };
        stream.push(is_last.into());
        stream.extend((block.len() as u16).to_le_bytes());
        stream.extend((!(block.len() as u16)).to_le_bytes());
        stream.extend(block);
    }
    stream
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

fn fixed(data: &[u8]) -> Vec<u8> {
    let window = 32768 + usize::from(Bug::DistancePastWindow.on());
    let longest = 258 + usize::from(Bug::CopyOf259.on());
    // The buffer has zeros behind the data.
    let byte = |at: usize| data.get(at).copied().or(Bug::CopyPastEnd.on().then_some(0));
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
