//! sBIT.

use super::patterns::length;
use crate::decoder::cases::{Suite, base_of, file, small};
use pngcert_codec::Rule;
use pngcert_forge::{File, Format, chunks::sbit};

/// A file whose colours really have only `bits` bits, so that a decoder which goes by sBIT gets the same ones.
fn reduced(format: Format, bits: u8) -> File {
    let mut picture = small(format);
    let depth = format.sample_depth();
    let levels = (1u32 << bits) - 1;
    let max = (1u32 << depth) - 1;
    // Keeps the high bits, and scales them back up to the depth.
    let reduce = |sample: u32| ((sample >> (depth - bits)) * max + levels / 2) / levels;
    for sample in picture.palette.iter_mut().flatten() {
        *sample = reduce((*sample).into()) as u8;
    }
    if !format.is_indexed() {
        for sample in &mut picture.samples {
            *sample = reduce((*sample).into()) as u16;
        }
    }
    file(picture)
}

pub fn add(suite: &mut Suite) {
    for format in [Format::GREY8, Format::GREYA8, Format::RGB8, Format::INDEX8, Format::RGBA8] {
        let file = base_of(format).with(sbit(&vec![8; format.sbit_length()]));
        length(suite, Rule::SbitLength, &format!("{format}-"), &file, b"sBIT");
    }
    let mut group = suite.group(Rule::SbitDepthRange, "One significant bit and all of them, then none and one too many in the last channel. For an index the depth is 8.");
    for format in [Format::GREY2, Format::GREY16, Format::GREYA8, Format::RGB8, Format::INDEX2, Format::RGBA16] {
        let depth = format.sample_depth();
        for (bits, wrong) in [(1, 0), (depth, depth + 1)] {
            let mut values = vec![i64::from(bits); format.sbit_length()];
            group.valid(format_args!("{format}-{bits}"), reduced(format, bits).with(sbit(&values)));
            values[format.sbit_length() - 1] = wrong.into();
            group.illegal(format_args!("{format}-{wrong}"), "bits", reduced(format, bits).with(sbit(&values)));
        }
    }
    group.valid("rgb16-5-7-12", reduced(Format::RGB16, 1).with(sbit(&[5, 7, 12])));

    let mut group = suite.group(Rule::SbitDepthRange, "The depths of real displays and sensors.");
    for (name, format, bits) in [
        ("565", Format::RGB8, &[5, 6, 5][..]),
        ("5551", Format::RGBA8, &[5, 5, 5, 1]),
        ("palette-666", Format::INDEX8, &[6; 3]),
        ("10-bit", Format::RGB16, &[10; 3]),
        ("12-bit", Format::GREY16, &[12]),
        ("14-bit", Format::RGB16, &[14; 3]),
    ] {
        // Black and white are exact at any depth, which no other level is where the channels differ.
        let is_uniform = bits.iter().all(|&other| other == bits[0]);
        let picture = reduced(format, if is_uniform { bits[0] as u8 } else { 1 });
        group.under("sbit/usual").valid(name, picture.with(sbit(bits)));
    }
}
