//! Where the sixth draft stores a picture differently.

use super::{Chunk, Format, Plan, chunks, plan::pack};

pub(super) fn colour_type(format: Format) -> u8 {
    [2, 0, 3, 1, 0, 0, 4][usize::from(format.colour)]
}

/// The draft makes one index transparent, so of a palette's alpha values one has to be 0 and the others 255.
pub(super) fn transparency(format: Format, values: &[u16]) -> Chunk {
    let index = [values.iter().position(|&alpha| alpha == 0).unwrap_or(0) as u16];
    Chunk::new(b"ATNS", chunks::samples(format, if format.is_indexed() { &index } else { values }))
}

pub(super) fn data(plan: &Plan) -> Vec<u8> {
    let picture = &plan.picture;
    let (channels, is_filtered) =
        (picture.format.channels(), picture.format.depth >= 8 && !picture.format.is_indexed());
    let mut rows: Vec<_> = (0..picture.height).collect();
    if plan.interlaced {
        rows.sort_by_key(|y| [1, 4, 3, 4, 2, 4, 3, 4][y % 8]);
    }
    let mut values = Vec::new();
    for (y, x, channel) in
        rows.into_iter().flat_map(|y| (0..picture.width * channels).map(move |i| (y, i / channels, i % channels)))
    {
        let near = |left: usize, up: usize| match x.checked_sub(left).zip(y.checked_sub(up)) {
            Some((x, y)) => i32::from(picture.samples[(y * picture.width + x) * channels + channel]),
            None => 0,
        };
        values.push(match (is_filtered, plan.interlaced) {
            (false, _) => near(0, 0),
            (true, true) => near(0, 0) - near(1, 0),
            (true, false) => near(0, 0) - near(1, 0) - near(0, 1) + near(1, 1),
        } as u16);
    }
    let mut data = Vec::new();
    pack(&values, picture.format.depth, plan.padding, &mut data);
    data
}
