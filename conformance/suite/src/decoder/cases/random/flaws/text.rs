//! The content of tEXt, zTXt and iTXt.

use super::{FlawedFile, Flaws, Remarks};
use pngcert_codec::{
    Edition,
    Rule::{self, *},
};
use pngcert_forge::{Chunk, chunks::*};

const XMP: &[u8] = b"XML:com.adobe.xmp";
const PACKET: &[u8] = b"<x:xmpmeta xmlns:x=\"adobe:ns:meta/\"/>";

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

/// Compressed or not.
fn international(it: &FlawedFile, text: &[u8]) -> Chunk {
    itxt(b"Comment", it.pick(&[0, 1]), "", b"", text)
}

pub fn add(flaws: &mut Flaws) {
    characters(flaws, [TextNull, TextNewline, TextControl], |_, words| text(b"Comment", &latin1(words)));
    characters(flaws, [ZtxtNull, ZtxtNewline, ZtxtControl], |_, words| ztxt(b"Comment", &latin1(words)));
    characters(flaws, [ItxtNull, ItxtNewline, ItxtControl], |it, words| international(it, words.as_bytes()));
    flaws.add(ZtxtMethod, &[], |it| {
        it.swap(ztxt(b"Title", b"Text").patched(6, &[it.pick(&[1, 8, 255])])).must_not_yield(b"zTXt", b"Text")
    });
    flaws.add(ZtxtMethod, &[], |it| it.swap(ztxt(b"Title", b"Text").resized(6)));
    flaws.add(TextCreationTime, &[], |it| {
        let dates =
            ["2001-02-03T04:05:06", "2001:02:03 04:05:06", "2001-13-03T04:05:06Z", "3 Feb 2001 24:05 GMT", "Today"];
        it.swap(text(b"Creation Time", it.pick(&dates).as_bytes()))
    });
    flaws.add(TextXmpForm, &[], |it| it.swap(text(XMP, PACKET)));
    flaws.add(ItxtXmp, &[], |it| it.swap(itxt(XMP, 0, "", b"", PACKET)));
    fields(flaws);
    languages_and_encoding(flaws);
}

fn characters(flaws: &mut Flaws, rules: [Rule; 3], make: fn(&FlawedFile, &str) -> Chunk) {
    let intruders: [&[&str]; 3] = [&["\0"], &["\r", "\r\n"], &["\x01", "\x1b", "\x1f", "\x7f", "\u{9f}"]];
    for (rule, intruders) in rules.into_iter().zip(intruders) {
        flaws.add(rule, &[], move |it| {
            let words = [it.pick(&["", "One", "Café"]), it.pick(intruders), it.pick(&["", "two"])].concat();
            it.swap(make(it, &words))
        });
    }
}

fn fields(flaws: &mut Flaws) {
    // The flag is at 6 and the method at 7. The language ends at 10, and the translated keyword at 16.
    let flagged = |flag: u8| itxt(b"Title", flag, "de", b"Titel", b"Text");
    let not_zero = |it: &FlawedFile| [it.pick(&[1, 8, 255])];
    flaws.add(ItxtFields, &[], move |it| it.swap(flagged(0).resized(it.pick(&[6, 7, 10, 16]))));
    flaws.add(ItxtFlag, &[], move |it| it.swap(flagged(it.pick(&[2, 255]))).must_not_yield(b"iTXt", b"Text"));
    flaws
        .add(ItxtMethod, &[], move |it| it.swap(flagged(1).patched(7, &not_zero(it))).must_not_yield(b"iTXt", b"Text"));
    flaws.add(ItxtUnusedMethod, &[], move |it| it.swap(flagged(0).patched(7, &not_zero(it))));
    for (rule, translated) in [(ItxtNewline, &b"A\nB"[..]), (ItxtControl, b"A\tB"), (ItxtUtf8, b"\xdcber")] {
        flaws.add(rule, &[], move |it| it.swap(itxt(b"Title", 0, "de", translated, b"Text")));
    }
}

fn languages_and_encoding(flaws: &mut Flaws) {
    let tagged = |it: &FlawedFile, tags: &[&str]| it.swap(itxt(b"Title", 0, it.pick(tags), b"", b"Text"));
    flaws.add(ItxtLanguage, &[], move |it| tagged(it, &["x-abcdefghi", "en_GB", "en--GB", "en-", "é"]));
    // What only this edition's grammar forbids.
    match flaws.edition {
        Edition::V1_2 => flaws.add(ItxtLanguage, &[], move |it| tagged(it, &["es-419"])),
        Edition::Second => {}
        _ => flaws.add(ItxtLanguage, &[], move |it| tagged(it, &["de-DE-AT", "en-u"])),
    }
    flaws.add(ItxtLanguageRegistry, &[], move |it| tagged(it, &["abcdefgh", "en-Abcd", "zh-pinyin-abcdefgh"]));
    for _ in 0..2 {
        flaws.add(ItxtUtf8, &[], |it| {
            let malformed = [&b"\xe9 "[..], b"\x80", b"\xc0\xaf", b"\xed\xa0\x80", b"\xf4\x90\x80\x80", b"\xe2\x82"];
            it.swap(international(it, &[&b"A"[..], it.pick(&malformed), it.pick(&[&b""[..], b"B"])].concat()))
        });
    }
}
