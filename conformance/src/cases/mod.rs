//! The cases, one file a topic, mirroring the codec. [`random`] makes more of them without end.

mod animation;
mod chunks;
mod compression;
mod datastream;
mod draft6;
mod image;
pub mod random;

use crate::{
    forge::{File, Format, Picture, Plan},
    suite::Suite,
};
use pngcert_codec::Edition;

/// The largest PNG four-byte unsigned integer.
const MAX: i64 = (1 << 31) - 1;

pub fn add(suite: &mut Suite) {
    if suite.edition == Edition::Draft6 {
        draft6::add(suite);
    } else {
        image::add(suite);
        datastream::add(suite);
        chunks::add(suite);
    }
    compression::add(suite);
    if suite.edition >= Edition::Third {
        animation::add(suite);
    }
}

/// A small picture for cases that are about something else. An indexed one has at most five colours, all in use.
fn small(format: Format) -> Picture {
    let picture = Picture::noise(format, 7, 5, 0);
    let entries = picture.palette.len().min(5);
    match format.is_indexed() {
        true => (0..entries)
            .fold(picture.with_entries(entries), |picture, index| picture.with_pixel(index, 0, &[index as u16])),
        false => picture,
    }
}

fn file(picture: Picture) -> File {
    Plan::from(picture).file()
}

/// Interlaced, with every filter that looks at a neighbour.
fn in_passes(picture: Picture) -> Plan {
    Plan::from(picture).filters(&[4, 3, 1, 2]).interlaced(true)
}

fn base_of(format: Format) -> File {
    file(small(format))
}

fn base() -> File {
    base_of(Format::RGB8)
}

fn indexed() -> File {
    base_of(Format::INDEX8)
}

/// The end of a case's name.
fn laced(interlaced: bool) -> &'static str {
    if interlaced { "-interlaced" } else { "" }
}

/// A sequence in which each run of `run` values below `count` occurs once: a de Bruijn sequence, by preferring the
/// largest value.
fn every_succession(count: u8, run: usize) -> Vec<u8> {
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
