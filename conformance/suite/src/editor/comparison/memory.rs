//! Keeps a comparison within the limit on decoded bytes. The codec holds each file's samples to that limit, but knows
//! nothing of the copies that comparing them takes.

use super::{Pair, ParsedFile};

/// A pixel as RGBA with 16-bit samples.
const WIDE_PIXEL_BYTES: u64 = 8;
/// To play an animation takes seven images at once: the canvas, what disposal restores (twice, while its buffer grows),
/// the frame as RGBA and again at 16 bits, the canvas as it is shown, and the one after it.
const IMAGES_TO_PLAY: u64 = 7;
/// Each pixel's verdict is kept for the picture of the difference.
const VERDICT_BYTES: u64 = 1;

/// Why the images can't be compared as RGBA, one at a time.
pub fn obstacle_to_expanding(pair: &Pair) -> Option<String> {
    obstacle(pair, "to compare the pixels", |side| {
        if side.sample_depth() == 16 { WIDE_PIXEL_BYTES } else { WIDE_PIXEL_BYTES / 2 }
    })
}

/// Why the animations can't be played side by side.
pub fn obstacle_to_playing(pair: &Pair) -> Option<String> {
    obstacle(pair, "to play the frames", |_| IMAGES_TO_PLAY * WIDE_PIXEL_BYTES)
}

fn obstacle(pair: &Pair, purpose: &str, bytes_a_pixel: impl Fn(&ParsedFile) -> u64) -> Option<String> {
    let need = |side: &ParsedFile| {
        let frames = side.frames.iter().map(|(_, samples)| samples);
        let held: usize = side.samples.iter().chain(frames).map(|samples| samples.rows().len()).sum();
        side.pixel_count().saturating_mul(bytes_a_pixel(side) + VERDICT_BYTES).saturating_add(held as u64)
    };
    let most = need(pair.before).max(need(pair.after));
    (most > pair.most_bytes)
        .then(|| format!("{purpose} takes {} MiB a file; raise --max-decoded", most.div_ceil(1 << 20)))
}
