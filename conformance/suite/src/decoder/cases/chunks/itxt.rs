//! The fields that only iTXt has, and its UTF-8.

use super::text::{PACKED_ITXT, PLAIN_ITXT};
use crate::decoder::cases::{Suite, base};
use pngcert_codec::{Edition, Rule};
use pngcert_forge::chunks::*;

pub fn add(suite: &mut Suite) {
    fields(suite);
    languages(suite);
    unicode(suite);
}

fn fields(suite: &mut Suite) {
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
        .must_not_yield(b"iTXt", b"Text")
        .broken(255, with(255))
        .must_not_yield(b"iTXt", b"Text");
    let with_method = |flag, method| with(flag).patched(b"iTXt", 7, &[method]);
    suite
        .group(Rule::ItxtMethod, "Compressed text under method 0 and under another.")
        .valid(0, with(1))
        .broken(1, with_method(1, 1))
        .must_not_yield(b"iTXt", b"Text");
    let mut group = suite.group(
        Rule::ItxtUnusedMethod,
        "The encoder is at fault, but a decoder ignores the method of text that isn't compressed.",
    );
    group.valid(0, with(0)).broken(1, with_method(0, 1)).broken(255, with_method(0, 255));

    let key = b"XML:com.adobe.xmp";
    let packet = b"<x:xmpmeta xmlns:x=\"adobe:ns:meta/\"/>";
    let xmp = |keyword| base().with(PLAIN_ITXT(keyword, packet));
    suite
        .group(Rule::ItxtXmp, "A packet under the keyword for XMP, and under another.")
        .valid("other-keyword", xmp(b"Comment"))
        .broken("packet", xmp(key));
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
    let edition = suite.edition;
    let tagged = |tag: &str| base().with(itxt(b"Title", 0, tag, b"", b"Text"));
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
    for (name, tag) in [("language", "tok"), ("script", "kaw-Kawi"), ("region", "en-CQ")] {
        group.valid(format_args!("recent-{name}"), tagged(tag));
    }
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
        for (name, text) in malformed {
            group.broken(format_args!("{prefix}{name}"), with(text));
        }
    }
    let mut group = suite.group(
        Rule::ItxtUtf8,
        "Three-byte characters throughout, so that one straddles the edge of any buffer whose size is a power of two.",
    );
    group.valid("compressed-300-kb", base().with(PACKED_ITXT(b"Comment", "€".repeat(100_000).as_bytes())));
}
