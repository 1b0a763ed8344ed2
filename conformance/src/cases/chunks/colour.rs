//! cHRM, gAMA, iCCP, sBIT, sRGB, cICP, mDCV and cLLI.

use super::patterns::{BEFORE_PALETTE, byte_range, integer_range, keyword, length, placed};
use crate::{
    cases::{base, base_of, file, indexed, small},
    forge::{Chunk, File, Format, Rng, chunks::*, icc::profile},
    suite::{Duty, Suite},
};
use pngcert_codec::{Edition, Rule};

const SRGB_CODES: [i64; 4] = [1, 13, 0, 1];

fn rgb_profile() -> Chunk {
    iccp(b"Profile", &profile(false, b"CC0"))
}

pub fn add(suite: &mut Suite) {
    use Rule::*;
    for (rules, length_rule, chunk) in [
        ([ChrmOnce, ChrmOrder], Some(ChrmLength), chrm(SRGB_POINTS)),
        ([GamaOnce, GamaOrder], Some(GamaLength), gama(45455)),
        ([IccpOnce, IccpOrder], None, rgb_profile()),
        ([SbitOnce, SbitOrder], None, sbit(&[8, 8, 8])),
        ([SrgbOnce, SrgbOrder], Some(SrgbLength), srgb(0)),
        ([CicpOnce, CicpOrder], Some(CicpLength), cicp(SRGB_CODES)),
        ([MdcvOnce, MdcvOrder], Some(MdcvLength), mdcv(WIDE_POINTS, 40_000_000, 5)),
        ([ClliOnce, ClliOrder], Some(ClliLength), clli(10_000_000, 2_500_000)),
    ] {
        let kind = chunk.kind;
        let file = if &kind == b"mDCV" { indexed().with(cicp(SRGB_CODES)) } else { indexed() }.with(chunk);
        placed(suite, rules, &file, &kind, BEFORE_PALETTE);
        length_rule.into_iter().for_each(|rule| length(suite, rule, "", &file, &kind));
    }
    for (index, key) in [(0, "white"), (3, "red"), (4, "green"), (7, "blue")] {
        let with = |value| {
            base().with(chrm(std::array::from_fn(|other| if other == index { value } else { SRGB_POINTS[other] })))
        };
        integer_range(suite, ChrmValueRange, key, key, with);
    }
    integer_range(suite, GamaValueRange, "gamma", "gamma", |gamma| base().with(gama(gamma)));
    let mut group =
        suite.group(GamaZero, "Gammas from the least to far above 1, none of which changes the samples, and zero.");
    group.valid(1, base().with(gama(1))).absurd();
    [220_000, 100_000].into_iter().for_each(|gamma| _ = group.valid(gamma, base().with(gama(gamma))));
    group.broken(0, base().with(gama(0))).should_drop("gAMA");
    profiles(suite);
    significant_bits(suite);
    standard_rgb(suite);
    video(suite);
}

fn profiles(suite: &mut Suite) {
    use Rule::*;
    let (rgb, with) = (profile(false, b"CC0"), |profile: &[u8]| base().with(iccp(b"Profile", profile)));
    keyword(suite, [IccpSeparator, IccpNameLength, IccpNameCharacters, IccpNameSpaces], &base(), |name| {
        iccp(name, &rgb)
    });
    let mut group = suite.group(IccpMethod, "The method is 0, another, or not there.");
    group
        .valid(0, with(&rgb))
        .broken(1, with(&rgb).patched(b"iCCP", 8, &[1]))
        .must_not_yield("iCCP", &rgb)
        .broken("missing", with(&rgb).resized(b"iCCP", 8));

    let mut group = suite.group(IccpColourSpace, "Each colour type with its own kind of profile, and with the other.");
    for format in [Format::GREY8, Format::GREYA8, Format::INDEX8, Format::RGBA8, Format::RGB8] {
        let with = |is_grey| base_of(format).with(iccp(b"Profile", &profile(is_grey, b"CC0")));
        group
            .valid(format_args!("{format}-right"), with(format.is_grey()))
            .broken(format_args!("{format}-wrong"), with(!format.is_grey()));
    }
    let patched = |profile: &[u8], offset, bytes: &[u8]| Chunk::new(b"iCCP", profile).patched(offset, bytes).data;
    group.broken("cmyk", with(&patched(&rgb, 16, b"CMYK"))).broken("empty-profile", with(&[]));

    let mut group = suite.group(
        IccpProfileHeader,
        "Whole profiles, some larger than a decoder's buffers, and data that only starts like one.",
    );
    let letters: Vec<_> = Rng::new(&[]).bytes(40_000).iter().map(|byte| b'a' + byte % 26).collect();
    group
        .valid("40-kb", with(&profile(false, &letters)))
        .valid("500-kb", with(&profile(false, &letters[..251].repeat(2000))));
    let bare_header = |size: u32| patched(&rgb[..size as usize], 0, &size.to_be_bytes());
    group
        .valid("128-bytes", with(&bare_header(128)))
        .absurd()
        .owes(Duty::Nothing)
        .broken("127-bytes", with(&bare_header(127)));
    group
        .twin(&with(&rgb))
        .broken("no-signature", with(&patched(&rgb, 36, b"acsq")))
        .broken("claims-2-gib", with(&patched(&rgb, 0, &[0x7f, 255, 255, 252])));

    let sized = profile(false, &vec![b'.'; 3144 - rgb.len() + 3]);
    let mut group = suite.group(
        IccpPhotoshopSrgb,
        "A profile of our own with the size and the device fields of the one that Photoshop embeds.",
    );
    group
        .valid("other-device", with(&sized))
        .valid("other-size", with(&patched(&rgb, 48, b"IEC sRGB")))
        .broken("alike", with(&patched(&sized, 48, b"IEC sRGB")));
}

/// A file whose colours really have only `bits` bits, so that a decoder which goes by sBIT gets the same ones.
fn reduced(format: Format, bits: u8) -> File {
    let (mut picture, depth) = (small(format), format.sample_depth());
    let (levels, max) = ((1u32 << bits) - 1, (1u32 << depth) - 1);
    let reduce = |sample: u32| ((sample >> (depth - bits)) * max + levels / 2) / levels;
    picture.palette.iter_mut().flatten().for_each(|sample| *sample = reduce((*sample).into()) as u8);
    picture
        .samples
        .iter_mut()
        .filter(|_| !format.is_indexed())
        .for_each(|sample| *sample = reduce((*sample).into()) as u16);
    file(picture)
}

fn significant_bits(suite: &mut Suite) {
    let count = |format: Format| if format.is_indexed() { 3 } else { format.channels() };
    for format in [Format::GREY8, Format::GREYA8, Format::RGB8, Format::INDEX8, Format::RGBA8] {
        length(
            suite,
            Rule::SbitLength,
            &format!("{format}-"),
            &base_of(format).with(sbit(&vec![8; count(format)])),
            b"sBIT",
        );
    }
    let mut group = suite.group(Rule::SbitDepthRange, "One significant bit and all of them, then none and one too many in the last channel. For an index the depth is 8.");
    for format in [Format::GREY2, Format::GREY16, Format::GREYA8, Format::RGB8, Format::INDEX2, Format::RGBA16] {
        let depth = format.sample_depth();
        for (bits, wrong) in [(1, 0), (depth, depth + 1)] {
            let mut values = vec![i64::from(bits); count(format)];
            group.valid(format_args!("{format}-{bits}"), reduced(format, bits).with(sbit(&values)));
            values[count(format) - 1] = wrong.into();
            group.illegal(format_args!("{format}-{wrong}"), "bits", reduced(format, bits).with(sbit(&values)));
        }
    }
    group.valid("rgb16-5-7-12", reduced(Format::RGB16, 1).with(sbit(&[5, 7, 12])));
}

fn standard_rgb(suite: &mut Suite) {
    byte_range(suite, Rule::SrgbIntent, "intent", 0..=3, |intent| base().with(srgb(intent)));
    let tagged = base().with(srgb(0));
    if suite.edition >= Edition::Third {
        let mut group =
            suite.group(Rule::SrgbWithIccp, "The text excuses two profiles beside cICP, and the diagrams don't.");
        group.valid("with-cicp", tagged.with(rgb_profile()).with(cicp(SRGB_CODES))).owes(Duty::Nothing);
    }
    let mut group = suite.group(Rule::SrgbWithIccp, "One profile, and two in both orders.");
    group.valid("alone", tagged.clone());
    group
        .broken("srgb-first", tagged.with(rgb_profile()))
        .broken("iccp-first", base().with(rgb_profile()).with(srgb(0)));

    let mut group = suite.group(
        Rule::SrgbGamma,
        "sRGB's own gamma in both orders, the edge of what rounding explains, and other gammas.",
    );
    group
        .valid("45555", tagged.with(gama(45555)))
        .owes(Duty::Nothing)
        .valid("gama-first", base().with(gama(45455)).with(srgb(0)))
        .valid("srgb-first", tagged.with(gama(45455)));
    group.broken("45556", tagged.with(gama(45556))).broken("linear", tagged.with(gama(100_000)));
    let shifted =
        |by: i64| tagged.with(chrm(std::array::from_fn(|index| SRGB_POINTS[index] + by * i64::from(index == 7))));
    let mut group = suite.group(
        Rule::SrgbChromaticities,
        "sRGB's own chromaticities, the edge of what rounding explains, and a step past it.",
    );
    group
        .valid("100-off", shifted(-100))
        .owes(Duty::Nothing)
        .valid("exact", shifted(0))
        .broken("101-off", shifted(-101));

    let mut group = suite.group(Rule::ColourPrecedence, "Two colour chunks of different rank, in both orders.");
    let ranked = [("cicp", cicp(SRGB_CODES)), ("iccp", rgb_profile()), ("srgb", srgb(1)), ("gama", gama(45455))];
    for (first, second) in
        [(0, 1), (0, 2), (0, 3), (1, 3), (2, 3)].into_iter().flat_map(|(high, low)| [(high, low), (low, high)])
    {
        let ((first_name, first), (second_name, second)) = (ranked[first].clone(), ranked[second].clone());
        group.valid(format_args!("{first_name}-{second_name}"), base().with(first).with(second));
    }
}

fn video(suite: &mut Suite) {
    use Rule::*;
    byte_range(suite, CicpMatrix, "matrix", 0..=0, |matrix| base().with(cicp([9, 16, matrix, 1])));
    byte_range(suite, CicpRangeFlag, "full-range", 0..=1, |flag| base().with(cicp([9, 18, 0, flag])));
    let (coded, display) = (base().with(cicp([9, 16, 0, 1])), mdcv(WIDE_POINTS, 40_000_000, 5));
    integer_range(suite, MdcvValueRange, "max", "max", |max| coded.with(mdcv(WIDE_POINTS, max, 5)));
    integer_range(suite, MdcvValueRange, "min", "min", |min| coded.with(mdcv(WIDE_POINTS, 40_000_000, min)));
    integer_range(suite, ClliValueRange, "max-cll", "max-cll", |level| coded.with(clli(level, 0)));
    integer_range(suite, ClliValueRange, "max-fall", "max-fall", |level| coded.with(clli(0, level)));
    let mut group = suite.group(MdcvNeedsCicp, "cICP before mDCV, after it, and not at all.");
    group
        .valid("cicp-after", coded.before(b"cICP", display.clone()))
        .valid("cicp-before", coded.with(display.clone()))
        .broken("no-cicp", base().with(display));

    let in_order = |order: [usize; 4]| {
        coded.with(mdcv(std::array::from_fn(|index| WIDE_POINTS[2 * order[index / 2] + index % 2]), 40_000_000, 5))
    };
    let mut group = suite.group(
        MdcvPrimaryOrder,
        "The primaries in order, all alike, in the order of video streams, and with the last two swapped.",
    );
    group
        .valid("all-alike", in_order([3; 4]))
        .absurd()
        .valid("rgb", in_order([0, 1, 2, 3]))
        .broken("gbr", in_order([1, 2, 0, 3]))
        .broken("rbg", in_order([0, 2, 1, 3]));
}
