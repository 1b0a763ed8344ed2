//! Sizes on each side of a boundary of packing, interlacing, vector loops and integer types.

use super::{List, Tuples};
use pngcert_codec::Rule::*;

pub fn add(list: &mut List) {
    let mut group = list.group(EncoderPicture, "size/packing", "A row ends at each place in a byte.");
    for tuples in Tuples::PACKED {
        for width in 1..=17 {
            group.add(format!("{tuples}-{width}x3"), tuples.noise(width, 3));
        }
    }
    let reason = "The colours fit a small index, and a row of those ends at each place in a byte.";
    let mut group = list.group(EncoderReductions, "size/indices", reason);
    for colours in [2, 4, 16] {
        for width in 1..=9 {
            let rng = Tuples::RGB8.rng(width, colours);
            let indices: Vec<_> = (0..width * 200).map(|_| rng.below(colours)).collect();
            let sample = |x, y, channel| (indices[y * width + x] + 1) * [167, 59, 113][channel];
            group.add(format!("{colours}-colours-{width}x200"), Tuples::RGB8.picture(width, 200, sample));
        }
    }

    let reason = "At this size a pass of Adam7 begins, or gains a row or a column.";
    let mut group = list.group(EncoderPicture, "size/passes", reason);
    const SIDES: [usize; 7] = [1, 2, 3, 4, 5, 8, 9];
    for width in SIDES {
        for height in SIDES {
            group.add(format!("rgb8-{width}x{height}"), Tuples::RGB8.noise(width, height));
        }
        for tuples in [Tuples::GREY1, Tuples::GREY4, Tuples::GREY8, Tuples::RGBA8, Tuples::RGBA16] {
            group.add(format!("{tuples}-{width}x{width}"), tuples.noise(width, width));
        }
    }
    for (width, height) in [(33, 9), (63, 9), (65, 9)] {
        group.add(format!("grey1-{width}x{height}"), Tuples::GREY1.noise(width, height));
    }

    let mut group = list.group(EncoderPicture, "size/rows", "A row is about a multiple of a vector register.");
    for tuples in [Tuples::GREY8, Tuples::GREYA8, Tuples::RGB8, Tuples::RGBA8, Tuples::RGB16, Tuples::RGBA16] {
        for width in [15, 16, 17, 31, 32, 33, 64, 65] {
            group.add(format!("{tuples}-{width}x12"), tuples.slopes(width, 12));
        }
    }

    let mut group = list.group(EncoderPicture, "size/sides", "A side is about the most that 8, 15 or 16 bits hold.");
    for side in [255, 256, 257, 32767, 32768, 65535, 65536, 65537] {
        group.add(format!("grey8-{side}x2"), Tuples::GREY8.slopes(side, 2));
        group.add(format!("grey8-1x{side}"), Tuples::GREY8.slopes(1, side));
    }
    let mut group = list.group(EncoderPicture, "size/long-rows", "A row has more bytes, or bits, than 16 bits count.");
    for (tuples, width) in
        [(Tuples::GREY1, 65537), (Tuples::RGB8, 21846), (Tuples::RGBA8, 16384), (Tuples::RGBA16, 8193)]
    {
        group.add(format!("{tuples}-{width}x2"), tuples.slopes(width, 2));
    }
}
