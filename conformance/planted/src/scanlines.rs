//! Between pixels and filtered scanlines.

use crate::format::{Colour, Format};
use crate::image::Picture;
use crate::{Bug, Liberty, Result, chunk, filter};

/// Each pass's first column and row, and its steps across and down.
const ADAM7: [[usize; 4]; 7] =
    [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

/// The columns and rows of each pass that is stored.
fn passes([width, height]: [usize; 2], format: &Format) -> Vec<(Vec<usize>, Vec<usize>)> {
    let mut grids = if format.interlaced { ADAM7.to_vec() } else { vec![[0, 0, 1, 1]] };
    if format.interlaced && Bug::FourthPassStartsLate.on() {
        grids[3][0] += 1;
    }
    grids.retain(|&[x, ..]| x < width || Bug::EmptyPassHasFilterBytes.on());
    grids.iter().map(|&[x, y, dx, dy]| ((x..width).step_by(dx).collect(), (y..height).step_by(dy).collect())).collect()
}

/// How far to the left a filter looks.
fn step(format: &Format) -> usize {
    let wrong = Bug::StepIgnoresDepth.on() || (Bug::GreyAlpha16Step.on() && format.colour == Colour::GreyAlpha);
    if wrong { format.colour.samples() } else { format.bits().div_ceil(8) }
}

pub fn write(picture: &Picture, format: &Format) -> Vec<u8> {
    let (samples, count) = (format.samples(picture), format.colour.samples());
    let (mut lines, mut above) = (Vec::new(), Vec::new());
    for (columns, rows) in passes([picture.width, picture.height], format) {
        if !Bug::PassSeesLastPass.on() {
            above.clear();
        }
        for (number, y) in rows.into_iter().enumerate() {
            let y = if Bug::RowCounter16Bits.on() { y % 65536 } else { y };
            let row = columns.iter().flat_map(|x| &samples[(y * picture.width + x) * count..][..count]);
            let row = pack(&row.copied().collect::<Vec<_>>(), format.depth);
            above.resize(row.len(), 0);
            let mut line = filter::apply(&row, &above, step(format), number);
            if Bug::RowLength16Bits.on() {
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
        return chunk::shorts(samples.iter().map(|&v| if Bug::LittleEndian.on() { v.swap_bytes() } else { v }));
    }
    let byte = |group: &[u16]| {
        let append = |bits: u16, sample: &u16| (bits << depth) | (sample & ((1 << depth) - 1));
        if Bug::LowBitsFirst.on() {
            return group.iter().rfold(0, append) as u8;
        }
        let bits = group.iter().fold(0, append);
        let spare = 8 - group.len() as u8 * depth;
        if Bug::PartialByteLost.on() && spare > 0 {
            return 0;
        }
        if Bug::LastByteUnshifted2Bit.on() && depth == 2 {
            return bits as u8;
        }
        ((bits << spare) | if Liberty::PaddingOnes.on() { (1 << spare) - 1 } else { 0 }) as u8
    };
    samples.chunks(usize::from(8 / depth)).map(byte).collect()
}

fn row_size(columns: &[usize], format: &Format) -> usize {
    let bits = columns.len() * format.bits();
    if Bug::RowLengthRoundsDown.on() { bits / 8 } else { bits.div_ceil(8) }
}

/// How many bytes [`read`] needs.
pub fn data_size(size: [usize; 2], format: &Format) -> usize {
    passes(size, format).iter().map(|(columns, rows)| rows.len() * (1 + row_size(columns, format))).sum()
}

pub fn read(mut data: &[u8], size: [usize; 2], format: &Format) -> Result<Picture> {
    let mut picture = Picture::clear(size);
    let mut above = Vec::new();
    for (columns, rows) in passes(size, format) {
        if !Bug::KeepsRowBetweenPasses.on() {
            above.clear();
        }
        for y in rows {
            let line;
            (line, data) = data.split_at_checked(1 + row_size(&columns, format)).ok_or("too little image data")?;
            above.resize(line.len() - 1, 0);
            above = filter::undo(line, &above, step(format))?;
            for (x, samples) in columns.iter().zip(unpack(&above, format.depth).chunks(format.colour.samples())) {
                picture.pixels[y * picture.width + x] = format.pixel(samples)?;
            }
            if let Some(last) = above.last_mut().filter(|_| Bug::ClearsPaddingBits.on()) {
                let used_bits = columns.len() * format.bits();
                *last &= 0xff << (used_bits.next_multiple_of(8) - used_bits);
            }
        }
    }
    Ok(picture)
}

fn unpack(row: &[u8], depth: u8) -> Vec<u16> {
    if depth == 16 {
        return row.chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]])).collect();
    }
    let shift = |bit: u8| if Bug::LowBitsFirst.on() { bit } else { 8 - depth - bit };
    let sample = |byte: u8, place: u8| u16::from(byte >> shift(place * depth)) & ((1 << depth) - 1);
    row.iter().flat_map(|&byte| (0..8 / depth).map(move |place| sample(byte, place))).collect()
}
