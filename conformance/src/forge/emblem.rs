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

impl Picture {
    /// Red, green and blue ramps, over the word PNG in white on dark, over a band that fades in from the left.
    pub fn emblem(format: Format) -> Self {
        let (width, height) = (41, 37);
        let rgba = |x: usize, y: usize| {
            let ramp = x * 65535 / (width - 1);
            let ink = LETTERS.get(y.wrapping_sub(14) / 2).and_then(|row| row.as_bytes().get(x.wrapping_sub(3) / 2));
            match y {
                0..12 => [0, 1, 2, 3].map(|channel| if channel == y / 4 { ramp } else { 65535 * (channel / 3) }),
                30.. => [65535, 40000, 3000, ramp],
                _ if ink == Some(&b'#') => [65535; 4],
                _ => [2000, 5000, 20000, 65535],
            }
        };
        let mut picture = Self::from_fn(format, width, height, |x, y, channel| {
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
