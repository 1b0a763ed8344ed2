//! What tEXt, zTXt and iTXt have in common, and zTXt's method.

use super::patterns::{FILLS_A_BUFFER, incompressible, keyword};
use crate::decoder::cases::{Suite, base};
use pngcert_codec::Rule;
use pngcert_forge::{Chunk, chunks::*};

type Make = fn(&[u8], &[u8]) -> Chunk;

pub(super) const PLAIN_ITXT: Make = |keyword, text| itxt(keyword, 0, "", b"", text);
pub(super) const PACKED_ITXT: Make = |keyword, text| itxt(keyword, 1, "", b"", text);

pub fn add(suite: &mut Suite) {
    use Rule::*;
    keyword(suite, |keyword| text(keyword, b"Text"));
    keyword(suite, |keyword| ztxt(keyword, b"Text"));
    keyword(suite, |keyword| PLAIN_ITXT(keyword, b"Text"));
    characters(suite, [TextNull, TextNewline, TextControl], "", text);
    characters(suite, [ZtxtNull, ZtxtNewline, ZtxtControl], "", ztxt);
    characters(suite, [ItxtNull, ItxtNewline, ItxtControl], "", PLAIN_ITXT);
    characters(suite, [ItxtNull, ItxtNewline, ItxtControl], "compressed-", PACKED_ITXT);
    values(suite);
    dates(suite);
    let packed = base().with(ztxt(b"Title", b"Text"));
    let mut group = suite.group(ZtxtMethod, "The method is 0, another, or not there.");
    group
        .valid(0, packed.clone())
        .broken(1, packed.patched(b"zTXt", 6, &[1]))
        .must_not_yield(b"zTXt", b"Text")
        .broken(8, packed.patched(b"zTXt", 6, &[8]))
        .must_not_yield(b"zTXt", b"Text")
        .broken("missing", packed.resized(b"zTXt", 6));
}

fn characters(suite: &mut Suite, [null, newline, control]: [Rule; 3], prefix: &str, make: Make) {
    let encode = |text: &str| {
        if null == Rule::ItxtNull {
            text.into()
        } else {
            text.chars().map(|character| character as u8).collect::<Vec<_>>()
        }
    };
    let mut add = |rule, reason, valid: (&str, &str), broken: &[(&str, &str)]| {
        let with = |text: &str| base().with(make(b"Comment", &encode(text)));
        let mut group = suite.group(rule, reason);
        group.valid(format_args!("{prefix}{}", valid.0), with(valid.1));
        for (name, text) in broken.iter() {
            group.broken(format_args!("{prefix}{name}"), with(text));
        }
    };
    add(
        null,
        "A zero byte inside the text, and at its end as C would write it.",
        ("none", "One two"),
        &[("inside", "One\0two"), ("end", "One two\0")],
    );
    add(newline, "The three ways to end a line.", ("lf", "One\ntwo\n"), &[("crlf", "One\r\ntwo"), ("cr", "One\rtwo")]);
    let controls = [("escape", "A\x1b[31mB"), ("31", "A\x1fB"), ("127", "A\x7fB"), ("159", "A\u{9f}B")];
    add(
        control,
        "The ends of the printable ranges, and control characters next to them.",
        ("edges", "A ~\u{a0}\u{ff}B"),
        &controls,
    );
}

fn values(suite: &mut Suite) {
    let printable: Vec<_> = (32..=126).chain(160..=255).collect();
    for (name, make, alphabet) in [
        ("text", text as Make, &printable[..]),
        ("ztxt", ztxt, &printable),
        ("itxt", PLAIN_ITXT, &printable[..95]),
        ("itxt-compressed", PACKED_ITXT, &printable[..95]),
    ] {
        let mut group = suite.group(Rule::TextValue, "Text that is empty, has every character, overflows 32 and 64 KiB, repeats its keyword, or follows the image.");
        group.under(format_args!("text/value/{name}"));
        let long = |length: usize| alphabet.iter().copied().cycle().take(length).collect::<Vec<_>>();
        for length in
            [0, alphabet.len(), 33_000, 70_000].into_iter().filter(|&length| length < 70_000 || name != "itxt")
        {
            group.valid(length, base().with(make(b"Comment", &long(length))));
        }
        group.valid("repeated-keyword", base().with(make(b"Comment", b"First")).with(make(b"Comment", b"Second")));
        group.valid("after-idat", base().after(b"IDAT", make(b"Comment", b"Late")));
    }
    let mut group =
        suite.group(Rule::TextValue, "Latin-1 that happens to be valid UTF-8, and text that inflates a thousandfold.");
    group.valid("looks-like-utf8", base().with(text(b"Caf\xc3\xa9", b"\xc3\xa9t\xc3\xa9")));
    group.valid("2-mb", base().with(ztxt(b"Comment", &vec![b'a'; 2_000_000]))).large();
    let letters = incompressible();
    suite
        .group(Rule::TextValue, FILLS_A_BUFFER)
        .valid("text/stored-32-kib", base().with(text(b"Comment", &letters[..32760])))
        .valid("ztxt/stored-over-32-kib", base().with(ztxt(b"Comment", &letters)));
}

fn dates(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::TextCreationTime,
        "Both recommended forms with and without their optional parts, and forms that programs write in their place.",
    );
    let dated = |date: &str| base().with(text(b"Creation Time", date.as_bytes()));
    for (name, date) in [
        ("rfc1123", "Sat, 03 Feb 2001 04:05:06 +0100"),
        ("rfc1123-short", "3 Feb 01 04:05 GMT"),
        ("rfc1123-comment", "Mon,31 Dec 2001 23:59:60 +0000 (UTC)"),
        ("rfc1123-military", "3 Feb 2001 04:05 Z"),
        ("rfc3339-fraction", "2001-02-03T04:05:06.789-08:00"),
        ("rfc3339", "2001-02-03T04:05:06Z"),
    ] {
        group.valid(name, dated(date));
    }
    for (name, date) in [
        ("no-zone", "2001-02-03T04:05:06"),
        ("exif", "2001:02:03 04:05:06"),
        ("bad-month", "3 Fev 2001 04:05 GMT"),
        ("bad-zone", "3 Feb 2001 04:05 +1"),
        ("bad-zone-name", "3 Feb 2001 04:05 noon"),
        ("month-13", "2001-13-03T04:05:06Z"),
        ("hour-24", "3 Feb 2001 24:05 GMT"),
        ("signed-day", "+3 Feb 2001 04:05 GMT"),
        ("short-month", "2001-2-03T04:05:06Z"),
    ] {
        group.broken(name, dated(date));
    }
}
