//! The five filters, in both directions.

use crate::{Bug, Liberty, Result, require};

/// `tie_to_corner` is the one bug that a program may have in one direction alone.
fn predict(filter: u8, row: &[u8], above: &[u8], at: usize, step: usize, tie_to_corner: Bug) -> u8 {
    let (a, c) = if at >= step { (row[at - step], above[at - step]) } else { (0, 0) };
    let b = above[at];
    match filter {
        0 => 0,
        1 => a,
        2 if Bug::UpSubtracts.on() => b.wrapping_neg(),
        2 => b,
        3 if Bug::AverageWraps.on() => a.wrapping_add(b) / 2,
        3 => ((u16::from(a) + u16::from(b) + u16::from(Bug::AverageRoundsUp.on())) / 2) as u8,
        _ if tie_to_corner.on() => paeth(a, b, c, [a, c, b]),
        _ if Bug::PaethTakesLeftLast.on() => paeth(a, b, c, [b, c, a]),
        _ => paeth(a, b, c, [a, b, c]),
    }
}

fn paeth(a: u8, b: u8, c: u8, order: [u8; 3]) -> u8 {
    let estimate = i16::from(a) + i16::from(b) - i16::from(c);
    let estimate = if Bug::PaethWraps.on() { estimate & 0xff } else { estimate };
    order.into_iter().min_by_key(|&value| estimate.abs_diff(value.into())).unwrap_or(a)
}

/// The row under the filter with the least sum of magnitudes, after its filter byte.
pub fn apply(row: &[u8], above: &[u8], step: usize, number: usize) -> Vec<u8> {
    let under = |filter: u8| -> Vec<u8> {
        let bytes = (0..row.len()).map(|at| row[at].wrapping_sub(predict(filter, row, above, at, step, Bug::PaethTie)));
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
    require(filter < 5, "unknown filter")?;
    for at in 0..row.len() {
        row[at] = row[at].wrapping_add(predict(filter, &row, above, at, step, Bug::ReadsPaethTie));
    }
    Ok(row)
}
