//! Near misses past the pixels that a survey may stop at.

use super::{Reducible, reducibles};
use pngcert_forge::Picture;

/// More pixels than 16 bits count.
const WIDTH: usize = 257;
const HEIGHT: usize = 256;

/// For each reduction that has near misses, a large picture that only its last pixel keeps from it.
pub fn large_near_misses() -> Vec<Reducible> {
    let mut found: Vec<Reducible> = Vec::new();
    for reducible in reducibles() {
        if found.iter().all(|other| other.reduction != reducible.reduction) {
            found.extend(enlarged(reducible));
        }
    }
    found
}

/// `None` unless it is a near miss in its last pixel alone.
fn enlarged(reducible: Reducible) -> Option<Reducible> {
    let original = reducible.missed.as_ref()?;
    let channels = original.format.channels();
    let (start, last_pixel) = reducible.picture.samples.split_at(original.samples.len() - channels);
    if !original.samples.starts_with(start) {
        return None;
    }
    let with_end = |end: &[u16]| {
        let repeated = original.samples.iter().cycle().take((WIDTH * HEIGHT - 1) * channels);
        Picture { width: WIDTH, height: HEIGHT, samples: repeated.chain(end).copied().collect(), ..original.clone() }
    };
    Some(Reducible {
        name: format!("{}-large", reducible.name),
        reason: format!("{} It has more than 65,536 pixels.", reducible.reason),
        picture: with_end(last_pixel),
        missed: Some(with_end(&original.samples[start.len()..])),
        ..reducible
    })
}
