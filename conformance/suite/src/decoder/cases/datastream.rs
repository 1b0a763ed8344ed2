//! Chapter 5: signature, framing, CRC, names and order.

use super::{Duty, Suite, base, base_of, chunks::everything, indexed};
use pngcert_codec::{Edition, Rule};
use pngcert_forge::{Chunk, File, Format, Plan, Rng, chunks::*};

pub fn add(suite: &mut Suite) {
    signature(suite);
    framing(suite);
    checksums(suite);
    names(suite);
    positions(suite);
}

fn signature(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::SignatureBytes,
        "Each of the eight bytes counts, and so does each kind of damage that they are there to catch.",
    );
    group.under("signature").valid("intact", base());
    for byte in 0..8 {
        group.broken(format_args!("byte-{byte}"), base().changed(|file| file.signature[byte] ^= 0x20));
    }
    for (name, signature) in [
        ("seven-bit", &b"\x09PNG\r\n\x1a\n"[..]),
        ("crlf-to-lf", b"\x89PNG\n\x1a\n"),
        ("lf-to-crlf", b"\x89PNG\r\r\n\x1a\r\n"),
        ("mng", b"\x8aMNG\r\n\x1a\n"),
        ("byte-before", b"\n\x89PNG\r\n\x1a\n"),
        ("absent", b""),
    ] {
        group.broken(name, base().changed(|file| file.signature = signature.into()));
    }
    for length in [0, 1, 7] {
        group.broken(format_args!("cut-to-{length}"), base().changed(|file| file.cut = Some(length)));
    }
    let apple = Chunk::new(b"CgBI", [0x50, 0, 0x20, 6]);
    suite
        .group(Rule::CgbiNotPng, "Apple's variant announces itself with a chunk before IHDR.")
        .under("signature/cgbi")
        .valid("absent", base())
        .broken("first", base().inserted(0, apple));
}

fn framing(suite: &mut Suite) {
    let whole = indexed().with(text(b"Title", b"Framing"));
    let mut group = suite.group(Rule::ChunkComplete, "The file ends within each field of each kind of chunk.");
    group.valid("whole", whole.clone());
    for chunk in &whole.chunks {
        let name = String::from_utf8_lossy(&chunk.kind).to_lowercase();
        let length = chunk.data.len();
        for (field, bytes) in [("length", 1), ("type", 7), ("data", 8 + length / 2), ("crc", 8 + length + 3)] {
            group.broken(format_args!("{name}-{field}"), whole.cut_in(&chunk.kind, bytes));
        }
    }

    let claiming = |kind, length| whole.edit(kind, |chunk| chunk.length = Some(length));
    let mut group = suite.group(
        Rule::ChunkComplete,
        "A chunk claims the largest legal length in a tiny file. A decoder must not trust it with memory.",
    );
    group
        .twin(&whole)
        .broken("idat-claims-2-gib", claiming(b"IDAT", (1 << 31) - 1))
        .broken("text-claims-2-gib", claiming(b"tEXt", (1 << 31) - 1));
    let mut group = suite.group(
        Rule::ChunkLengthRange,
        "Lengths that need a third byte, and lengths that are negative as signed numbers.",
    );
    for length in [0, 255, 256, 65536] {
        group.valid(length, whole.with(Chunk::new(b"ruLe", vec![0x49; length])));
    }
    group.twin(&whole);
    for (name, kind) in [("idat", b"IDAT"), ("text", b"tEXt")] {
        // -12 would take a decoder that seeks back to the start of the same chunk.
        for length in [1 << 31, -12i32 as u32, u32::MAX] {
            group.broken(format_args!("{name}-{length:x}"), claiming(kind, length));
        }
    }
}

fn checksums(suite: &mut Suite) {
    let edition = suite.edition;
    let whole = indexed().with(text(b"Title", b"Framing"));
    let whole = whole.split([0, 9]).with(Chunk::new(b"ruLe", *b"private")).after(b"IDAT", time([2001, 2, 3, 4, 5, 6]));
    let mut group = suite
        .group(Rule::ChunkCrc, "One wrong bit in the CRC of each kind of chunk, critical or ancillary, empty or not.");
    group.valid("intact", whole.clone());
    let names = ["ihdr", "plte", "text", "unknown", "idat-empty", "idat-middle", "idat-last", "time", "iend"];
    for (index, name) in names.into_iter().enumerate() {
        group.broken(name, whole.changed(|file| file.chunks[index].crc_flips = 1 << (index * 31 / 8)));
        if matches!(name, "text" | "time") {
            group.should_drop(&whole.chunks[index].kind);
        }
    }
    let damaged = Chunk { crc_flips: 1, ..Chunk::new(b"ruLe", []) };
    suite
        .group(Rule::FilterType, "A damaged chunk before IDAT hides no fault in a stream that passes its checksum.")
        .twin(&base())
        .broken("5-after-damage", Plan::noise(Format::RGB8, 7, 5).filters(&[5]).file().with(damaged.clone()))
        .also(Rule::ChunkCrc);
    let cut_short = base().resized(b"IDAT", 40).after(b"IDAT", text(b"Title", b"Apart"));
    suite
        .group(Rule::DeflateComplete, "A damaged chunk that is not next to IDAT can't hold the rest of the stream.")
        .twin(&base())
        .broken("apart-from-damage", cut_short.before(b"IEND", damaged))
        .also(Rule::ChunkCrc);
    let mut group = suite.group(Rule::ChunkCrc, "One wrong bit makes an IDAT seem ancillary. Nothing else is amiss.");
    let in_three = base().split([20, 20]);
    group.twin(&in_three);
    for (index, place) in ["first", "middle", "last"].into_iter().enumerate() {
        let turned = in_three.edit_nth(b"IDAT", index, |chunk| {
            let crc = |kind: &[u8]| crc32fast::hash(&[kind, &chunk.data].concat());
            (chunk.kind, chunk.crc_flips) = (*b"iDAT", crc(b"IDAT") ^ crc(b"iDAT"));
        });
        group
            .broken(format_args!("{place}-idat-seems-ancillary"), turned)
            .owes(Duty::when_broken(Rule::ChunkCrc, edition));
    }
    suite
        .group(Rule::ChunkCrc, "A length is one too small, so the CRC is misread and what follows is no chunk.")
        .twin(&base())
        .broken("length-too-small", base().edit(b"IDAT", |chunk| chunk.length = Some(chunk.data.len() as u32 - 1)));
}

/// A copy of an indexed file for each gap between its chunks, with `chunk` there.
fn in_each_gap(chunk: &Chunk) -> [(&'static str, File); 3] {
    [("before-plte", b"IHDR"), ("before-idat", b"PLTE"), ("after-idat", b"IDAT")]
        .map(|(place, kind)| (place, indexed().after(kind, chunk.clone())))
}

fn names(suite: &mut Suite) {
    let named = |kind: &[u8; 4]| Chunk::new(kind, *b"pngcert");
    let harmless = base().with(named(b"ruLe"));

    let mut group = suite.group(Rule::ChunkUnknown, "An unknown ancillary chunk, safe to copy or not, in each place.");
    group.valid("absent", indexed());
    for (name, kind) in [("safe", b"ruLe"), ("unsafe", b"ruLE")] {
        for (place, file) in in_each_gap(&named(kind)) {
            group.broken(format_args!("{name}-{place}"), file);
        }
    }
    let mut group = suite.group(
        Rule::ChunkUnknown,
        "An unknown chunk is skipped by its length, whatever it holds and however many there are.",
    );
    group
        .twin(&base())
        .broken("empty", base().with(Chunk::new(b"ruLe", [])))
        .broken("holds-a-png", base().with(Chunk::new(b"ruLe", indexed().bytes())));
    group.broken("100", (0..100).fold(base(), |file, length| file.with(Chunk::new(b"ruLe", vec![0; length % 7]))));
    group
        .broken("2000", base().changed(|file| _ = file.chunks.splice(1..1, vec![Chunk::new(b"ruLe", []); 2000])))
        .large();
    suite
        .group(
            Rule::ChunkUnknown,
            "Apple's files have this public name, which was registered only after the Third Edition.",
        )
        .twin(&base())
        .broken("idot", base().with(Chunk::new(b"iDOT", [0; 4])));
    if suite.edition < Edition::Third {
        suite
            .group(Rule::ChunkUnknown, "A chunk that came with a later edition.")
            .twin(&base())
            .broken("clli", base().with(clli(10_000_000, 4_000_000)))
            .broken("fdat", base().after(b"IDAT", Chunk::new(b"fdAT", [0; 4])));
    }

    let mut group = suite.group(
        Rule::ChunkUnregistered,
        "A public name that no one has registered yet, as a future edition might use, in each place.",
    );
    group.valid("private", harmless.clone());
    for (place, file) in in_each_gap(&named(b"rULe")) {
        group.broken(place, file).owes(Duty::Decode);
    }

    for (rule, kind) in [(Rule::ChunkUnknownCritical, b"RULE"), (Rule::ChunkPrivateCritical, b"RuLE")] {
        let mut group = suite.group(
            rule,
            "A critical chunk that no decoder knows stops decoding wherever it is, even after the last pixel.",
        );
        group.valid("ancillary", harmless.clone()).broken("empty", base().with(Chunk::new(kind, [])));
        for ((place, file), (_, twin)) in in_each_gap(&named(kind)).into_iter().zip(in_each_gap(&named(b"ruLe"))) {
            group.twin(&twin).broken(place, file);
        }
    }

    let mut group = suite.group(
        Rule::ChunkUnknownCritical,
        "The first letter alone makes a chunk critical, and the others may differ from a known type in case alone.",
    );
    group.twin(&harmless).broken("safe-to-copy", base().with(named(b"RULe")));
    group.broken("reserved-bit", base().with(named(b"RUlE"))).also(Rule::ChunkReservedBit);
    group.broken("like-idat", base().with(Chunk::new(b"IDAt", [])));

    let mut group = suite.group(
        Rule::ChunkReservedBit,
        "The file doesn't conform, yet a decoder treats the chunk like any other that it doesn't know.",
    );
    group.valid("clear", harmless.clone());
    for (place, file) in in_each_gap(&named(b"rule")) {
        group.broken(place, file);
    }

    let mut group =
        suite.group(Rule::ChunkTypeLetters, "The first and last letters of both cases, and the bytes next to them.");
    group.valid("a-z", base().with(named(b"azAZ"))).valid("z-a", base().with(named(b"zaZa")));
    for (index, byte) in [b'`', b'{', b'@', b'[', 0xe9, b' ', b'0', 0].into_iter().enumerate() {
        let mut kind = *b"ruLe";
        kind[index % 4] = byte;
        group.broken(format_args!("{byte:02x}-at-{}", index % 4), base().with(named(&kind)));
    }
    let mut group = suite.group(
        Rule::ChunkTypeLetters,
        "One byte of a type is no letter, under a good CRC. Bit 5 of the first still says whether the chunk is needed.",
    );
    group
        .twin(&base().with(named(b"ruLe")))
        .broken("01-at-1", base().with(Chunk::new(b"s\x01IT", [8; 3])))
        .broken("0e-at-2-after-idat", base().after(b"IDAT", named(b"ru\x0ee")))
        .broken("ff-at-all", base().with(named(&[0xff; 4])))
        .broken("40-at-0", base().with(named(b"@uLe")))
        .broken("00-at-all", base().with(named(&[0; 4])));

    let mut group = suite.group(Rule::ChunkLiteralType, "An unknown ancillary chunk that differs from a known one in case alone, with data that would do harm as that one.");
    let header = base_of(Format::GREY1).chunk(b"IHDR").data;
    for (kind, data, after) in [
        (b"iDAT", vec![0xff; 9], b"PLTE"),
        (b"iHDR", header, b"IHDR"),
        (b"pLTE", vec![9; 15], b"PLTE"),
        (b"iEND", vec![], b"PLTE"),
        (b"tRNs", vec![0; 5], b"PLTE"),
    ] {
        group
            .valid(String::from_utf8_lossy(kind).to_lowercase(), indexed().after(after, Chunk::new(kind, data)))
            .also(Rule::ChunkUnregistered);
    }
}

fn positions(suite: &mut Suite) {
    let mut group = suite
        .group(Rule::ChunkAnyPosition, "Some twenty ancillary chunks in one file, in another legal order each time.");
    for (seed, format) in
        (0..).zip([Format::INDEX8, Format::RGB8, Format::GREY16, Format::RGBA16, Format::INDEX2, Format::GREYA8])
    {
        let rng = Rng::new(&[seed]);
        let file = everything(&base_of(format), &rng)
            .into_iter()
            .fold(base_of(format), |file, chunk| file.anywhere(chunk, rng.below(256)));
        group.valid(format, file);
    }
}
