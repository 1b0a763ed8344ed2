//! The plain files and values that cases start from.

use pngcert_forge::{File, Format, Picture, Plan};

/// The largest PNG four-byte unsigned integer.
pub const MAX: i64 = (1 << 31) - 1;

/// A small picture for cases that are about something else. An indexed one has at most five colours, all in use.
pub fn small(format: Format) -> Picture {
    let mut picture = Picture::noise(format, 7, 5, 0);
    if format.is_indexed() {
        let entries = picture.palette.len().min(5);
        picture = picture.with_entries(entries);
        for index in 0..entries {
            picture = picture.with_pixel(index, 0, &[index as u16]);
        }
    }
    picture
}

pub fn file(picture: Picture) -> File {
    Plan::from(picture).file()
}

/// Interlaced, with every filter that looks at a neighbour.
pub fn in_passes(picture: Picture) -> Plan {
    Plan::from(picture).filters(&[4, 3, 1, 2]).interlaced(true)
}

pub fn base_of(format: Format) -> File {
    file(small(format))
}

pub fn base() -> File {
    base_of(Format::RGB8)
}

pub fn indexed() -> File {
    base_of(Format::INDEX8)
}

/// The end of a case's name.
pub fn laced(interlaced: bool) -> &'static str {
    if interlaced { "-interlaced" } else { "" }
}

/// A sequence in which each run of `run` values below `count` occurs once: a de Bruijn sequence, by preferring the
/// largest value.
pub fn every_succession(count: u8, run: usize) -> Vec<u8> {
    let mut sequence = vec![0; run];
    let is_new = |sequence: &[u8], next: u8| {
        let window = [&sequence[sequence.len() + 1 - run..], &[next]].concat();
        !sequence.windows(run).any(|seen| seen == window)
    };
    while let Some(next) = (0..count).rev().find(|&next| is_new(&sequence, next)) {
        sequence.push(next);
    }
    sequence
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn a_succession_holds_each_run_once() {
        let sequence = every_succession(3, 3);
        assert_eq!(sequence.windows(3).count(), 27);
        assert_eq!(sequence.windows(3).collect::<BTreeSet<_>>().len(), 27);
    }
}
