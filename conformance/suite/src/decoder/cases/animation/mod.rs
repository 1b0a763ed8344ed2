//! APNG.

mod buffers;
mod composition;
mod control;
mod frames;
mod sequence;

use pngcert_forge::{
    File, Format, Picture,
    animation::{Animation, KEEP, SOURCE},
};
use pngcert_protocol::Placement;

pub fn add(suite: &mut crate::decoder::suite::Suite) {
    control::add(suite);
    sequence::add(suite);
    frames::add(suite);
    composition::add(suite);
    buffers::add(suite);
}

fn noise(width: usize, height: usize, seed: u64) -> Picture {
    Picture::noise(Format::RGB8, width, height, seed)
}

fn at(x: u32, y: u32) -> Placement {
    Placement::new(x, y, KEEP, SOURCE)
}

/// A 9x7 static image that is the first frame.
fn start() -> Animation {
    Animation::shown(noise(9, 7, 0), KEEP, SOURCE)
}

/// Three frames, of which the second has two fdAT chunks: IHDR acTL fcTL IDAT fcTL fdAT fdAT fcTL fdAT IEND.
fn three_frames() -> File {
    let plan = start().plan_for(noise(4, 3, 1));
    start().frame_around(&plan, at(5, 4), &plan.stream(), [20]).frame(noise(3, 2, 2), at(1, 2)).file(0)
}
