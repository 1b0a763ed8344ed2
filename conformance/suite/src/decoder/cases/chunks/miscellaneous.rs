//! bKGD, hIST, pHYs, sPLT and eXIf.

use super::patterns::{
    AFTER_PALETTE, BEFORE_DATA, FILLS_A_BUFFER, byte_range, integer_range, keyword, length, order, placed,
};
use crate::decoder::cases::{Duty, Suite, base, base_of, file, indexed};
use pngcert_codec::Rule::*;
use pngcert_forge::{Chunk, Format, Picture, Plan, chunks::*};

pub fn add(suite: &mut Suite) {
    background(suite);
    histogram(suite);
    suggested_palette(suite);

    let sized = indexed().with(phys(2835, 5670, 1));
    placed(suite, [PhysOnce, PhysOrder], &sized, b"pHYs", BEFORE_DATA);
    length(suite, PhysLength, "", &sized, b"pHYs");
    integer_range(suite, PhysValueRange, "x", "x", |x| base().with(phys(x, 1, 1)));
    integer_range(suite, PhysValueRange, "y", "y", |y| base().with(phys(1, y, 1)));
    byte_range(suite, PhysUnit, "unit", 0..=1, |unit| base().with(phys(3, 2, unit)));
    suite
        .group(PhysUnit, "Densities of zero are legal, and make a ratio that can't be computed.")
        .valid("zero-density", base().with(phys(0, 0, 0)))
        .absurd();

    placed(suite, [ExifOnce, ExifOrder], &indexed().with(exif(true)), b"eXIf", BEFORE_DATA);
    let mut group = suite
        .group(ExifHeader, "Both byte orders, a directory offset that points outside the chunk, and other beginnings.");
    group
        .valid("wild-offset", base().with(exif(true).patched(4, &[0x7f, 255, 255, 240])))
        .absurd()
        .owes(Duty::ShouldDecode);
    group.valid("little-endian", base().with(exif(false))).valid("big-endian", base().with(exif(true)));
    for (name, chunk) in [
        ("mixed-order", exif(true).patched(0, b"II")),
        ("43", exif(true).patched(3, &[43])),
        ("jpeg-prefix", Chunk::new(b"eXIf", [&b"Exif\0\0"[..], &exif(true).data].concat())),
        ("3-bytes", exif(false).resized(3)),
        ("empty", exif(true).resized(0)),
    ] {
        group.broken(name, base().with(chunk)).should_drop(b"eXIf");
    }
    let mut long = exif(true).resized(33_000);
    long.meta = long.meta.map(|meta| meta.bytes(&long.data));
    suite.group(ExifHeader, FILLS_A_BUFFER).valid("over-32-kib", base().with(long));
    wild_exif(suite);
}

fn wild_exif(suite: &mut Suite) {
    const ASCII: u32 = 2;
    const LONG: u32 = 4;
    const MAKE: u32 = 0x10f << 16;
    const SUBDIRECTORY: u32 = 0x8769 << 16;
    const DIRECTORY: u32 = 8;
    let mut group =
        suite.group(ExifOffsets, "A sound header, and a directory that leads outside the chunk or in a circle.");
    // The number of entries; then the one entry's tag and type, count, and value or offset; then the next directory.
    for (name, entries, fields) in [
        ("value-past-the-end", 1, [MAKE | ASCII, 8, 22, 0]),
        ("value-wraps", 1, [MAKE | ASCII, 8, u32::MAX - 3, 0]),
        ("count-ffffffff", 1, [MAKE | ASCII, u32::MAX, DIRECTORY, 0]),
        ("65535-entries", u16::MAX, [MAKE | ASCII, 1, 0, 0]),
        ("next-is-itself", 1, [MAKE | ASCII, 1, 0, DIRECTORY]),
        ("child-is-itself", 1, [SUBDIRECTORY | LONG, 1, DIRECTORY, 0]),
        ("child-far-away", 1, [SUBDIRECTORY | LONG, 1, 1 << 31, 0]),
    ] {
        let data = [&b"MM\0*"[..], &be32(&[DIRECTORY]), &entries.to_be_bytes(), &be32(&fields)].concat();
        group.valid(name, base().with(Chunk::new(b"eXIf", data))).owes(Duty::ShouldDecode);
    }
}

fn background(suite: &mut Suite) {
    let with = |format, values: &[u16]| base_of(format).with(bkgd(format, values));
    placed(suite, [BkgdOnce, BkgdOrder], &with(Format::INDEX8, &[2]), b"bKGD", AFTER_PALETTE);
    for (format, values) in [
        (Format::INDEX8, &[2][..]),
        (Format::GREY16, &[0x1234]),
        (Format::GREYA8, &[77]),
        (Format::RGB8, &[1, 2, 3]),
        (Format::RGBA16, &[0x102, 0x304, 0xffff]),
    ] {
        length(suite, BkgdLength, &format!("{format}-"), &with(format, values), b"bKGD");
    }
    byte_range(suite, BkgdIndexRange, "value", 0..=4, |index| with(Format::INDEX8, &[index as u16]));
    let mut group = suite.group(BkgdHighBits, "The largest sample of the depth, and a sample with the next bit set.");
    for format in [Format::GREY1, Format::GREY4, Format::GREYA8, Format::RGB8] {
        let with_last = |last: u16| if format.is_grey() { with(format, &[last]) } else { with(format, &[1, 1, last]) };
        group
            .valid(format_args!("{format}-largest"), with_last(format.max()))
            .broken(format_args!("{format}-next-bit"), with_last(format.max() + 2));
    }
    let mut group =
        suite.group(BkgdIndexRange, "The background is the transparent entry. It is not painted into the image.");
    group.valid(
        "transparent",
        file(crate::decoder::cases::small(Format::INDEX8).transparent()).with(bkgd(Format::INDEX8, &[0])),
    );
}

fn histogram(suite: &mut Suite) {
    let counted = indexed().with(hist(&[1, 65535, 256, 2, 3]));
    placed(suite, [HistOnce, HistOrder], &counted, b"hIST", AFTER_PALETTE);
    length(suite, HistLength, "", &counted, b"hIST");
    let mut group = suite.group(HistLength, "A whole entry too few or too many, and the longest histogram.");
    group.twin(&counted).broken(8, counted.resized(b"hIST", 8)).broken(12, counted.resized(b"hIST", 12));
    let full = Plan::noise(Format::INDEX8, 7, 5).file();
    group.valid(512, full.with(hist(&[7; 256]))).broken(514, full.with(hist(&[7; 257])));

    let suggested = |frequencies: &[i64]| base().with(plte(3)).with(hist(frequencies));
    let mut group = suite.group(HistNeedsPlte, "A histogram of a suggested palette, and of none.");
    group.valid("suggested", suggested(&[3, 2, 1])).broken("absent", suggested(&[3, 2, 1]).without(b"PLTE"));
    suite
        .group(HistSuggestedZero, "A frequency of 1, and of 0.")
        .valid(1, suggested(&[3, 1, 2]))
        .broken(0, suggested(&[3, 0, 2]));

    let mut group =
        suite.group(HistUsedEntry, "The last entry has frequency 0, and no pixel or just the last pixel uses it.");
    for format in [Format::INDEX2, Format::INDEX8] {
        let last = format.max();
        let frequencies: Vec<_> = (0..=last).map(|index| i64::from(index != last)).collect();
        let with = |index| {
            let picture = Picture::from_fn(format, 7, 5, |x, y, _| (x + y) % 3).with_pixel(6, 4, &[index]);
            Plan { padding: 0xff, ..Plan::from(picture).filters(&[4]) }.file().with(hist(&frequencies))
        };
        group.valid(format_args!("{format}-unused"), with(0)).broken(format_args!("{format}-used"), with(last));
    }
}

fn suggested_palette(suite: &mut Suite) {
    let with = |depth, frequencies: &[u16]| base().with(splt(b"Name", depth, frequencies));
    order(suite, SpltOrder, &indexed().with(splt(b"Name", 8, &[2, 1])), b"sPLT", BEFORE_DATA);
    keyword(suite, |name| splt(name, 8, &[2, 1]));
    let mut group = suite
        .group(SpltNameUnique, "Names that differ in case alone, and equal names with another palette between them.");
    let named = |last: &[u8]| with(8, &[1]).with(splt(b"Other", 8, &[1])).with(splt(last, 16, &[1]));
    group.valid("case-differs", named(b"name")).broken("equal", named(b"Name"));

    let mut group = suite.group(SpltDepth, "Both depths, whatever the image's, and others.");
    group.valid("16-in-grey1", base_of(Format::GREY1).with(splt(b"Name", 16, &[2, 1]))).valid(8, with(8, &[2, 1]));
    for depth in [0, 4, 9, 32] {
        group.illegal(depth, "depth", with(depth, &[2, 1]));
    }
    group.broken("missing", with(8, &[]).resized(b"sPLT", 5));

    let mut group =
        suite.group(SpltLength, "No entry, more than 256, and lengths a byte off or right for the other depth.");
    group.valid("no-entries", with(8, &[])).valid("300-entries", with(16, &[5; 300]));
    for (depth, size, other) in [(8, 6, 10), (16, 10, 6)] {
        group.valid(format_args!("{depth}-{size}"), with(depth, &[0]));
        for length in [size - 1, size + 1, other] {
            group.broken(format_args!("{depth}-{length}"), with(depth, &[0]).resized(b"sPLT", 6 + length));
        }
    }
    let mut group = suite.group(SpltFrequencyOrder, "Frequencies that fall, stay level, or rise by one at the end.");
    for depth in [8, 16] {
        group
            .valid(format_args!("{depth}-level"), with(depth, &[65535, 256, 255, 255]))
            .broken(format_args!("{depth}-rising"), with(depth, &[65535, 256, 255, 256]));
    }
}
