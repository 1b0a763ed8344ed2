//! Broken animations in which one fault could be taken for another.

use super::{at, noise, start, three_frames};
use crate::suite::{Duty, Suite};
use pngcert_codec::Rule::*;

pub fn add(suite: &mut Suite) {
    let file = three_frames();
    suite
        .group(IendRequired, "The file stops between two frames, so acTL's count is not to blame.")
        .twin(&file)
        .broken("between-frames", file.changed(|file| file.chunks.truncate(7)).good_for(2))
        .owes(Duty::Nothing);

    let two = start().frame(noise(4, 3, 1), at(2, 2)).file(0);
    suite
        .group(FctlOrder, "A smaller frame's fcTL comes before IDAT too. Only the first describes the static image.")
        .twin(&two)
        .broken("smaller-before-idat", two.changed(|file| file.chunks.swap(3, 4)).good_for(1));
}
