//! A picture that a person can judge at a glance.

use super::{Format, Picture};

const LETTERS: [&str; 7] = [
    "####  #   #  ### ",
    "#   # ##  # #   #",
    "#   # ##  # #    ",
    "####  # # # # ###",
    "#     #  ## #   #",
    "#     #  ## #   #",
    "#     #   #  ### ",
];

const WIDTH: usize = 41;
const HEIGHT: usize = 37;

/// The emblem at 16 bits.
fn rgba(x: usize, y: usize) -> [usize; 4] {
    let ramp = x * 65535 / (WIDTH - 1);
    match y {
        0..4 => [ramp, 0, 0, 65535],
        4..8 => [0, ramp, 0, 65535],
        8..12 => [0, 0, ramp, 65535],
        30.. => [65535, 40000, 3000, ramp],
        _ if is_ink(x, y) => [65535; 4],
        _ => [2000, 5000, 20000, 65535],
    }
}

/// The letters are drawn at twice their size, from (3, 14).
fn is_ink(x: usize, y: usize) -> bool {
    if x < 3 || y < 14 {
        return false;
    }
    let row = LETTERS.get((y - 14) / 2).unwrap_or(&"");
    row.as_bytes().get((x - 3) / 2) == Some(&b'#')
}

impl Picture {
    /// Red, green and blue ramps, over the word PNG in white on dark, over a band that fades in from the left.
    pub fn emblem(format: Format) -> Self {
        let mut picture = Self::from_fn(format, WIDTH, HEIGHT, |x, y, channel| {
            let [red, green, blue, alpha] = rgba(x, y);
            let sample = match format.channels() {
                1 | 2 => [red.max(green).max(blue), alpha][channel],
                _ => [red, green, blue, alpha][channel],
            };
            sample >> (16 - format.depth)
        });
        // From navy to yellow, so that an index taken for a grey level shows.
        let level = |index: usize| (index * 255 / usize::from(format.max())) as u8;
        for (index, entry) in picture.palette.iter_mut().enumerate() {
            *entry = [level(index), 30 + level(index) / 4 * 3, 120 - level(index) / 3];
        }
        picture
    }
}
