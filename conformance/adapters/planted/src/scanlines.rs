//! From pixels to filtered scanlines. The editor writes through this too, with the encoder's switches off.

use crate::encoder::{Fault, Liberty};
use crate::filter;
use crate::image::{Colour, Format, Picture};

/// The columns and rows of each pass.
pub fn passes(width: usize, height: usize, interlaced: bool) -> Vec<(Vec<usize>, Vec<usize>)> {
    let adam7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)];
    let grids: &[_] = if interlaced { &adam7 } else { &[(0, 0, 1, 1)] };
    grids.iter().map(|&(x, y, dx, dy)| ((x..width).step_by(dx).collect(), (y..height).step_by(dy).collect())).collect()
}

pub fn write(picture: &Picture, format: &Format) -> Vec<u8> {
    let (samples, count) = (format.samples(picture), format.colour.samples());
    let wrong_step = Fault::GreyAlpha16Step.on() && format.colour == Colour::GreyAlpha;
    let step = if wrong_step { 2 } else { format.bits().div_ceil(8) };
    let (mut lines, mut above) = (Vec::new(), Vec::new());
    for (columns, rows) in passes(picture.width, picture.height, format.interlaced) {
        if columns.is_empty() && !Fault::EmptyPassHasFilterBytes.on() {
            continue;
        }
        if !Fault::PassSeesLastPass.on() {
            above.clear();
        }
        for (number, y) in rows.into_iter().enumerate() {
            let y = if Fault::RowCounter16Bits.on() { y % 65536 } else { y };
            let row = columns.iter().flat_map(|x| &samples[(y * picture.width + x) * count..][..count]);
            let row = pack(&row.copied().collect::<Vec<_>>(), format.depth);
            above.resize(row.len(), 0);
            let mut line = filter::apply(&row, &above, step, number);
            if Fault::RowLength16Bits.on() {
                line[1 + row.len() % 65536..].fill(0);
            }
            lines.extend(line);
            above = row;
        }
    }
    lines
}

fn pack(samples: &[u16], depth: u8) -> Vec<u8> {
    if depth == 16 {
        return samples.iter().flat_map(|sample| sample.to_be_bytes()).collect();
    }
    let byte = |group: &[u16]| {
        let bits = group.iter().fold(0, |bits, sample| (bits << depth) | (sample & ((1 << depth) - 1)));
        let spare = 8 - group.len() as u8 * depth;
        if Fault::LastByteUnshifted2Bit.on() && depth == 2 {
            return bits as u8;
        }
        ((bits << spare) | if Liberty::PaddingOnes.on() { (1 << spare) - 1 } else { 0 }) as u8
    };
    samples.chunks(usize::from(8 / depth)).map(byte).collect()
}
