//! #8InterlaceMethods: the reduced images in which pixels are stored.

/// A reduced image: every `step`th pixel from `start`, across and down.
#[derive(Clone, Copy)]
pub(crate) struct Pass {
    start: (usize, usize),
    step: (usize, usize),
    pub width: usize,
    pub height: usize,
}

const ADAM7: [((usize, usize), (usize, usize)); 7] = [
    ((0, 0), (8, 8)),
    ((4, 0), (8, 8)),
    ((0, 4), (4, 8)),
    ((2, 0), (4, 4)),
    ((0, 2), (2, 4)),
    ((1, 0), (2, 2)),
    ((0, 1), (1, 2)),
];

/// The passes that have pixels. #9FtIntro: an empty one has no bytes at all.
pub(crate) fn passes(width: u32, height: u32, interlaced: bool) -> Vec<Pass> {
    let count = |side: u32, start: usize, step: usize| (side as usize).saturating_sub(start).div_ceil(step);
    let patterns: &[_] = if interlaced { &ADAM7 } else { &[((0, 0), (1, 1))] };
    patterns
        .iter()
        .map(|&(start, step)| Pass {
            start,
            step,
            width: count(width, start.0, step.0),
            height: count(height, start.1, step.1),
        })
        .filter(|pass| pass.width > 0 && pass.height > 0)
        .collect()
}

impl Pass {
    pub fn columns(self) -> impl Iterator<Item = usize> {
        (self.start.0..).step_by(self.step.0).take(self.width)
    }

    pub fn rows(self) -> impl Iterator<Item = usize> {
        (self.start.1..).step_by(self.step.1).take(self.height)
    }
}

/// Puts pixels of `N` bytes, given pass by pass, in their places.
pub(super) fn assemble<const N: usize>(stored: &[u8], passes: &[Pass], width: usize) -> Vec<u8> {
    let mut image = vec![[0; N]; stored.len() / N];
    let mut stored = stored.as_chunks::<N>().0.iter();
    for pass in passes {
        for y in pass.rows() {
            for (x, pixel) in pass.columns().zip(&mut stored) {
                image[y * width + x] = *pixel;
            }
        }
    }
    image.into_flattened()
}
