use crate::decoder::cases::{Suite, every_succession, laced};
use pngcert_codec::Rule;
use pngcert_forge::{Format, Picture, Plan};

const FILTERS: [Rule; 5] = [Rule::FilterNone, Rule::FilterSub, Rule::FilterUp, Rule::FilterAverage, Rule::FilterPaeth];

/// The sample at `x` and `y` in a tiling by a square of four bytes, given row by row. At 16 bits both bytes are alike.
fn square(bytes: [usize; 4], x: usize, y: usize) -> usize {
    bytes[2 * (y % 2) + x % 2] * 257
}

/// Two rows in which the last pixel of every pair has the given left, upper and upper-left neighbours in all its bytes.
fn neighbours(format: Format, triples: &[[usize; 3]]) -> Picture {
    Picture::from_fn(format, 2 * triples.len(), 2, |x, y, channel| {
        let [a, b, c] = triples[(x / 2 + channel) % triples.len()];
        // The last of the four is any byte that depends on the others.
        square([c, b, a, (a * 5 + b * 3 + c + 101) % 256], x, y)
    })
}

fn triples(values: &[usize]) -> Vec<[usize; 3]> {
    values.iter().flat_map(|&a| values.iter().flat_map(move |&b| values.iter().map(move |&c| [a, b, c]))).collect()
}

pub fn add(suite: &mut Suite) {
    for (kind, rule) in (0..).zip(FILTERS) {
        let mut group = suite.group(
            rule,
            "Noise in each format, with this filter on every row: on the first too, where the row above is zeros.",
        );
        for format in Format::ALL {
            let width = if format.depth < 8 { 29 } else { 11 };
            group.plain_and_interlaced(format, Plan::noise(format, width, 9).filters(&[kind]));
        }
    }
    let extremes = triples(&[0, 1, 127, 128, 254, 255]);
    for (kind, rule) in [(3, Rule::FilterAverage), (4, Rule::FilterPaeth)] {
        let mut group = suite.group(rule, "Every choice of neighbours from the ends and the middle of a byte, where narrow or signed arithmetic goes wrong.");
        for format in Format::STRIDES {
            group.valid(
                format_args!("{format}-extremes"),
                Plan::from(neighbours(format, &extremes)).filters(&[0, kind]).file(),
            );
        }
    }
    ties(suite);
    let mut group = suite.group(
        Rule::FilterPerRow,
        "Each filter follows each filter, so none may rely on what the last one left behind.",
    );
    let filters = every_succession(5, 2);
    group.valid_each(&Format::ALL, |format| {
        Plan::noise(format, if format.depth < 8 { 19 } else { 5 }, filters.len()).filters(&filters).file()
    });

    let mut group = suite.group(
        Rule::FilterType,
        "The filter types on both sides of the last one, in the first, a middle and the last scanline.",
    );
    for (interlaced, rows) in [(false, 5), (true, 11)] {
        for (place, row) in [("first", 0), ("middle", 2), ("last", rows - 1)] {
            let with = |kind: u8| {
                let filters: Vec<_> = (0..rows).map(|other| if other == row { kind } else { 1 }).collect();
                Plan::noise(Format::RGB8, 7, 5).filters(&filters).interlaced(interlaced).file()
            };
            let name = format!("{place}{}", laced(interlaced));
            group.valid(format_args!("4-{name}"), with(4)).broken(format_args!("5-{name}"), with(5));
        }
    }
    let with = |kind: u8| {
        Plan::from(Picture::noise(Format::INDEX8, 7, 5, 0).with_entries(5)).filters(&[0, 0, kind, 2, 2]).file()
    };
    group.twin(&with(0));
    group.broken_each(&[8, 64, 128, 255], with);
}

/// Left, upper and upper-left bytes that are far apart, and at or beside one of Paeth's ties.
fn distant_ties() -> Vec<[usize; 3]> {
    let mut triples = Vec::new();
    for step in (-255..=255).step_by(5) {
        for miss in -1..=1 {
            for (left, above) in [(step, -2 * step), (-2 * step, step), (step, -step), (step, step)] {
                let offsets: [i32; 3] = [left + miss, above, 0];
                let lowest = offsets.into_iter().fold(0, i32::min);
                triples.push(offsets.map(|offset| (offset - lowest) as usize));
            }
        }
    }
    triples.retain(|triple| triple.iter().all(|&byte| byte < 256));
    triples
}

fn ties(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::FilterPaethTies,
        "Neighbours so close together that every kind of tie, and every near miss of one, occurs.",
    );
    group.valid_each(&Format::STRIDES, |format| {
        Plan::from(neighbours(format, &triples(&[125, 126, 127, 128, 129]))).filters(&[0, 4]).file()
    });
    let mut group = suite.group(
        Rule::FilterPaethTies,
        "Ties and near misses between distant neighbours, where a formula by thresholds or saturated bytes can slip.",
    );
    for format in Format::STRIDES {
        let plan = Plan::from(neighbours(format, &distant_ties())).filters(&[0, 4]);
        group.valid(format_args!("{format}-distant"), plan.file());
    }

    const TIES: [[usize; 3]; 4] = [[110, 95, 100], [90, 105, 100], [95, 110, 100], [105, 90, 100]];
    let mut group = suite.group(
        Rule::FilterPaethTies,
        "Ties in the last pixel of a row, for which a vector loop over three or six bytes has a predictor of its own.",
    );
    for format in [Format::RGB8, Format::RGB16] {
        let picture = Picture::from_fn(format, 2, 8, |x, y, channel| {
            let [left, above, upper_left] = TIES[(y / 2 + channel) % 4];
            square([upper_left, above, left, 7 + y], x, y)
        });
        group.valid(format_args!("{format}-last-pixel"), Plan::from(picture).filters(&[0, 4]).file());
    }
}
