//! The place and length of every colour chunk; cHRM, gAMA and sRGB; and which chunk takes precedence.

use super::patterns::{BEFORE_PALETTE, byte_range, integer_range, length, placed};
use crate::decoder::cases::{Duty, Suite, base, indexed};
use pngcert_codec::{Edition, Rule};
use pngcert_forge::{Chunk, chunks::*, icc::profile};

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
        if let Some(rule) = length_rule {
            length(suite, rule, "", &file, &kind);
        }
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
    group.valid_each(&[220_000, 100_000], |gamma| base().with(gama(gamma)));
    group.broken(0, base().with(gama(0))).should_drop(b"gAMA");

    let codes = cicp([9, 16, 0, 1]);
    for (rule, file, chunk) in [
        (Rule::SbitOrder, base(), sbit(&[8; 3])),
        (Rule::CicpOrder, base(), codes.clone()),
        (Rule::MdcvOrder, base().with(codes), mdcv(WIDE_POINTS, 40_000_000, 5)),
    ] {
        suite
            .group(rule, "After IDAT in a file without PLTE, so that a check against the palette alone misses it.")
            .twin(&file.with(chunk.clone()))
            .broken("after-idat-without-plte", file.after(b"IDAT", chunk));
    }

    standard_rgb(suite);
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

    suite
        .group(Rule::SrgbChromaticities, "sRGB before and after both of the chunks that it overrides.")
        .valid("srgb-gama-chrm", base().with_all([srgb(0), gama(45455), chrm(SRGB_POINTS)]))
        .valid("chrm-gama-srgb", base().with_all([chrm(SRGB_POINTS), gama(45455), srgb(0)]));

    let mut group = suite.group(Rule::ColourPrecedence, "Two colour chunks of different rank, in both orders.");
    let ranked = [("cicp", cicp(SRGB_CODES)), ("iccp", rgb_profile()), ("srgb", srgb(1)), ("gama", gama(45455))];
    for (first, second) in
        [(0, 1), (0, 2), (0, 3), (1, 3), (2, 3)].into_iter().flat_map(|(high, low)| [(high, low), (low, high)])
    {
        let (first_name, first) = ranked[first].clone();
        let (second_name, second) = ranked[second].clone();
        group.valid(format_args!("{first_name}-{second_name}"), base().with(first).with(second));
    }
}
