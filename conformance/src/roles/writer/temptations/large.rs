//! Near misses past the pixels that a survey may stop at.

use super::{Temptation, temptations};
use crate::forge::Picture;

/// More pixels than 16 bits count.
const WIDTH: usize = 257;
const HEIGHT: usize = 256;

/// For each reduction that has near misses, a large picture that only its last pixel keeps from it.
pub fn large_near_misses() -> Vec<Temptation> {
    let mut found: Vec<Temptation> = Vec::new();
    for temptation in temptations() {
        if found.iter().all(|other| other.reduction != temptation.reduction) {
            found.extend(enlarged(temptation));
        }
    }
    found
}

/// `None` unless it is a near miss in its last pixel alone.
fn enlarged(temptation: Temptation) -> Option<Temptation> {
    let invitation = temptation.missed.as_ref()?;
    let channels = invitation.format.channels();
    let (start, last_pixel) = temptation.picture.samples.split_at(invitation.samples.len() - channels);
    if !invitation.samples.starts_with(start) {
        return None;
    }
    let with_end = |end: &[u16]| {
        let repeated = invitation.samples.iter().cycle().take((WIDTH * HEIGHT - 1) * channels);
        Picture { width: WIDTH, height: HEIGHT, samples: repeated.chain(end).copied().collect(), ..invitation.clone() }
    };
    Some(Temptation {
        name: format!("{}-large", temptation.name),
        reason: format!("{} It has more than 65,536 pixels.", temptation.reason),
        picture: with_end(last_pixel),
        missed: Some(with_end(&invitation.samples[start.len()..])),
        ..temptation
    })
}
