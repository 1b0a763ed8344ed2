//! IHDR.

use super::patterns::{length, once};
use crate::decoder::cases::{Suite, base, base_of, indexed, small};
use pngcert_codec::Rule;
use pngcert_forge::{Format, Plan, chunks::*};

pub fn add(suite: &mut Suite) {
    let titled = base().with(text(b"Title", b"Order"));
    let mut group = suite.group(Rule::IhdrFirst, "Another chunk comes before IHDR, or there is none.");
    group
        .valid("first", titled.clone())
        .broken("after-text", titled.changed(|file| file.chunks.swap(0, 1)))
        .broken("absent", titled.without(b"IHDR"));
    group.twin(&base()).broken("after-idat", base().changed(|file| file.chunks.swap(0, 1)));
    group.twin(&indexed()).broken("after-plte", indexed().changed(|file| file.chunks.swap(0, 1)));
    once(suite, Rule::IhdrOnce, &base(), b"IHDR");
    let larger = base_of(Format::RGBA16).chunk(b"IHDR").patched(0, &be32(&[300, 300]));
    let mut group = suite.group(
        Rule::IhdrOnce,
        "A second header announces a larger image, for which buffers sized by the first are too small.",
    );
    group
        .twin(&base())
        .broken("larger", base().after(b"IHDR", larger.clone()))
        .broken("larger-after-idat", base().after(b"IDAT", larger));
    length(suite, Rule::IhdrLength, "", &base(), b"IHDR");

    for (rule, offset) in [(Rule::IhdrWidthRange, 0), (Rule::IhdrHeightRange, 4)] {
        let least = Plan::noise(Format::RGB8, 1, 1).file();
        let mut group = suite.group(
            rule,
            "A side of 1, of 0, and with its top bit set, where dropping that bit would leave a sound file.",
        );
        group.valid(1, least.clone());
        for side in [0u32, 1 << 31, (1 << 31) + 1, u32::MAX] {
            group.broken(format_args!("{side:x}"), least.patched(b"IHDR", offset, &side.to_be_bytes()));
        }
    }
    fields(suite);
}

fn fields(suite: &mut Suite) {
    let grey = base_of(Format::GREY8);
    for (rule, offset, legal, wrong) in [
        (Rule::IhdrBitDepth, 8, 8, &[0, 3, 5, 7, 9, 12, 15, 17, 24, 32, 136][..]),
        (Rule::IhdrColourType, 9, 0, &[1, 5, 7, 8, 128, 255]),
        (Rule::IhdrCompressionMethod, 10, 0, &[1, 8, 128, 255]),
        (Rule::IhdrFilterMethod, 11, 0, &[1, 64, 128, 255]),
        (Rule::IhdrInterlaceMethod, 12, 0, &[2, 3, 128, 255]),
    ] {
        let mut group = suite.group(rule, "Undefined values next to the defined ones, and private ones from 128 up, in a file that is otherwise sound.");
        group.valid(legal, grey.clone());
        group.broken_each(wrong, |value| grey.patched(b"IHDR", offset, &[value]));
    }
    let interlaced = Plan::noise(Format::GREY8, 7, 5).interlaced(true).file();
    let mut group = suite.group(
        Rule::IhdrInterlaceMethod,
        "The data is in Adam7's order, so it decodes if any method but 0, or any odd one, is taken for 1.",
    );
    group.twin(&interlaced);
    for method in [2, 3, 255] {
        group.broken(format_args!("{method}-over-adam7"), interlaced.patched(b"IHDR", 12, &[method]));
    }
    let mut group = suite.group(Rule::IhdrDepthForColour, "Each forbidden pair, with data that would fit it.");
    group.valid(Format::GREY16, base_of(Format::GREY16));
    for legal in [Format::RGB8, Format::INDEX8, Format::GREYA8, Format::RGBA8] {
        group.twin(&base_of(legal));
        for &depth in if legal.is_indexed() { &[16][..] } else { &[1, 2, 4] } {
            group.broken(Format { depth, ..legal }, Plan::from(small(legal).cut_to(depth)).file());
        }
    }
}
