//! Streams for which a decoder leaves its fast inflater: to hold distances to a small window, or to name a fault.

use super::script::Script;
use crate::{
    forge::{
        Format, Plan,
        deflate::{Block, Runs, Shape},
        faults::FAULTS,
    },
    suite::Suite,
};
use pngcert_codec::{Edition, Rule};

pub fn add(suite: &mut Suite) {
    let mut script = Script::new(suite);
    script.window = 1;
    script.noise(600).end(&Block::Fixed).noise(40).end(&Block::Stored).end(&Block::Stored);
    script.copy(20, 512).end(&Block::Dynamic(Shape::Full, Runs::UpTo(138)));
    for _ in 0..460 {
        let rest = script.copy(258, 512).room();
        script.copy(rest.max(3), 300);
    }
    suite
        .group(Rule::ZlibWindowDistance, "Every kind of block in a small window, then 140 KB copied from its far end.")
        .valid("140-kb-in-512", script.end(&Block::DYNAMIC).file());

    let is_raw = suite.edition == Edition::Draft6;
    let plan = Plan::noise(Format::GREY8, 100, 100).draft(is_raw);
    let fault = FAULTS.iter().find(|fault| fault.rule == Rule::DeflateBlockType).expect("the rule has a fault");
    let file = |is_broken| plan.file_around(fault.stream(&plan.data(), is_broken, is_raw)).split([4000]);
    suite
        .group(fault.rule, "The fault is in the second chunk of a long stream, after many rows have been delivered.")
        .twin(&file(false))
        .broken("idat-second-chunk", file(true));
}
