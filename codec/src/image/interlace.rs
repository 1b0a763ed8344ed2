//! #8InterlaceMethods: the reduced images in which pixels are stored.

use super::packing::copy_pixel;
use crate::chunks::Header;

/// Every `step`th pixel from `start`, each given across and then down.
#[derive(Clone, Copy)]
struct Grid {
    start: [usize; 2],
    step: [usize; 2],
}

const WHOLE: Grid = Grid { start: [0, 0], step: [1, 1] };
const ADAM7: [Grid; 7] = [
    Grid { start: [0, 0], step: [8, 8] },
    Grid { start: [4, 0], step: [8, 8] },
    Grid { start: [0, 4], step: [4, 8] },
    Grid { start: [2, 0], step: [4, 4] },
    Grid { start: [0, 2], step: [2, 4] },
    Grid { start: [1, 0], step: [2, 2] },
    Grid { start: [0, 1], step: [1, 2] },
];

/// A reduced image.
#[derive(Clone, Copy)]
pub(super) struct Pass {
    grid: Grid,
    /// Counting from 1, empty passes included.
    pub number: u8,
    pub width: usize,
    pub height: usize,
}

/// The passes that have pixels. #9FtIntro: an empty one has no bytes at all.
pub(super) fn passes(header: Header) -> Vec<Pass> {
    let grids: &[Grid] = if header.interlaced { &ADAM7 } else { &[WHOLE] };
    let pass = |(&grid, number): (&Grid, u8)| {
        let count = |side: u32, axis: usize| (side as usize).saturating_sub(grid.start[axis]).div_ceil(grid.step[axis]);
        Pass { grid, number, width: count(header.width, 0), height: count(header.height, 1) }
    };
    grids.iter().zip(1..).map(pass).filter(|pass| pass.width > 0 && pass.height > 0).collect()
}

impl Pass {
    pub fn columns(self) -> impl Iterator<Item = usize> {
        (self.grid.start[0]..).step_by(self.grid.step[0]).take(self.width)
    }

    pub fn rows(self) -> impl Iterator<Item = usize> {
        (self.grid.start[1]..).step_by(self.grid.step[1]).take(self.height)
    }
}

/// Puts the rows of all passes, given in order, together into the rows of the image.
pub(super) fn assemble(header: Header, stored: Vec<u8>) -> Vec<u8> {
    if !header.interlaced {
        return stored;
    }
    // RGBA gets loops of its own, in which the size of a pixel is a constant.
    match header.pixel_bits() {
        32 => scatter(header, 32, &stored),
        64 => scatter(header, 64, &stored),
        bits => scatter(header, bits, &stored),
    }
}

#[inline(always)]
fn scatter(header: Header, pixel_bits: usize, mut stored: &[u8]) -> Vec<u8> {
    let row_bytes = header.row_bytes(header.width as usize) as usize;
    let mut image = vec![0; row_bytes * header.height as usize];
    for pass in passes(header) {
        for y in pass.rows() {
            let (row, rest) = stored.split_at(header.row_bytes(pass.width) as usize);
            let target = &mut image[y * row_bytes..];
            for (index, x) in pass.columns().enumerate() {
                copy_pixel(pixel_bits, row, index, target, x);
            }
            stored = rest;
        }
    }
    image
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chunks::ColourType;

    fn grey(width: u32, height: u32, bit_depth: u8) -> Header {
        Header { width, height, bit_depth, colour_type: ColourType::Grey, interlaced: true }
    }

    #[test]
    fn a_small_image_has_no_empty_pass() {
        let sizes = |header| passes(header).iter().map(|pass| (pass.width, pass.height)).collect::<Vec<_>>();
        assert_eq!(sizes(grey(8, 8, 8)), [(1, 1), (1, 1), (2, 1), (2, 2), (4, 2), (4, 4), (8, 4)]);
        assert_eq!(sizes(grey(1, 3, 8)), [(1, 1), (1, 1), (1, 1)]);
    }

    #[test]
    fn each_row_of_a_pass_starts_on_a_byte() {
        assert_eq!(assemble(grey(3, 2, 4), vec![0x1f, 0x3f, 0x2f, 0x45, 0x6f]), [0x12, 0x30, 0x45, 0x60]);
    }
}
