use crate::{
    forge::{Format, Plan},
    suite::Suite,
};
use pngcert_codec::Rule;

pub fn add(suite: &mut Suite) {
    let mut formats = Format::ALL.into_iter().cycle();
    let mut add = |rule, reason, sizes: &mut dyn Iterator<Item = (usize, usize)>| {
        let mut group = suite.group(rule, reason);
        for ((width, height), format) in sizes.zip(&mut formats) {
            group.valid(
                format_args!("{width}x{height}-{format}"),
                Plan::noise(format, width, height).filters(&[2, 4, 3, 1]).interlaced(true).file(),
            );
        }
    };
    let square = |sides: std::ops::RangeInclusive<usize>| {
        sides.clone().flat_map(move |width| sides.clone().map(move |height| (width, height)))
    };
    add(
        Rule::InterlaceEmptyPass,
        "Every size up to 5x5: each set of passes that can be empty, in width, in height or in both.",
        &mut square(1..=5),
    );
    add(
        Rule::InterlaceAdam7,
        "Every remainder of width and height by 8, with filters that look up into what must not be the last pass.",
        &mut square(9..=16),
    );
}
