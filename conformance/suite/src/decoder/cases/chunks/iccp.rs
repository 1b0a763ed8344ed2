//! iCCP.

use super::patterns::{FILLS_A_BUFFER, incompressible, keyword};
use crate::decoder::cases::{Duty, Suite, base, base_of};
use pngcert_codec::Rule::*;
use pngcert_forge::{Chunk, Format, Rng, chunks::*, icc::profile};

fn patched(profile: &[u8], offset: usize, bytes: &[u8]) -> Vec<u8> {
    Chunk::new(b"iCCP", profile).patched(offset, bytes).data
}

/// Where a tag's name, offset and size stand in the table.
fn entry(profile: &[u8], tag: &[u8; 4]) -> usize {
    (132..).step_by(12).find(|&offset| profile[offset..].starts_with(tag)).expect("the profile has the tag")
}

fn tags(suite: &mut Suite) {
    let rgb = profile(false, b"CC0");
    let with = |profile: &[u8]| base().with(iccp(b"Profile", profile));
    let with_integer = |offset, value: usize| with(&patched(&rgb, offset, &(value as u32).to_be_bytes()));
    // The last tag is a curve of 14 bytes, which is padded to 16.
    let last = entry(&rgb, b"bTRC");
    suite
        .group(IccpTagTable, "A tag that ends with the profile, and tags and tables that run past its end.")
        .valid("tag-to-the-end", with_integer(last + 8, 16))
        .broken("tag-past-the-end", with_integer(last + 8, 17))
        .twin(&with(&rgb))
        .broken("offset-wraps", with_integer(last + 4, 0xffff_fffc))
        .broken("size-wraps", with_integer(last + 8, 0xffff_fffc))
        .broken("table-past-the-end", with_integer(128, (rgb.len() - 132) / 12 + 1))
        .broken("table-size-wraps", with_integer(128, (1 << 30) + 9));

    let mut group = suite.group(IccpRequiredTags, "Whole profiles, and ones in which a needed tag has another name.");
    let without = |profile: &[u8], tag: &[u8; 4]| patched(profile, entry(profile, tag), b"zzzz");
    group.valid("display", with(&rgb));
    for tag in [b"desc", b"cprt", b"wtpt", b"gXYZ", b"bTRC"] {
        group.broken(format_args!("no-{}", tag.to_ascii_lowercase().escape_ascii()), with(&without(&rgb, tag)));
    }
    // A printer's profile needs a lookup table, where a scanner's can do with a matrix.
    group
        .valid("input", with(&patched(&rgb, 12, b"scnr")))
        .broken("output-with-matrix", with(&patched(&rgb, 12, b"prtr")));
    let grey = profile(true, b"CC0");
    let with_grey = |profile: &[u8]| base_of(Format::GREY8).with(iccp(b"Profile", profile));
    group.valid("grey", with_grey(&grey)).broken("no-ktrc", with_grey(&without(&grey, b"kTRC")));
}

pub fn add(suite: &mut Suite) {
    let rgb = profile(false, b"CC0");
    let with = |profile: &[u8]| base().with(iccp(b"Profile", profile));
    keyword(suite, |name| iccp(name, &rgb));
    let mut group = suite.group(IccpMethod, "The method is 0, another, or not there.");
    group
        .valid(0, with(&rgb))
        .broken(1, with(&rgb).patched(b"iCCP", 8, &[1]))
        .must_not_yield(b"iCCP", &rgb)
        .broken("missing", with(&rgb).resized(b"iCCP", 8));

    let mut group = suite.group(IccpColourSpace, "Each colour type with its own kind of profile, and with the other.");
    for format in [Format::GREY8, Format::GREYA8, Format::INDEX8, Format::RGBA8, Format::RGB8] {
        let with = |is_grey| base_of(format).with(iccp(b"Profile", &profile(is_grey, b"CC0")));
        group
            .valid(format_args!("{format}-right"), with(format.is_grey()))
            .broken(format_args!("{format}-wrong"), with(!format.is_grey()));
    }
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
        .also(IccpTagTable)
        .absurd()
        .owes(Duty::Nothing)
        .broken("127-bytes", with(&bare_header(127)));
    group
        .twin(&with(&rgb))
        .broken("no-signature", with(&patched(&rgb, 36, b"acsq")))
        .broken("claims-2-gib", with(&patched(&rgb, 0, &[0x7f, 255, 255, 252])));
    suite
        .group(IccpProfileHeader, FILLS_A_BUFFER)
        .valid("stored-over-32-kib", with(&profile(false, &incompressible())));

    let sized = profile(false, &vec![b'.'; 3144 - rgb.len() + 3]);
    let mut group = suite.group(
        IccpPhotoshopSrgb,
        "A profile of our own with the size and the device fields of the one that Photoshop embeds.",
    );
    group
        .valid("other-device", with(&sized))
        .valid("other-size", with(&patched(&rgb, 48, b"IEC sRGB")))
        .broken("alike", with(&patched(&sized, 48, b"IEC sRGB")));
    tags(suite);
}
