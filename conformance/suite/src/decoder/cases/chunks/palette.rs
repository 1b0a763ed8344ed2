//! PLTE.

use super::patterns::once;
use crate::decoder::cases::{Duty, Suite, base, base_of, file, indexed, laced};
use pngcert_codec::Rule;
use pngcert_forge::{Format, Picture, Plan, chunks::*};

pub fn add(suite: &mut Suite) {
    let mut group = suite.group(Rule::PlteRequired, "An indexed image with and without its palette.");
    for format in [Format::INDEX1, Format::INDEX8] {
        group
            .valid(format_args!("{format}-present"), base_of(format))
            .broken(format_args!("{format}-absent"), base_of(format).without(b"PLTE"));
    }
    let mut group = suite.group(Rule::PlteForbidden, "A palette in both kinds of greyscale image.");
    for format in [Format::GREY8, Format::GREYA8] {
        group
            .valid(format_args!("{format}-absent"), base_of(format))
            .broken(format_args!("{format}-present"), base_of(format).with(plte(256)));
    }
    once(suite, Rule::PlteOnce, &indexed(), b"PLTE");
    let mut group = suite.group(Rule::PlteOrder, "A needed and a suggested palette on each side of IDAT.");
    for (name, file) in [("needed", indexed()), ("suggested", base().with(plte(4)))] {
        group
            .valid(format_args!("{name}-before"), file.clone())
            .broken(format_args!("{name}-after"), file.changed(|file| file.chunks.swap(1, 2)));
    }

    let full = Plan::noise(Format::INDEX8, 7, 5).file();
    let single = file(Picture::noise(Format::INDEX8, 7, 5, 0).with_entries(1));
    let mut group = suite.group(
        Rule::PlteLength,
        "The shortest and longest palettes, lengths past them, and lengths that are not whole entries.",
    );
    group.valid(3, single.clone());
    group.broken_each(&[0, 2, 4], |length| single.resized(b"PLTE", length));
    group
        .valid(768, full.clone())
        .broken(767, full.resized(b"PLTE", 767))
        .broken(771, full.resized(b"PLTE", 771))
        .owes(Duty::Nothing);
    group.twin(&base().with(plte(1)));
    for length in [0, 4, 771] {
        group.broken(format_args!("suggested-{length}"), base().with(plte(1).resized(length))).owes(Duty::Nothing);
    }

    let mut group = suite.group(Rule::PlteEntriesForDepth, "As many entries as the depth can address, and one more.");
    for format in [Format::INDEX1, Format::INDEX2, Format::INDEX4] {
        let full = Plan::noise(format, 7, 5).file();
        let entries = 1 << format.depth;
        group.valid(format_args!("{format}-{entries}"), full.clone());
        group.broken(format_args!("{format}-{}", entries + 1), full.resized(b"PLTE", 3 * entries + 3));
    }
    pixels(suite);
}

fn pixels(suite: &mut Suite) {
    let mut group = suite.group(Rule::PlteIndexRange, "One pixel has the last index that the palette has, or the next. Filters hide its value from a check that doesn't unfilter.");
    for (format, interlaced) in Format::those(Format::is_indexed).flat_map(|format| [(format, false), (format, true)]) {
        let entries = format.max();
        let with = |index: u16| {
            let picture = Picture::noise(format, 11, 6, 0).with_entries(entries.into()).with_pixel(10, 5, &[index]);
            Plan::from(picture).filters(&[1, 4]).interlaced(interlaced).file()
        };
        let name = format!("{format}{}", laced(interlaced));
        group.valid(format_args!("{name}-last"), with(entries - 1)).broken(format_args!("{name}-past"), with(entries));
    }
    let mut group = suite.group(Rule::PlteIndexRange, "Most indices are past a short palette. They are opaque black whatever tRNS says and whatever an earlier file left in memory.");
    let mut picture = Picture::from_fn(Format::INDEX8, 16, 16, |x, y, _| x + 16 * y);
    for (name, alphas) in [("every-index", None), ("every-index-with-trns", Some(vec![0, 128]))] {
        picture.transparency = alphas;
        let mut short = picture.clone();
        short.palette.truncate(2);
        group.twin(&file(picture.clone())).broken(name, file(short));
    }

    let mut group = suite.group(
        Rule::PlteLookup,
        "Palettes that tempt a shortcut: all grey but in another order, with repeated entries, or mostly unused.",
    );
    for format in Format::those(Format::is_indexed) {
        let noise = Picture::noise(format, 13, 7, 1);
        let recoloured = |colour: fn(usize, usize) -> [u8; 3]| {
            let entries = noise.palette.len();
            file(Picture { palette: (0..entries).map(|index| colour(index, entries)).collect(), ..noise.clone() })
        };
        group.valid(
            format_args!("{format}-falling-greys"),
            recoloured(|index, entries| [(255 - index * 255 / (entries - 1)) as u8; 3]),
        );
        group.valid(
            format_args!("{format}-repeats"),
            recoloured(|index, _| [[200, 10, 60], [200, 10, 60], [5, 90, 250]][index % 3]),
        );
    }
    group.valid("index8-only-last-used", file(Picture::from_fn(Format::INDEX8, 7, 5, |_, _, _| 255)));

    let mut group =
        suite.group(Rule::PlteSuggested, "The smallest and the largest suggested palette in each truecolour format.");
    for format in Format::those(|format| format.channels() >= 3) {
        for entries in [1, 256] {
            group.valid(format_args!("{format}-{entries}"), base_of(format).with(plte(entries)));
        }
    }
}
