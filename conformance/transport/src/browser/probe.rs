//! A file with known pixels, by which the page learns what each way of reading pixels does to them.

use pngcert_forge::{Format, Picture, Plan};

/// As plain as a file can be, so that no decoder gets it wrong. Its alpha takes every value.
fn picture() -> Picture {
    let noise = Picture::noise(Format::RGBA8, 256, 4, 0);
    Picture::from_fn(Format::RGBA8, 256, 4, |x, y, channel| match channel {
        3 => x,
        _ => noise.samples[(y * 256 + x) * 4 + channel].into(),
    })
}

pub fn file() -> Vec<u8> {
    Plan::from(picture()).file().bytes()
}

pub fn pixels() -> Vec<u8> {
    picture().rgba().bytes().to_vec()
}
