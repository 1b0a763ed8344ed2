//! tRNS.

use super::patterns::{AFTER_PALETTE, length, placed};
use crate::decoder::cases::{Suite, base_of, file, in_passes, small};
use pngcert_codec::Rule;
use pngcert_forge::{Chunk, File, Format, Picture, Plan, chunks::*};

fn takes_key(format: Format) -> bool {
    !format.has_alpha() && !format.is_indexed()
}

fn keyed(format: Format) -> Picture {
    small(format).transparent()
}

pub fn add(suite: &mut Suite) {
    let indexed = file(keyed(Format::INDEX8));
    placed(suite, [Rule::TrnsOnce, Rule::TrnsOrder], &indexed, b"tRNS", AFTER_PALETTE);
    let rgb = file(keyed(Format::RGB8));
    let mut group = suite.group(Rule::TrnsOrder, "tRNS follows even a palette that is only a suggestion.");
    group
        .valid("after-suggested", rgb.before(b"tRNS", plte(3)))
        .broken("before-suggested", rgb.after(b"tRNS", plte(3)));

    let mut group =
        suite.group(Rule::TrnsForbidden, "A transparent colour, which no pixel has, beside an alpha channel.");
    for (format, key) in [(Format::GREYA16, &[0, 1][..]), (Format::RGBA8, &[0, 1, 0, 2, 0, 3])] {
        group
            .valid(format_args!("{format}-absent"), base_of(format))
            .broken(format_args!("{format}-present"), base_of(format).with(Chunk::new(b"tRNS", key)));
    }
    length(suite, Rule::TrnsLength, "grey8-", &file(keyed(Format::GREY8)), b"tRNS");
    length(suite, Rule::TrnsLength, "rgb8-", &rgb, b"tRNS");
    let mut group = suite.group(Rule::TrnsLength, "An alpha value for each palette entry, and one more.");
    for (entries, file) in [(5, indexed.clone()), (256, file(Picture::noise(Format::INDEX8, 7, 5, 0).transparent()))] {
        group
            .valid(format_args!("index8-{entries}"), file.clone())
            .broken(format_args!("index8-{}", entries + 1), file.resized(b"tRNS", entries + 1));
    }
    let with_alphas = |alphas: &[u16]| file(small(Format::INDEX8).with_transparency(alphas));
    suite.group(Rule::TrnsEmpty, "One alpha value, and none.").valid(1, with_alphas(&[0])).broken(0, with_alphas(&[]));

    let mut group = suite.group(
        Rule::TrnsHighBits,
        "The lowest or all of the bits above the depth are set. Masked, the value matches a third of the pixels.",
    );
    for format in Format::those(|format| takes_key(format) && format.depth < 16) {
        let clear = file(keyed(format));
        let with = |bits: u16| {
            clear.edit(b"tRNS", |chunk| {
                for (byte, bits) in chunk.data.iter_mut().rev().zip(bits.to_le_bytes()) {
                    *byte |= bits;
                }
            })
        };
        group.valid(format_args!("{format}-clear"), clear.clone());
        group
            .broken(format_args!("{format}-lowest"), with(1 << format.depth))
            .broken(format_args!("{format}-all"), with(!format.max()));
    }
    keys(suite);
    alphas(suite);
    added_alpha(suite);
}

fn keys(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::TrnsExactMatch,
        "Pixels that equal the key, beside pixels that miss it by each single bit of each channel.",
    );
    for format in Format::those(takes_key) {
        let depth = usize::from(format.depth);
        let max = format.max();
        for (name, key, interlaced) in [
            ("black", [0; 3], false),
            ("white", [max; 3], false),
            ("other", [0x5aa6, 0x3c19, 0xe274].map(|sample| sample & max), true),
        ] {
            let sample = |x: usize, y: usize, channel: usize| {
                // Each odd column flips another bit, of the channel that the row stands for.
                let flip = if x % 2 == 1 && y == channel { 1 << (x / 2) } else { 0 };
                usize::from(key[channel]) ^ flip
            };
            let picture =
                Picture::from_fn(format, 2 * depth + 1, 3, sample).with_transparency(&key[..format.channels()]);
            group.under(format_args!("trns/{format}")).valid_plan(name, Plan::from(picture).interlaced(interlaced));
        }
    }
    let mut group = suite.group(Rule::TrnsExactMatch, "Pixels that a careless comparison takes for the key.");
    let row = |format: Format, pixels: &[&[u16]]| {
        file(
            Picture::from_fn(format, pixels.len(), 1, |x, _, channel| pixels[x][channel].into())
                .with_transparency(pixels[0]),
        )
    };
    group
        .under("trns/grey16")
        .valid("low-byte-differs", row(Format::GREY16, &[&[0x8001], &[0x8000], &[0x8002], &[0x80ff]]));
    group.valid("bytes-swapped", row(Format::GREY16, &[&[0x1234], &[0x3412], &[0x0034], &[0x1212]]));
    group
        .under("trns/rgb16")
        .valid("low-byte-differs", row(Format::RGB16, &[&[1, 2, 3], &[0, 2, 3], &[1, 0, 3], &[1, 2, 0]]));
    group
        .under("trns/rgb8")
        .valid("channels-swapped", row(Format::RGB8, &[&[10, 20, 30], &[10, 30, 20], &[30, 20, 10], &[10, 10, 10]]));
    group.under("trns/grey4").valid("scaled", row(Format::GREY4, &[&[1], &[0], &[15], &[2]]));
    group.under("trns/rgb8").valid("no-match", file(small(Format::RGB8).with_transparency(&[1, 2, 3])));
}

fn alphas(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::TrnsPaletteAlpha,
        "Every palette entry is shown, with alpha values for one of them, all but one, or all.",
    );
    for format in Format::those(Format::is_indexed) {
        let entries = 1 << format.depth;
        let alphas: Vec<_> = (0..entries as u16).map(|index| (index * 101 + 128) % 256).collect();
        for (name, count, interlaced) in
            [("first", 1, false), ("all-but-last", entries - 1, true), ("all", entries, false)]
        {
            let picture = Picture::from_fn(format, 17, 16, |x, y, _| x + 17 * y).with_transparency(&alphas[..count]);
            group.valid_plan(format_args!("{format}-{name}"), Plan::from(picture).interlaced(interlaced));
        }
    }
    for (name, alphas) in [
        ("opaque", [255; 5]),
        ("clear", [0; 5]),
        ("one-clear", [255, 255, 0, 255, 255]),
        ("two-clear", [255, 0, 255, 0, 255]),
    ] {
        group.valid(format_args!("index8-{name}"), file(small(Format::INDEX8).with_transparency(&alphas)));
    }
}

fn added_alpha(suite: &mut Suite) {
    let keyed = |format, width, height| Picture::noise(format, width, height, 0).transparent();
    let mut add = |format: Format, reason, name: &str, file| {
        match format.is_indexed() {
            true => suite.group(Rule::TrnsPaletteAlpha, reason).valid(format_args!("{format}-{name}"), file),
            false => suite.group(Rule::TrnsExactMatch, reason).under(format_args!("trns/{format}")).valid(name, file),
        };
    };
    for format in [Format::INDEX8, Format::GREY8, Format::GREY16, Format::RGB8, Format::RGB16] {
        let reason = "Rows of several vectors and tails of many lengths, for a decoder that adds alpha in place.";
        let file = in_passes(keyed(format, 139, 5)).file();
        add(format, reason, "139-wide-interlaced", file);
    }
    for format in Format::those(|format| !format.has_alpha()) {
        let reason = "Every filter beside tRNS, for a decoder whose rows change their layout when it adds alpha.";
        let width = match format.depth {
            1 => 30,
            2 => 22,
            4 => 14,
            8 => 28,
            _ => 12,
        };
        let file = Plan::from(keyed(format, width, 6)).filters(&[3, 3, 4, 2, 1, 0]).file();
        add(format, reason, "filtered", file);
    }

    let grey = Plan::from(keyed(Format::GREY4, 10, 5)).file();
    let rgb = in_passes(keyed(Format::RGB16, 10, 5)).file();
    let other = |file: &File, samples: usize| {
        let key = file.chunk(b"tRNS").data;
        let values: Vec<_> = (0..samples).map(|index| u16::from(key[2 * index + 1] ^ 1)).collect();
        file.with(bkgd(file.format, &values))
    };
    suite
        .group(
            Rule::TrnsExactMatch,
            "A key beside other chunks that a decoder may scale with it, or keep in its place.",
        )
        .under("trns/grey4")
        .valid("beside-bkgd", other(&grey, 1).with(gama(45455)).with(sbit(&[4])))
        .under("trns/rgb16")
        .valid("beside-plte-and-bkgd", other(&rgb.before(b"tRNS", plte(3)), 3).with(sbit(&[16; 3])));
}
