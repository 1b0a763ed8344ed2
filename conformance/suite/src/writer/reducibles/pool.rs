//! Pictures that are drawn from a pool of pixels.

use pngcert_forge::{Format, Picture, Rng};
use std::collections::BTreeSet;

/// Large enough for a palette of 256 entries to pay for itself. Packed rows end in the middle of a byte.
pub const WIDTH: usize = 53;
pub const HEIGHT: usize = 47;
/// More colours than a palette holds, so that no other reduction comes first.
pub const MANY: usize = 700;

/// The samples of one pixel.
pub type Pixel = Vec<u16>;

pub fn channel_names(format: Format) -> &'static [&'static str] {
    match format.channels() {
        1 => &["grey"],
        2 => &["grey", "alpha"],
        3 => &["red", "green", "blue"],
        _ => &["red", "green", "blue", "alpha"],
    }
}

/// The alpha values of a full palette that is opaque, but for its last entry.
pub fn last_nearly_opaque() -> Vec<u16> {
    [vec![255; 255], vec![254]].concat()
}

/// Up to `count` different pixels. Each is noise that `shape` has made fit.
pub fn pool(format: Format, count: usize, shape: impl Fn(&mut [u16])) -> Vec<Pixel> {
    let rng = Rng::new(&[format.colour.into(), format.depth.into(), count as u64]);
    let mut seen = BTreeSet::new();
    // Some shapes allow fewer than `count` pixels. Sixteen tries for each make it all but sure that those all come up.
    let draws = (0..16 * count.max(MANY)).map(|_| {
        let mut pixel: Pixel = (0..format.channels()).map(|_| rng.word() as u16 & format.max()).collect();
        shape(&mut pixel);
        pixel
    });
    draws.filter(|pixel| seen.insert(pixel.clone())).take(count).collect()
}

/// The pool's pixels in no order. Its first is at both ends, and each is also somewhere between them, so a change at
/// an end takes no colour away.
pub fn scattered(format: Format, pool: &[Pixel]) -> Picture {
    let mut pixels: Vec<&Pixel> = pool.iter().cycle().take(WIDTH * HEIGHT - 2).collect();
    Rng::new(&[pool.len() as u64]).shuffle(&mut pixels);
    pixels.insert(0, &pool[0]);
    pixels.push(&pool[0]);
    Picture::from_fn(format, WIDTH, HEIGHT, |x, y, channel| pixels[y * WIDTH + x][channel].into())
}

/// The same pixels in other places. It invites whatever the picture invites, and so can follow it in an animation.
pub fn shuffled(picture: &Picture, seed: u64) -> Picture {
    let mut pixels: Vec<_> = picture.samples.chunks(picture.format.channels()).collect();
    Rng::new(&[seed]).shuffle(&mut pixels);
    Picture { samples: pixels.concat(), ..picture.clone() }
}
