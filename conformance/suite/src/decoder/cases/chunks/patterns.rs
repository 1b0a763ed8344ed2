//! Cases that many chunks need in the same shape.

use crate::decoder::cases::{Duty, MAX, Suite, base};
use pngcert_codec::Rule::{self, *};
use pngcert_forge::{Chunk, File, Rng};
use std::ops::RangeInclusive;

/// Where a chunk may stand: after IHDR, after PLTE, after IDAT.
pub const BEFORE_PALETTE: [bool; 3] = [true, false, false];
pub const AFTER_PALETTE: [bool; 3] = [false, true, false];
pub const BEFORE_DATA: [bool; 3] = [true, true, false];

/// For each chunk that starts with a keyword or a name, the rules on its separator, length, characters and spaces.
pub const NAMES: [[Rule; 4]; 6] = [
    [TextSeparator, TextKeywordLength, TextKeywordCharacters, TextKeywordSpaces],
    [ZtxtSeparator, ZtxtKeywordLength, ZtxtKeywordCharacters, ZtxtKeywordSpaces],
    [ItxtSeparator, ItxtKeywordLength, ItxtKeywordCharacters, ItxtKeywordSpaces],
    [IccpSeparator, IccpNameLength, IccpNameCharacters, IccpNameSpaces],
    [SpltSeparator, SpltNameLength, SpltNameCharacters, SpltNameSpaces],
    [PcalSeparator, PcalNameLength, PcalNameCharacters, PcalNameSpaces],
];

pub fn kind_of(rule: Rule) -> [u8; 4] {
    rule.subject().chunk().expect("the rule is about a chunk").0
}

/// `file` has a palette and the chunk of this kind.
pub fn order(suite: &mut Suite, rule: Rule, file: &File, kind: &[u8; 4], legal: [bool; 3]) {
    let chunk = file.chunk(kind);
    let bare = file.without(kind);
    let places = [
        ("before-plte", bare.before(b"PLTE", chunk.clone())),
        ("before-idat", bare.before(b"IDAT", chunk.clone())),
        ("after-idat", bare.after(b"IDAT", chunk)),
    ];
    let mut group = suite.group(rule, "The chunk on each side of PLTE and of IDAT.");
    let (allowed, forbidden): (Vec<_>, Vec<_>) = places.into_iter().zip(legal).partition(|&(_, is_legal)| is_legal);
    for ((name, file), _) in allowed {
        group.valid(name, file);
    }
    for ((name, file), _) in forbidden {
        group.broken(name, file);
    }
}

pub fn required(suite: &mut Suite, rule: Rule, reason: &'static str, file: File, kind: &[u8; 4]) {
    suite.group(rule, reason).valid("present", file.clone()).broken("absent", file.without(kind));
}

pub fn once(suite: &mut Suite, rule: Rule, file: &File, kind: &[u8; 4]) {
    suite
        .group(rule, "The chunk once, and the same chunk twice.")
        .valid("once", file.clone())
        .broken("twice", file.after(kind, file.chunk(kind)));
}

pub fn placed(suite: &mut Suite, [once_rule, order_rule]: [Rule; 2], file: &File, kind: &[u8; 4], legal: [bool; 3]) {
    once(suite, once_rule, file, kind);
    order(suite, order_rule, file, kind, legal);
}

/// `file` has the chunk at its one right length. `prefix` tells apart the formats that need another.
pub fn length(suite: &mut Suite, rule: Rule, prefix: &str, file: &File, kind: &[u8; 4]) {
    let right = file.chunk(kind).data.len();
    let mut group = suite.group(rule, "The chunk at its length, a byte to either side of it, and empty.");
    group.valid(format_args!("{prefix}{right}"), file.clone());
    for wrong in [right + 1, right - 1, 0].into_iter().take(if right > 1 { 3 } else { 2 }) {
        group.broken(format_args!("{prefix}{wrong}"), file.resized(kind, wrong)).should_drop(kind);
    }
}

/// A one-byte field whose metadata key is `key`.
pub fn byte_range(suite: &mut Suite, rule: Rule, key: &str, range: RangeInclusive<i64>, with: impl Fn(i64) -> File) {
    let mut group = suite.group(
        rule,
        "Both ends of the field's range, the values just past them, and one that is negative as a signed byte.",
    );
    let (least, most) = range.into_inner();
    for value in (least..=most).filter(|&value| value == least || value == most || most - least < 4) {
        group.valid(value, with(value));
    }
    for value in [least - 1, most + 1, 255].into_iter().filter(|&value| value >= 0) {
        group.illegal(value, key, with(value));
    }
}

/// A four-byte unsigned field, named `name` in case ids.
pub fn integer_range(suite: &mut Suite, rule: Rule, name: &str, key: &str, with: impl Fn(i64) -> File) {
    let mut group = suite.group(rule, "The largest four-byte integer that PNG allows, and the next.");
    group.valid(format_args!("{name}-7fffffff"), with(MAX)).absurd();
    // A decoder may well warn of so large a value, and then its warning of the next would not count.
    group.twin(&with(30_000)).illegal(format_args!("{name}-80000000"), key, with(MAX + 1));
}

/// A four-byte signed field.
pub fn signed_range(suite: &mut Suite, rule: Rule, name: &str, with: impl Fn(i32) -> File) {
    let mut group = suite.group(rule, "Both ends of the range of a signed integer, and -2^31.");
    group.valid(format_args!("{name}-highest"), with(i32::MAX)).valid(format_args!("{name}-lowest"), with(-i32::MAX));
    group.broken(format_args!("{name}-too-low"), with(i32::MIN));
}

/// The rules on the keyword or name that `chunk` starts with.
pub fn keyword(suite: &mut Suite, chunk: impl Fn(&[u8]) -> Chunk) {
    let rules = NAMES.into_iter().find(|rules| kind_of(rules[0]) == chunk(b"Name").kind);
    let [separator, length, characters, spaces] = rules.expect("the chunk starts with a name");
    let with = |keyword: &[u8]| base().with(chunk(keyword));
    let mut group = suite.group(separator, "The chunk ends before the zero byte after its first string.");
    group
        .valid("present", with(b"Name"))
        .broken("missing", base().with(chunk(b"Name").resized(4)))
        .broken("empty-chunk", base().with(chunk(b"Name").resized(0)));

    let mut group = suite.group(length, "The shortest and the longest string, and one byte past each.");
    group.valid(1, with(b"K")).broken(0, with(b"")).valid(79, with(&[b'K'; 79])).broken(80, with(&[b'K'; 80]));

    let mut group =
        suite.group(characters, "The ends of both printable ranges of Latin-1, and the bytes next to them.");
    group.valid("edges", with(b"A !~\xa1\xffZ"));
    group.broken_each(&[31, 127, 160], |byte| with(&[b'A', byte, b'Z']));

    let mut group = suite.group(spaces, "Single spaces inside, and spaces where they may not be.");
    group
        .valid("inside", with(b"A B C"))
        .broken("leading", with(b" A B"))
        .broken("trailing", with(b"A B "))
        .broken("double", with(b"A  B"));
}

/// The duty on a bad chunk that stands in for a fault of a kind whose own duty is about image data.
pub fn as_ancillary(duty: Duty) -> Duty {
    if duty == Duty::Nothing { duty } else { Duty::DropOrUse }
}

pub const FILLS_A_BUFFER: &str =
    "The chunk as it is stored, compressed or not, fills a buffer of 32 KiB or overflows it.";

/// Printable text that is over 32 KiB even when compressed.
pub fn incompressible() -> Vec<u8> {
    let rng = Rng::new(&[]);
    (0..42_000).map(|_| 33 + rng.below(94) as u8).collect()
}
