//! Passes and filters.

use super::{
    Bug::*,
    Bugs, Result,
    chunks::File,
    inflate::inflate,
    require,
    samples::{Picture, pixel},
};

/// Each pass's first column and row, and its steps across and down.
const ADAM7: [[usize; 4]; 7] =
    [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

struct Pass {
    columns: Vec<usize>,
    rows: Vec<usize>,
}

fn passes([width, height]: [usize; 2], is_interlaced: bool, bugs: &Bugs) -> Vec<Pass> {
    let mut grids = if is_interlaced { ADAM7.to_vec() } else { vec![[0, 0, 1, 1]] };
    if is_interlaced && bugs.has(FourthPassStartsLate) {
        grids[3][0] += 1;
    }
    let pass = |[x, y, across, down]: [usize; 4]| Pass {
        columns: (x..width).step_by(across).collect(),
        rows: (y..height).step_by(down).collect(),
    };
    grids.into_iter().map(pass).filter(|pass| !pass.columns.is_empty() || bugs.has(EmptyPassHasRows)).collect()
}

pub fn decode(file: &File, size: [usize; 2], is_interlaced: bool, stream: &[u8], bugs: &Bugs) -> Result<Picture> {
    let bits = file.channels() * usize::from(file.depth);
    let rounding = if bugs.has(RowLengthRoundsDown) { 0 } else { 7 };
    let row_length = |pass: &Pass| (pass.columns.len() * bits + rounding) / 8;
    let stride = if bugs.has(StrideIgnoresDepth) { file.channels() } else { bits.div_ceil(8) };
    let passes = passes(size, is_interlaced, bugs);
    let data = inflate(stream, passes.iter().map(|pass| pass.rows.len() * (1 + row_length(pass))).sum(), bugs)?;

    let mut picture = Picture::clear(size);
    let (mut rest, mut above) = (&data[..], Vec::new());
    for pass in &passes {
        if !bugs.has(KeepsRowBetweenPasses) {
            above.clear();
        }
        above.resize(row_length(pass), 0);
        for &y in &pass.rows {
            let (scanline, after) = rest.split_at(1 + row_length(pass));
            rest = after;
            above = unfilter(scanline, &above, stride, bugs)?;
            for (index, &x) in pass.columns.iter().enumerate() {
                *picture.at(x, y) = pixel(file, &above, index, bugs);
            }
            if let Some(last) = above.last_mut().filter(|_| bugs.has(ClearsPaddingBits)) {
                *last &= 0xff << (7 - (pass.columns.len() * bits + 7) % 8);
            }
        }
    }
    Ok(picture)
}

fn unfilter(scanline: &[u8], above: &[u8], stride: usize, bugs: &Bugs) -> Result<Vec<u8>> {
    require(scanline[0] < 5, "unknown filter")?;
    let mut row = scanline[1..].to_vec();
    for at in 0..row.len() {
        let before = |bytes: &[u8]| at.checked_sub(stride).map_or(0, |before| bytes[before]);
        let (left, up, corner) = (before(&row), above[at], before(above));
        let prediction = match scanline[0] {
            0 => 0,
            1 => left,
            2 if bugs.has(UpSubtracts) => up.wrapping_neg(),
            2 => up,
            3 if bugs.has(AverageOverflows) => left.wrapping_add(up) / 2,
            3 => ((u16::from(left) + u16::from(up) + u16::from(bugs.has(AverageRoundsUp))) / 2) as u8,
            _ => paeth(left, up, corner, bugs),
        };
        row[at] = row[at].wrapping_add(prediction);
    }
    Ok(row)
}

fn paeth(left: u8, up: u8, corner: u8, bugs: &Bugs) -> u8 {
    let mut estimate = i16::from(left) + i16::from(up) - i16::from(corner);
    if bugs.has(PaethWraps) {
        estimate &= 0xff;
    }
    let in_order = if bugs.has(PaethPrefersCornerToLeft) {
        [up, corner, left]
    } else if bugs.has(PaethPrefersCornerToAbove) {
        [left, corner, up]
    } else {
        [left, up, corner]
    };
    in_order.into_iter().min_by_key(|&byte| (estimate - i16::from(byte)).abs()).unwrap_or(left)
}
