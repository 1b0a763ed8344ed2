//! Undefined methods in IHDR over data that a careless guess at their meaning would fit.

use crate::{
    forge::{Format, Plan},
    suite::Suite,
};
use pngcert_codec::Rule;

pub fn add(suite: &mut Suite) {
    let interlaced = Plan::noise(Format::GREY8, 7, 5).interlaced(true).file();
    let mut group = suite.group(
        Rule::IhdrInterlaceMethod,
        "The data is in Adam7's order, so it decodes if any method but 0, or any odd one, is taken for 1.",
    );
    group.twin(&interlaced);
    for method in [2, 3, 255] {
        group.broken(format_args!("{method}-over-adam7"), interlaced.patched(b"IHDR", 12, &[method]));
    }
}
