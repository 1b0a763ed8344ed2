//! IDAT: how the stream is cut, and how much it holds.

use super::patterns::required;
use crate::decoder::cases::{Suite, base, laced, small};
use pngcert_codec::Rule;
use pngcert_forge::{
    Chunk, Format, Plan,
    chunks::*,
    deflate::{Block, Deflate, Packing, header, zlib},
};
use std::iter::repeat_n;

pub fn add(suite: &mut Suite) {
    required(suite, Rule::IdatRequired, "A file with and without image data.", base(), b"IDAT");
    let mut group = suite
        .group(Rule::IdatConsecutive, "A chunk after two IDAT chunks, or between them, even if one of them is empty.");
    let note = text(b"Title", b"Between");
    let whole = base().chunk(b"IDAT").data.len();
    for (name, size) in [("middle", 20), ("first-empty", 0), ("last-empty", whole)] {
        let split = base().split([size]);
        group
            .valid(format_args!("{name}-after"), split.inserted(3, note.clone()))
            .broken(format_args!("{name}-between"), split.inserted(2, note.clone()));
    }
    splits(suite);
    amounts(suite);
}

fn splits(suite: &mut Suite) {
    let blocks = Packing::of([(Block::Stored, 3), (Block::DYNAMIC, 6), (Block::Fixed, 99)]);
    let tiny = Plan::noise(Format::RGB8, 2, 2).filters(&[1, 4]).packing(blocks).file();
    let length = tiny.chunk(b"IDAT").data.len();
    let mut group = suite.group(
        Rule::IdatSplit,
        "A stream with all three kinds of block, cut in two at every byte from its start to its end.",
    );
    for size in 0..=length {
        group.valid(format_args!("at-{size:02}"), tiny.split([size]));
    }

    let mut group = suite.group(
        Rule::IdatSplit,
        "Many chunks, of one byte, of none, and of sizes that have nothing to do with rows or blocks.",
    );
    for (name, block) in Block::KINDS {
        let plan = Plan::from(pngcert_forge::Picture::pattern(Format::RGBA8, 23, 11))
            .filters(&[4, 0])
            .interlaced(name == "fixed");
        group.valid(
            format_args!("bytes-{name}"),
            plan.packing(Packing::of([(block, 300)])).file().split(repeat_n(1, 900)),
        );
    }
    group.valid("empty-between-all", tiny.split([0, 1].into_iter().cycle().take(2 * length + 1)));
    group
        .valid("100-empty-first", tiny.split([0; 100]))
        .valid("100-empty-last", tiny.split([length].into_iter().chain([0; 99])));
    let stored =
        |side| Plan::noise(Format::RGBA8, side, side).packing(Packing::of([(Block::Stored, usize::MAX)])).file();
    group.valid("growing", stored(65).split((0..15).map(|power| 1 << power))).valid("one-over-64-kib", stored(131));
    group.valid("tiny-then-large", stored(49).split([2]));

    let mut group =
        suite.group(Rule::IdatSplit, "An IDAT far larger than the image that it holds, as empty blocks make it.");
    let plan = Plan::noise(Format::GREY8, 4, 4);
    let padded = Packing::of(repeat_n((Block::Stored, 0), 8000).chain([(Block::Fixed, usize::MAX)]));
    group.valid("larger-than-image", plan.clone().packing(padded).file());
    let mut tail = Deflate::default();
    tail.stored(&plan.data(), false);
    for _ in 0..1400 {
        tail.fixed(&[], false).stored(&[], false).fixed(&[], false);
    }
    let stream = zlib(header(8, 7, 0), &tail.fixed(&[], true).finish(), &plan.data());
    group.valid("long-after-last-pixel", plan.file_around(stream));
}

fn amounts(suite: &mut Suite) {
    for (rule, interlaced) in [(Rule::IdatTooLittle, false), (Rule::IdatTooMuch, true)] {
        let file = Plan::noise(Format::RGB8, 7, 5).interlaced(interlaced).file();
        suite.group(rule, "The stream holds every scanline, and nothing else.").valid("exact", file);
    }
    for (format, interlaced) in
        [(Format::RGB8, false), (Format::RGB8, true), (Format::INDEX1, false), (Format::GREY16, true)]
    {
        let plan = Plan::noise(format, 7, 5).interlaced(interlaced);
        let data = plan.data();
        let name = format!("{format}{}", laced(interlaced));
        let row = 1 + (7 * format.channels() * usize::from(format.depth)).div_ceil(8);
        let holding =
            |length: usize| plan.file_around(plan.compress(&Chunk::new(b"IDAT", &data[..]).resized(length).data));
        let mut group =
            suite.group(Rule::IdatTooLittle, "A sound stream that holds a byte too few, a row too few, or nothing.");
        group.twin(&plan.file());
        for (short, length) in [("byte", data.len() - 1), ("row", data.len() - row), ("all", 0)] {
            group.broken(format_args!("{name}-{short}"), holding(length));
        }
        let mut group = suite.group(Rule::IdatTooMuch, "A sound stream that holds a byte, a row or 100 KB too many.");
        group.twin(&plan.file());
        for (long, extra) in [("byte", 1), ("row", row), ("100-kb", 100_000)] {
            group.broken(format_args!("{name}-{long}"), holding(data.len() + extra));
        }
    }
    let plan = Plan::from(small(Format::RGB8)).packing(Packing::of([(Block::Stored, usize::MAX)]));
    suite
        .group(Rule::IdatTooMuch, "The surplus is in a stored block, which an inflater copies whole.")
        .twin(&plan.file())
        .broken("stored", plan.file_around(plan.compress(&[plan.data(), vec![0; 2000]].concat())));

    let grey = Plan::noise(Format::GREY1, 8, 1).file();
    let mut group = suite.group(Rule::IdatTooLittle, "The header announces the largest legal image over two bytes of data. Sizes overflow, and the memory doesn't exist.");
    group.twin(&grey).broken("largest-image", grey.patched(b"IHDR", 0, &be32(&[(1 << 31) - 1; 2])));

    let trailed = |bytes: &[u8]| base().edit(b"IDAT", |chunk| chunk.data.extend(bytes));
    let mut group = suite.group(
        Rule::IdatTrailingBytes,
        "Bytes after the Adler-32, as an encoder leaves when it stores a whole buffer.",
    );
    group
        .valid("none", base())
        .broken("one-zero", trailed(&[0]))
        .broken("40000-zeros", trailed(&[0; 40000]))
        .broken("ones", trailed(&[0xff; 9]));
    group.broken("second-stream", trailed(&base().chunk(b"IDAT").data));
    group.broken("own-chunk", base().after(b"IDAT", Chunk::new(b"IDAT", [0; 4])));
}
