//! The special-purpose chunks.

use super::patterns::{BEFORE_DATA, byte_range, keyword, length, placed, signed_range};
use crate::decoder::cases::{Suite, base, file, indexed};
use pngcert_codec::Rule::{self, *};
use pngcert_forge::{Chunk, Format, Picture, chunks::*};

const NUMBERS: [(&str, &str); 9] = [
    ("integer", "007"),
    ("open-point", "1."),
    ("fraction", ".5"),
    ("plus", "+1.25"),
    ("open-point-exponent", "1.e5"),
    ("signed-exponents", "2E+3"),
    ("beyond-doubles", "1e999"),
    ("below-doubles", "0.1e-999"),
    ("plain", "1.5"),
];
const NOT_NUMBERS: [(&str, &str); 14] = [
    ("point", "."),
    ("sign", "+"),
    ("empty", ""),
    ("no-mantissa", "e5"),
    ("no-exponent", "1e"),
    ("exponent-sign", "1e+"),
    ("exponent-point", "1e1.5"),
    ("two-points", "1.2.3"),
    ("two-signs", "++1"),
    ("comma", "1,5"),
    ("space", " 1"),
    ("suffix", "1.5F"),
    ("infinity", "inf"),
    ("hexadecimal", "0x10"),
];

pub fn add(suite: &mut Suite) {
    let offset = indexed().with(offs(-5, 70000, 0));
    placed(suite, [OffsOnce, OffsOrder], &offset, b"oFFs", BEFORE_DATA);
    length(suite, OffsLength, "", &offset, b"oFFs");
    signed_range(suite, OffsValueRange, "x", |x| base().with(offs(x.into(), 0, 1)));
    signed_range(suite, OffsValueRange, "y", |y| base().with(offs(0, y.into(), 1)));
    byte_range(suite, OffsUnit, "unit", 0..=1, |unit| base().with(offs(3, -4, unit)));
    calibration(suite);
    scale(suite);
    stereo(suite);
    gif(suite);
    let mut group = suite.group(FracUnspecified, "Any number of fRAc chunks, anywhere, with any content.");
    group
        .valid("absent", base())
        .broken("twice", base().with(Chunk::new(b"fRAc", [])).after(b"IDAT", Chunk::new(b"fRAc", [1, 2, 3])));

    let signature = || Chunk::new(b"dSIG", *b"not verified");
    let paired = base().after(b"IHDR", signature()).before(b"IEND", signature());
    let mut group = suite.group(DsigPairs, "One pair, two pairs, and chunks that have no partner or stand elsewhere.");
    group
        .valid("two-pairs", paired.after(b"IHDR", signature()).before(b"IEND", signature()))
        .valid("one-pair", paired.clone());
    group
        .broken("unclosed", base().after(b"IHDR", signature()))
        .broken("stray", paired.with(text(b"Title", b"Text")).with(signature()));
}

fn calibration(suite: &mut Suite) {
    let with =
        |equation, unit: &[u8], parameters: &[&str]| base().with(pcal(b"Heat", [0, 255], equation, unit, parameters));
    let linear = |name: &[u8], ends| pcal(name, ends, 0, b"K", &["-40", "1.5e2"]);
    placed(suite, [PcalOnce, PcalOrder], &indexed().with(linear(b"Heat", [0, 255])), b"pCAL", BEFORE_DATA);
    keyword(suite, |name| linear(name, [0, 255]));
    let between = |x0, x1| base().with(linear(b"Heat", [x0, x1]));
    signed_range(suite, PcalValueRange, "x0", |x0| between(x0, 0));
    signed_range(suite, PcalValueRange, "x1", |x1| between(0, x1));
    suite
        .group(PcalLength, "The chunk ends within its fixed fields.")
        .valid("whole", between(0, 1))
        .broken("no-count", between(0, 1).resized(b"pCAL", 14));
    suite
        .group(PcalDistinctEnds, "Ends one apart, falling, and ends that are equal.")
        .valid("falling", between(8, 7))
        .broken("equal", between(7, 7));

    let numbers = ["0", "1e-30", "280", "32767", "5"];
    let mut group = suite.group(PcalEquation, "The last equation type, and the next.");
    group.valid(3, with(3, b"K", &numbers[..4])).illegal(4, "equation", with(4, b"K", &numbers[..4]));
    let mut group = suite.group(
        PcalParameterCount,
        "Each equation with its parameters, one fewer and one more; and counts that disagree with the chunk.",
    );
    for (equation, count) in [(3, 4), (2, 3), (1, 3), (0, 2)] {
        group.valid(format_args!("{equation}-with-{count}"), with(equation, b"K", &numbers[..count]));
        for wrong in [count - 1, count + 1] {
            group.broken(format_args!("{equation}-with-{wrong}"), with(equation, b"K", &numbers[..wrong]));
        }
    }
    let two = with(0, b"K", &numbers[..2]);
    group
        .broken("stated-255", two.patched(b"pCAL", 14, &[255]))
        .broken("closing-zero", two.edit(b"pCAL", |chunk| chunk.data.push(0)));
    group.broken("fewer-than-stated", with(0, b"K", &numbers[..1]).patched(b"pCAL", 14, &[2]));

    let mut group = suite.group(PcalBase, "Negative numbers elsewhere, and bases on both sides of zero.");
    group.valid("other-equation", with(1, b"K", &["0", "1", "-2"]));
    group.valid("minus-zero", with(2, b"K", &["0", "1", "-0.0e1"])).absurd();
    group.valid("positive", with(2, b"K", &["-1", "-1", "1e-1"])).broken("negative", with(2, b"K", &["0", "1", "-.1"]));

    let in_unit = |unit: &[u8]| with(0, unit, &numbers[..2]);
    let mut group = suite.group(
        PcalUnitCharacters,
        "No unit, a unit with spaces where a keyword may have none, and control characters.",
    );
    group
        .valid("empty", in_unit(b""))
        .valid("spaces", in_unit(b" \xb5m  ~ "))
        .broken("line-feed", in_unit(b"m\n"))
        .broken(159, in_unit(b"m\x9f"));
    let mut group =
        suite.group(PcalFloat, "Negative and zero parameters are fine; a first or last one that is no number is not.");
    group
        .valid("negative-and-zero", with(0, b"K", &["-.5E-2", "0"]))
        .broken("first", with(0, b"K", &["nan", "0"]))
        .broken("last-empty", with(0, b"K", &["1", ""]));
}

fn scale(suite: &mut Suite) {
    let with = |width: &str, height: &str| base().with(scal(1, width, height));
    placed(suite, [ScalOnce, ScalOrder], &indexed().with(scal(1, "1.5", "2")), b"sCAL", BEFORE_DATA);
    byte_range(suite, ScalUnit, "unit", 1..=2, |unit| base().with(scal(unit as u8, "1.5", "2")));
    let mut group = suite.group(ScalFields, "The shortest chunk, shorter ones, and one with a zero byte at its end.");
    group
        .valid("shortest", with("1", "2"))
        .broken("empty", with("1", "2").resized(b"sCAL", 0))
        .broken("no-separator", with("1", "2").resized(b"sCAL", 2));
    group.broken("closing-zero", with("1", "2\0"));
    let mut group = suite
        .group(ScalFloat, "Each part of the grammar of numbers, and what a library's own parser would accept besides.");
    for (name, number) in NUMBERS {
        group.valid(name, with(number, "2"));
    }
    for (name, number) in NOT_NUMBERS {
        group.broken(name, with(number, "2"));
    }
    group.broken("height", with("1.5", "2x"));
    let mut group = suite.group(ScalPositive, "A tiny size, and zero or less in several spellings.");
    group
        .valid("tiny", with("0.001", "1e-9"))
        .broken("zero", with("0", "1e-9"))
        .broken("zero-with-exponent", with("0.001", "+0.0e7"))
        .broken("negative", with("-1", "1e-9"));
}

fn stereo(suite: &mut Suite) {
    let pair = |width, mode| file(Picture::noise(Format::INDEX2, width, 2, 0)).with(ster(mode));
    placed(suite, [SterOnce, SterOrder], &pair(16, 0), b"sTER", BEFORE_DATA);
    length(suite, SterLength, "", &pair(16, 0), b"sTER");
    byte_range(suite, SterMode, "mode", 0..=1, |mode| pair(16, mode));
    let mut group = suite.group(
        SterWidth,
        "Widths that leave 7 and 0 columns between the halves, and their neighbours that leave 8 and 15.",
    );
    group.valid(9, pair(9, 0)).broken(8, pair(8, 0)).valid(32, pair(32, 0)).broken(33, pair(33, 0));
}

fn gif(suite: &mut Suite) {
    length(suite, GifgLength, "", &base().with(gifg()), b"gIFg");
    let mut group = suite.group(
        GifxLength,
        "The chunk with data, without, and a byte short; the GIF chunks may repeat and follow IDAT.",
    );
    let bare = gifx(b"PNGCERT1", b"");
    group.valid(
        "repeated",
        base().with(gifg()).with(gifx(b"PNGCERT1", &[0, 255, 1])).after(b"IDAT", gifg()).after(b"IDAT", bare.clone()),
    );
    group.valid(11, base().with(bare.clone())).broken(10, base().with(bare.resized(10)));
    let mut group = suite.group(GifxIdentifier, "The ends of printable ASCII, and the bytes next to them.");
    group
        .valid("edges", base().with(gifx(b" PNGCER~", b"")))
        .broken(31, base().with(gifx(b"\x1fPNGCER~", b"")))
        .broken(127, base().with(gifx(b" PNGCER\x7f", b"")));

    let with = |grid, text: &[u8]| base().with(gift(grid, text));
    suite
        .group(GiftDeprecated, "A sound gIFt chunk.")
        .valid("absent", base())
        .broken("present", with([1, 2, 80, 16], b"Caption"));
    let max = i32::MAX as u32;
    let mut add = |rule: Rule, name: &str, valid, broken| {
        let mut group = suite.group(
            rule,
            "The field on its boundary and past it, in a chunk that draws a warning of its own from 1.1 on.",
        );
        group
            .valid(format_args!("{name}-within"), valid)
            .also(GiftDeprecated)
            .broken(format_args!("{name}-past"), broken)
            .also(GiftDeprecated);
    };
    add(GiftLength, "24", with([0; 4], b""), with([0; 4], b"").resized(b"gIFt", 23));
    add(GiftPositionRange, "top", with([max, max + 2, 0, 0], b"A"), with([max, max + 1, 0, 0], b"A"));
    add(GiftSizeRange, "height", with([0, 0, max, max], b"A"), with([0, 0, max, max + 1], b"A"));
}
