//! Passes, packing and filters.

use crate::{
    format::{Image, Pixel},
    traits::{Fault::*, Liberty::*, Model},
};

/// The first column and row, and the steps between them.
const ADAM7: [[usize; 4]; 7] =
    [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

pub fn scanlines(model: Model, image: &Image, rows: &[&[Pixel]]) -> Vec<u8> {
    let passes: &[_] = if model.takes(Interlaces) { &ADAM7 } else { &[[0, 0, 1, 1]] };
    let channels = image.stored([0; 4]).len();
    let step = if model.has(FilterStepsByChannels) {
        channels
    } else {
        (channels * usize::from(image.bit_depth())).div_ceil(8)
    };
    let mut out = Vec::new();
    let mut prior = Vec::new();
    for &[left, top, across, down] in passes {
        if !model.has(PriorRowOutlivesPass) {
            prior.clear();
        }
        if left >= rows[0].len() && !model.has(EmptyPassHasFilterBytes) {
            continue;
        }
        for row in rows.iter().skip(top).step_by(down) {
            let samples: Vec<_> =
                row.iter().skip(left).step_by(across).flat_map(|&pixel| image.stored(pixel)).collect();
            let bytes = packed(model, image.bit_depth(), &samples);
            prior.resize(bytes.len(), 0);
            let cost =
                |line: &Vec<u8>| line[1..].iter().map(|&byte| u64::from((byte as i8).unsigned_abs())).sum::<u64>();
            out.extend((0..5).map(|filter| filtered(model, filter, step, &bytes, &prior)).min_by_key(cost).unwrap());
            prior = bytes;
        }
    }
    out
}

fn packed(model: Model, depth: u8, samples: &[u16]) -> Vec<u8> {
    if depth == 16 {
        let order = if model.has(LittleEndian) { u16::to_le_bytes } else { u16::to_be_bytes };
        return samples.iter().copied().flat_map(order).collect();
    }
    let in_byte = 8 / depth;
    let mask = u8::MAX >> (8 - depth);
    let padding = if model.takes(SetsPaddingBits) { mask } else { 0 };
    let byte = |group: &[u16]| {
        let placed = (0..in_byte).map(|place| {
            let sample = group.get(usize::from(place)).map_or(padding, |&sample| sample as u8 & mask);
            sample << (depth * if model.has(LeftmostPixelLow) { place } else { in_byte - 1 - place })
        });
        let is_lost = model.has(RowLosesPartialByte) && group.len() < in_byte.into();
        if is_lost { 0 } else { placed.sum() }
    };
    samples.chunks(in_byte.into()).map(byte).collect()
}

fn filtered(model: Model, filter: u8, step: usize, row: &[u8], prior: &[u8]) -> Vec<u8> {
    let mut line = vec![filter];
    for (at, &byte) in row.iter().enumerate() {
        let before = |bytes: &[u8]| at.checked_sub(step).map_or(0, |at| i16::from(bytes[at]));
        let [left, up, corner] = [before(row), prior[at].into(), before(prior)];
        let prediction = match filter {
            0 => 0,
            1 => left,
            2 => up,
            3 if model.has(AverageIn8Bits) => (left + up) % 256 / 2,
            3 => (left + up) / 2,
            _ => {
                let order = if model.has(PaethPrefersCorner) { [left, corner, up] } else { [left, up, corner] };
                order.into_iter().min_by_key(|near| (left + up - corner - near).abs()).unwrap()
            }
        };
        line.push(byte.wrapping_sub(prediction as u8));
    }
    line
}
