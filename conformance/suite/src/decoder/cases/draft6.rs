//! The sixth draft.

use super::{
    Duty, Suite,
    chunks::patterns::{AFTER_PALETTE, BEFORE_DATA, length, once, order, placed, required},
    small,
};
use pngcert_codec::Rule::*;
use pngcert_forge::{Chunk, File, Format, Picture, Plan, chunks::*};

fn plan(picture: Picture) -> Plan {
    Plan::from(picture).draft(true)
}

fn base_of(format: Format) -> File {
    plan(small(format)).file()
}

fn base() -> File {
    base_of(Format::RGB8)
}

fn indexed() -> File {
    base_of(Format::INDEX8)
}

fn formats() -> impl Iterator<Item = Format> {
    Format::those(|format| format.colour != 4)
}

pub fn add(suite: &mut Suite) {
    pixels(suite);
    framing(suite);
    header(suite);
    palette(suite);
    data(suite);
    colours(suite);
    information(suite);
    thumbnails(suite);
}

fn pixels(suite: &mut Suite) {
    let noise =
        |format, width, height, interlaced| plan(Picture::noise(format, width, height, 0)).interlaced(interlaced);
    for format in formats() {
        suite
            .group(ImageFormats, "Each format, as a picture that a person can check.")
            .under("basic")
            .valid(format, plan(Picture::emblem(format)).file());
        let mut group = suite.group(ImageSize, "A single pixel, row and column.");
        for (width, height) in [(1, 1), (9, 1), (1, 9)] {
            group
                .under("size")
                .valid(format_args!("{format}-{width}x{height}"), noise(format, width, height, false).file());
        }
        for (rule, interlaced) in [(IdatCrossFilter, false), (IdatSubFilter, true)] {
            if format.depth < 8 {
                let mut group =
                    suite.group(IdatSharedBytes, "Rows that end inside a byte, in a stream whose last bits are ones.");
                group.valid_plan(format, Plan { padding: 0xff, ..noise(format, 11, 9, interlaced) });
            } else {
                let reason = "Noise, in which 16-bit sums carry from byte to byte. Indices are not filtered.";
                suite.group(rule, reason).valid(format, noise(format, 11, 9, interlaced).file());
            }
        }
    }
    let mut group = suite.group(IdatRowInterlace, "Every height up to 9, so that each pass is empty or ends early.");
    for height in 1..=9 {
        group.valid(height, noise(Format::GREY8, 3, height, true).file());
    }
}

fn framing(suite: &mut Suite) {
    let mut group =
        suite.group(SignatureBytes, "Each of the six bytes counts, and the published format's signature is another.");
    group.under("signature").valid("intact", base()).broken("published", Plan::from(small(Format::RGB8)).file());
    for byte in 0..6 {
        group.broken(format_args!("byte-{byte}"), base().changed(|file| file.signature[byte] ^= 0x20));
    }
    let mut group = suite.group(ChunkComplete, "The file ends within a chunk's start, its data, or the CRC.");
    group
        .valid("whole", base())
        .broken("idat-length", base().cut_in(b"IDAT", 7))
        .broken("idat-data", base().cut_in(b"IDAT", 30))
        .broken("eof-data", base().cut_in(b"EOF ", 11));
    let named = |kind| base().with(Chunk::new(kind, *b"pngcert"));
    let mut group = suite.group(ChunkLengthRange, "A length with its top bit set, which a small file can only claim.");
    group
        .valid(7, named(b"Aown"))
        .broken("80000000", named(b"Aown").edit(b"Aown", |chunk| chunk.length = Some(1 << 31)))
        .also(ChunkComplete);

    let mut group = suite.group(ChunkTypeLetters, "Spaces may pad a type at its end, and stand nowhere else.");
    group.valid("padded", named(b"AB  ")).broken("inner-space", named(b"A BC")).broken("digit", named(b"ABC1"));
    group.broken("only-spaces", named(b"    ")).also(ChunkUnknownCritical);
    let mut group = suite.group(ChunkUnknown, "Public and proprietary ancillary chunks start with a capital A.");
    group
        .valid("absent", base())
        .broken("public", named(b"ANEW"))
        .broken("proprietary-after-idat", base().after(b"IDAT", Chunk::new(b"Aown", [])));
    suite
        .group(ChunkUnknownCritical, "Any other capital starts a critical chunk.")
        .valid("ancillary", named(b"ANEW"))
        .broken("critical", named(b"BNEW"));
    suite
        .group(ChunkPrivateCritical, "A small a starts a critical chunk too.")
        .valid("ancillary", named(b"Aown"))
        .broken("critical", named(b"aown"));

    required(suite, EofRequired, "The file stops after IDAT.", base(), b"EOF ");
    length(suite, EofLength, "", &base(), b"EOF ");
    let flipped = |bits| base().edit(b"EOF ", |chunk| chunk.crc_flips = bits);
    suite
        .group(EofCrc, "One wrong bit at each end of the CRC.")
        .valid("intact", base())
        .broken("lowest-bit", flipped(1))
        .broken("highest-bit", flipped(1 << 31));
    suite
        .group(EofLast, "A byte after EOF.")
        .valid("nothing", base())
        .broken("zero-byte", base().changed(|file| file.trailer = vec![0]));
}

fn header(suite: &mut Suite) {
    let commented = base().with(Chunk::new(b"ACMT", *b"Comment"));
    let mut group = suite.group(HeadFirst, "Another chunk comes before HEAD, or there is image data and no HEAD.");
    group
        .valid("first", commented.clone())
        .broken("second", commented.changed(|file| file.chunks.swap(0, 1)))
        .broken("absent", commented.without(b"HEAD"));
    let mut group = suite.group(HeadNoImage, "The draft asks for HEAD only of a file that has an image.");
    group.valid("image", commented.clone()).broken("comment-only", commented.without(b"HEAD").without(b"IDAT"));
    once(suite, HeadOnce, &base(), b"HEAD");
    length(suite, HeadLength, "", &base(), b"HEAD");
    for (rule, offset, file, wrong) in [
        (
            HeadSizeRange,
            0,
            base(),
            &[("width-0", &[0, 0, 0, 0][..]), ("width-80000007", &[128]), ("height-0", &[0, 0, 0, 7, 0, 0, 0, 0])][..],
        ),
        (HeadBitDepth, 8, base(), &[("rgb-4", &[4]), ("rgb-24", &[24]), ("index-16", &[16, 1])]),
        (HeadColourType, 9, base(), &[("0", &[0]), ("5", &[5])]),
        (HeadCompression, 10, base(), &[("1", &[1])]),
        (HeadInterlace, 11, base(), &[("2", &[2])]),
    ] {
        let mut group = suite.group(rule, "Values next to the defined ones.");
        group.valid("sound", file.clone());
        for (name, bytes) in wrong.iter() {
            group.broken(name, file.patched(b"HEAD", offset, bytes));
        }
    }
}

fn palette(suite: &mut Suite) {
    required(suite, PlteRequired, "An indexed image with and without its palette.", indexed(), b"PLTE");
    let grey = base_of(Format::GREY8);
    suite
        .group(PlteForbidden, "The draft allows a palette for three colour types, and is silent on grey.")
        .valid("absent", grey.clone())
        .broken("present", grey.with(plte(4)));
    once(suite, PlteOnce, &indexed(), b"PLTE");
    suite
        .group(PlteOrder, "The palette on each side of IDAT.")
        .valid("before", indexed())
        .broken("after", indexed().changed(|file| file.chunks.swap(1, 2)));
    let mut group =
        suite.group(PlteLength, "The shortest and longest palettes, and lengths past them or between entries.");
    group.valid(768, base().with(plte(256))).valid(3, base().with(plte(1)));
    group.broken_each(&[0, 4, 771], |length| base().with(plte(1).resized(length)));
    let two = base_of(Format::INDEX1);
    suite
        .group(PlteEntriesForDepth, "As many entries as one bit can address, and one more.")
        .valid(2, two.clone())
        .broken(3, two.resized(b"PLTE", 9));
    let with_index = |index| plan(small(Format::INDEX8).with_pixel(6, 4, &[index])).file();
    suite
        .group(PlteIndexRange, "The last index that the palette has, and the next.")
        .valid("last", with_index(4))
        .broken("past", with_index(5));
    suite
        .group(PlteSuggested, "A suggested palette beside an alpha channel.")
        .valid("rgba16", base_of(Format::RGBA16).with(plte(9)));
}

fn data(suite: &mut Suite) {
    required(suite, IdatRequired, "A file with and without image data.", base(), b"IDAT");
    let split = base().split([20]);
    let time = Chunk::new(b"ATME", [0; 4]);
    let mut group = suite.group(IdatConsecutive, "A chunk after two IDAT chunks, or between them.");
    group.valid("after", split.inserted(3, time.clone())).broken("between", split.inserted(2, time));
    suite
        .group(IdatSplit, "Chunks of one byte, and of none.")
        .valid("bytes", base().split([1; 200]))
        .valid("empty", base().split([0, 9, 0]));
    let rows = plan(small(Format::GREY1));
    let holding = |length| rows.file_around(rows.compress(&Chunk::new(b"IDAT", rows.data()).resized(length).data));
    suite.group(IdatTooLittle, "35 pixels of one bit need five bytes.").valid(5, holding(5)).broken(4, holding(4));
    suite.group(IdatTooMuch, "35 pixels of one bit need five bytes.").valid(5, holding(5)).broken(6, holding(6));
    suite
        .group(IdatTrailingBytes, "A byte after the deflate data.")
        .valid("none", base())
        .broken("one", base().edit(b"IDAT", |chunk| chunk.data.push(0)));
}

fn colours(suite: &mut Suite) {
    let gamma = indexed().with(Chunk::new(b"AGMA", 2200u16.to_be_bytes()));
    placed(suite, [AgmaOnce, AgmaOrder], &gamma, b"AGMA", [true, false, false]);
    length(suite, AgmaLength, "", &gamma, b"AGMA");
    let mut group = suite.group(AgmaOrder, "Without a palette, nothing says where AGMA goes.");
    group.valid("after-idat-without-plte", base().after(b"IDAT", gamma.chunk(b"AGMA")));

    let keyed = |format: Format| {
        plan(if format.is_indexed() { small(format).with_transparency(&[255, 0]) } else { small(format).transparent() })
            .file()
    };
    let mut group = suite.group(AtnsExactMatch, "A third of the pixels, or one index, are transparent.");
    for format in formats().filter(|format| !format.has_alpha()) {
        group.valid(format, keyed(format));
    }
    let rgba = base_of(Format::RGBA8);
    suite
        .group(AtnsWithAlpha, "The draft gives ATNS no form beside an alpha channel.")
        .valid("absent", rgba.clone())
        .broken("present", rgba.with(Chunk::new(b"ATNS", [0; 6])));
    suite
        .group(AbgdWithAlpha, "The draft uses ABGD with alpha but lists no form for it; we take that of RGB.")
        .valid(6, rgba.with(Chunk::new(b"ABGD", [0; 6])))
        .owes(Duty::Nothing)
        .broken(8, rgba.with(Chunk::new(b"ABGD", [0; 8])));

    for (kind, [once_rule, order_rule, length_rule, range_rule]) in [
        (b"ATNS", [AtnsOnce, AtnsOrder, AtnsLength, AtnsValueRange]),
        (b"ABGD", [AbgdOnce, AbgdOrder, AbgdLength, AbgdValueRange]),
    ] {
        let with = |format: Format, values: &[u16]| match (kind, format.is_indexed()) {
            (b"ATNS", true) => {
                plan(small(format).with_transparency(&[vec![255; values[0].into()], vec![0]].concat())).file()
            }
            (b"ATNS", false) => plan(small(format).with_transparency(values)).file(),
            _ => base_of(format).with(Chunk::new(kind, samples(format, values))),
        };
        placed(suite, [once_rule, order_rule], &with(Format::INDEX8, &[1]), kind, AFTER_PALETTE);
        for (format, last) in [(Format::INDEX8, &[4][..]), (Format::GREY4, &[15]), (Format::RGB8, &[1, 2, 255])] {
            length(suite, length_rule, &format!("{format}-"), &with(format, last), kind);
            let past = [&last[..last.len() - 1], &[last[last.len() - 1] + 1]].concat();
            let mut group =
                suite.group(range_rule, "The last value that the palette or the depth allows, and the next.");
            group
                .valid(format_args!("{format}-last"), with(format, last))
                .broken(format_args!("{format}-past"), with(format, &past));
        }
    }
}

fn information(suite: &mut Suite) {
    for (kind, order_rule, terminator, newline) in
        [(b"ACPY", AcpyOrder, AcpyTerminator, AcpyNewline), (b"ACMT", AcmtOrder, AcmtTerminator, AcmtNewline)]
    {
        let with = |text: &[u8]| indexed().with(Chunk::new(kind, text));
        order(suite, order_rule, &with(b"\xa9 Text"), kind, BEFORE_DATA);
        suite
            .group(terminator, "Empty text, and text with and without a zero at its end.")
            .valid("empty", with(b""))
            .valid("none", with(b"Text"))
            .broken("zero", with(b"Text\0"));
        suite
            .group(newline, "Two ways to end a line.")
            .valid("lf", with(b"One\ntwo"))
            .broken("crlf", with(b"One\r\ntwo"));
    }
    once(suite, AcpyOnce, &base().with(Chunk::new(b"ACPY", *b"CC0")), b"ACPY");
    suite
        .group(AcmtOrder, "Comments may repeat.")
        .valid("twice", base().with(Chunk::new(b"ACMT", *b"One")).with(Chunk::new(b"ACMT", *b"Two")));

    let density = |unit| Chunk::new(b"APHY", [be32(&[283, u32::MAX]), vec![unit]].concat());
    let position = Chunk::new(b"APRI", be32(&[25400, 50800]));
    for (chunk, once_rule, length_rule) in [
        (density(1), AphyOnce, AphyLength),
        (position, ApriOnce, ApriLength),
        (Chunk::new(b"ATME", be32(&[790_000_000])), AtmeOnce, AtmeLength),
    ] {
        once(suite, once_rule, &base().after(b"IDAT", chunk.clone()), &chunk.kind);
        length(suite, length_rule, "", &base().with(chunk.clone()), &chunk.kind);
    }
    suite
        .group(AphyUnit, "The first and last units, and the next.")
        .valid(0, base().with(density(0)))
        .valid(2, base().with(density(2)))
        .broken(3, base().with(density(3)));
}

fn thumbnails(suite: &mut Suite) {
    let icon = |width, height| plan(Picture::noise(Format::INDEX2, width, height, 0)).file();
    let holding = |outer: File, inner: &File| outer.with(Chunk::new(b"ATMB", inner.bytes()));
    let with = |inner: &File| holding(indexed(), inner);
    placed(suite, [AtmbOnce, AtmbOrder], &with(&icon(3, 2)), b"ATMB", BEFORE_DATA);
    let mut group = suite.group(AtmbStream, "A thumbnail is a whole file, and is checked as one.");
    group
        .valid("whole", with(&icon(3, 2)))
        .broken("bad-crc", with(&icon(3, 2).edit(b"EOF ", |chunk| chunk.crc_flips = 1)));
    group.broken("no-eof", with(&icon(3, 2).without(b"EOF "))).broken("empty", with(&icon(3, 2)).resized(b"ATMB", 0));
    suite
        .group(AtmbWarnings, "A thumbnail that has no image, or that goes against a recommendation.")
        .valid("none", with(&icon(3, 2)))
        .broken("no-image", with(&icon(3, 2).without(b"HEAD").without(b"PLTE").without(b"IDAT")))
        .broken("crlf", with(&icon(3, 2).with(Chunk::new(b"ACMT", *b"One\r\ntwo"))));
    let mut group = suite.group(AtmbNested, "A thumbnail with and without a thumbnail of its own.");
    group.valid("flat", with(&icon(3, 2))).broken("nested", with(&holding(icon(3, 2), &icon(1, 1))));
    suite
        .group(AtmbSmaller, "A thumbnail with one pixel fewer than its image, and with as many.")
        .valid(34, with(&icon(17, 2)))
        .broken(35, with(&icon(5, 7)));
}
