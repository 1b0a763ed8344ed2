//! tEXt, zTXt and iTXt.

use super::patterns::keyword;
use crate::{
    cases::base,
    forge::{Chunk, chunks::*},
    suite::Suite,
};
use pngcert_codec::{Edition, Rule};

type Make = fn(&[u8], &[u8]) -> Chunk;

const PLAIN_ITXT: Make = |keyword, text| itxt(keyword, 0, "", b"", text);
const PACKED_ITXT: Make = |keyword, text| itxt(keyword, 1, "", b"", text);

pub fn add(suite: &mut Suite) {
    use Rule::*;
    keyword(suite, [TextSeparator, TextKeywordLength, TextKeywordCharacters, TextKeywordSpaces], &base(), |keyword| {
        text(keyword, b"Text")
    });
    keyword(suite, [ZtxtSeparator, ZtxtKeywordLength, ZtxtKeywordCharacters, ZtxtKeywordSpaces], &base(), |keyword| {
        ztxt(keyword, b"Text")
    });
    keyword(suite, [ItxtSeparator, ItxtKeywordLength, ItxtKeywordCharacters, ItxtKeywordSpaces], &base(), |keyword| {
        PLAIN_ITXT(keyword, b"Text")
    });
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
        .must_not_yield("zTXt", b"Text")
        .broken(8, packed.patched(b"zTXt", 6, &[8]))
        .must_not_yield("zTXt", b"Text")
        .broken("missing", packed.resized(b"zTXt", 6));
    international(suite);
    languages(suite);
    unicode(suite);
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
        broken.iter().for_each(|(name, text)| _ = group.broken(format_args!("{prefix}{name}"), with(text)));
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

fn international(suite: &mut Suite) {
    let with = |flag| base().with(itxt(b"Title", flag, "de", b"Titel", b"Text"));
    let mut group = suite.group(Rule::ItxtFields, "The chunk ends after each field before its text.");
    group.valid("no-text", base().with(itxt(b"Title", 0, "de", b"Titel", b"")));
    for (name, length) in [("no-flag", 6), ("no-method", 7), ("open-language", 10), ("open-translation", 16)] {
        group.broken(name, with(0).resized(b"iTXt", length));
    }
    suite
        .group(Rule::ItxtFlag, "Both flags, and others.")
        .valid(1, with(1))
        .valid(0, with(0))
        .broken(2, with(2))
        .must_not_yield("iTXt", b"Text")
        .broken(255, with(255))
        .must_not_yield("iTXt", b"Text");
    let with_method = |flag, method| with(flag).patched(b"iTXt", 7, &[method]);
    suite
        .group(Rule::ItxtMethod, "Compressed text under method 0 and under another.")
        .valid(0, with(1))
        .broken(1, with_method(1, 1))
        .must_not_yield("iTXt", b"Text");
    let mut group = suite.group(
        Rule::ItxtUnusedMethod,
        "The encoder is at fault, but a decoder ignores the method of text that isn't compressed.",
    );
    group.valid(0, with(0)).broken(1, with_method(0, 1)).broken(255, with_method(0, 255));

    let xmp = |keyword| base().with(PLAIN_ITXT(keyword, b"<x:xmpmeta xmlns:x=\"adobe:ns:meta/\"/>"));
    suite
        .group(Rule::ItxtXmp, "A packet under the keyword for XMP, and under another.")
        .valid("other-keyword", xmp(b"Comment"))
        .broken("packet", xmp(b"XML:com.adobe.xmp"));
    let (key, packet) = (b"XML:com.adobe.xmp", b"<x:xmpmeta xmlns:x=\"adobe:ns:meta/\"/>");
    let mut group = suite.group(Rule::TextXmpForm, "A packet in the recommended form, and in each other.");
    group.valid("plain", xmp(key)).also(Rule::ItxtXmp);
    group.broken("in-text", base().with(text(key, packet))).broken("in-ztxt", base().with(ztxt(key, packet)));
    for (name, flag, language, translated) in
        [("compressed", 1, "", ""), ("language", 0, "en", ""), ("translated", 0, "", "XMP")]
    {
        group.broken(name, base().with(itxt(key, flag, language, translated.as_bytes(), packet))).also(Rule::ItxtXmp);
    }
    let translated = |keyword: &[u8]| base().with(itxt(b"Title", 0, "de", keyword, b"Text"));
    suite
        .group(Rule::ItxtNewline, "A translated keyword is one line.")
        .twin(&translated(b"A B"))
        .broken("in-translation", translated(b"A\nB"));
    suite
        .group(Rule::ItxtControl, "A tab in the translated keyword.")
        .twin(&translated(b"A B"))
        .broken("in-translation", translated(b"A\tB"));
    suite
        .group(Rule::ItxtUtf8, "A translated keyword in Latin-1.")
        .twin(&translated("Über".as_bytes()))
        .broken("in-translation", translated(b"\xdcber"));
}

fn languages(suite: &mut Suite) {
    let (edition, tagged) = (suite.edition, |tag: &str| base().with(itxt(b"Title", 0, tag, b"", b"Text")));
    let mut group = suite.group(Rule::ItxtLanguage, "Tags on the edges of each edition's grammar.");
    group.valid("empty", tagged("")).valid("mixed-case", tagged("ZH-hANS-cn")).valid("private-8", tagged("x-abcdefgh"));
    for (name, tag) in [
        ("private-9", "x-abcdefghi"),
        ("underscore", "en_GB"),
        ("double-hyphen", "en--GB"),
        ("open-end", "en-"),
        ("not-ascii", "é"),
    ] {
        group.broken(name, tagged(tag));
    }
    for (name, tag, is_valid) in [
        ("digits", "es-419", edition >= Edition::Second),
        ("extension", "ar-AE-u-nu-latn", true),
        ("grandfathered", "i-klingon", true),
        ("two-regions", "de-DE-AT", edition < Edition::Third),
        ("bare-singleton", "en-u", edition < Edition::Third),
    ] {
        if is_valid {
            group.valid(name, tagged(tag))
        } else {
            group.broken(name, tagged(tag))
        };
    }
    let mut group = suite.group(
        Rule::ItxtLanguageRegistry,
        "Registered subtags, whether or not they suit each other, and one that is not registered in each place.",
    );
    group.valid("unusual-together", tagged("en-yue-pinyin-pinyin")).valid("registered", tagged("tlh"));
    for (name, tag) in [("language", "abcdefgh"), ("script", "en-Abcd"), ("variant", "zh-pinyin-abcdefgh")] {
        group.broken(format_args!("unregistered-{name}"), tagged(tag));
    }
}

fn unicode(suite: &mut Suite) {
    for (prefix, make) in [("", PLAIN_ITXT), ("compressed-", PACKED_ITXT)] {
        let with = |text: &[u8]| base().with(make(b"Comment", text));
        let mut group = suite.group(
            Rule::ItxtUtf8,
            "The ends of each length of UTF-8 sequence, and each way for a sequence to be malformed.",
        );
        group.valid(
            format_args!("{prefix}edges"),
            with("\u{a0}\u{7ff}\u{800}\u{d7ff}\u{e000}\u{fffd}\u{10000}\u{10fffd}".as_bytes()),
        );
        let malformed = [
            ("latin1", &b"Caf\xe9 noir"[..]),
            ("stray", b"A\x80B"),
            ("overlong", b"A\xc0\xafB"),
            ("surrogate", b"A\xed\xa0\x80B"),
            ("too-high", b"A\xf4\x90\x80\x80B"),
            ("cut", b"A\xe2\x82"),
        ];
        malformed.into_iter().for_each(|(name, text)| _ = group.broken(format_args!("{prefix}{name}"), with(text)));
    }
    let mut group = suite.group(
        Rule::ItxtUtf8,
        "Three-byte characters throughout, so that one straddles the edge of any buffer whose size is a power of two.",
    );
    group.valid("compressed-300-kb", base().with(PACKED_ITXT(b"Comment", "€".repeat(100_000).as_bytes())));
}
