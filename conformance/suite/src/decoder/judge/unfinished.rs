//! Tells from a viewer's pictures that its decoder gave up.
//!
//! #13Decoders.Errors lets a viewer keep showing what it had when it failed. Its error may then go to a console that no
//! page can read, so its silence is no ground for an accusation.

use crate::{
    decoder::{Answer, suite::Case},
    equivalence::Range,
};
use pngcert_codec::Image;
use pngcert_core::verdict::{Judgement, Symptom};

pub fn excuse(case: &Case, answer: &Answer, judgement: Judgement) -> Judgement {
    let rests_on_silence = matches!(judgement.symptom, Symptom::Accepted | Symptom::PlayedOn);
    if answer.is_presented && rests_on_silence && (image_ends_early(case, answer) || last_frame_is_empty(case, answer))
    {
        return Judgement::skip("it leaves the picture unfinished, and a page can't see whether it logs an error");
    }
    judgement
}

fn is_clear([.., alpha]: [u16; 4]) -> bool {
    alpha == 0
}

/// A picture starts out clear or, in Firefox if it has no alpha, white.
fn has_blank_last_row(image: &Image) -> bool {
    let white = [Range::of_depth(image.depth()).0; 4];
    let before = image.width() as usize * (image.height() as usize).saturating_sub(1);
    let row = || image.pixels().skip(before);
    row().all(is_clear) || row().all(|pixel| pixel == white)
}

fn image_ends_early(case: &Case, answer: &Answer) -> bool {
    answer.image.as_ref().is_some_and(has_blank_last_row) && !has_blank_last_row(&case.expectation.image)
}

/// The frame that holds the fault was begun, nothing was drawn in it, and none follows.
fn last_frame_is_empty(case: &Case, answer: &Answer) -> bool {
    let [.., before, last] = &answer.frames[..] else { return false };
    let draws_nothing = last.image.pixels().zip(before.image.pixels()).all(|(now, was)| now == was || is_clear(now));
    answer.frames.len() == case.expectation.frames.len() + 1 && draws_nothing
}
