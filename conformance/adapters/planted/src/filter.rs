//! The five filters, in both directions.

use crate::encoder::{Fault, Liberty};
use crate::{Result, editor};

fn predict(filter: u8, row: &[u8], above: &[u8], at: usize, step: usize) -> u8 {
    let (a, c) = if at >= step { (row[at - step], above[at - step]) } else { (0, 0) };
    let b = above[at];
    match filter {
        0 => 0,
        1 => a,
        2 => b,
        3 if Fault::AverageWraps.on() => a.wrapping_add(b) / 2,
        3 => ((u16::from(a) + u16::from(b)) / 2) as u8,
        _ => paeth(a, b, c, Fault::PaethTie.on()),
    }
}

fn paeth(a: u8, b: u8, c: u8, tie_to_corner: bool) -> u8 {
    let estimate = i16::from(a) + i16::from(b) - i16::from(c);
    let order = if tie_to_corner { [a, c, b] } else { [a, b, c] };
    order.into_iter().min_by_key(|&value| estimate.abs_diff(value.into())).unwrap_or(a)
}

/// The row under the filter with the least sum of magnitudes, after its filter byte.
pub fn apply(row: &[u8], above: &[u8], step: usize, number: usize) -> Vec<u8> {
    let under = |filter: u8| -> Vec<u8> {
        let bytes = (0..row.len()).map(|at| row[at].wrapping_sub(predict(filter, row, above, at, step)));
        [filter].into_iter().chain(bytes).collect()
    };
    if Liberty::CycleFilters.on() {
        return under(4 - (number % 5) as u8);
    }
    let cost = |line: &Vec<u8>| line[1..].iter().map(|&byte| u64::from((byte as i8).unsigned_abs())).sum::<u64>();
    (0..5).map(under).min_by_key(cost).unwrap_or_default()
}

pub fn undo(line: &[u8], above: &[u8], step: usize) -> Result<Vec<u8>> {
    let (filter, mut row) = (line[0], line[1..].to_vec());
    if filter > 4 {
        return Err("unknown filter".into());
    }
    for at in 0..row.len() {
        let prediction = if filter == 4 && at >= step && editor::Fault::ReadsPaethTie.on() {
            paeth(row[at - step], above[at], above[at - step], true)
        } else {
            predict(filter, &row, above, at, step)
        };
        row[at] = row[at].wrapping_add(prediction);
    }
    Ok(row)
}
