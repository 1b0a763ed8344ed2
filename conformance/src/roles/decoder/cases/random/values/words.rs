//! The strings in chunks: keywords, text, language tags, dates and numbers.

use crate::roles::decoder::cases::random::chance::Chance;
use pngcert_codec::Edition;

pub fn keyword(chance: &Chance) -> &'static [u8] {
    chance.pick(&[&b"Title"[..], b"Comment", b"Description", b"K", &[b'K'; 79], b"A B C", b"A !~\xa1\xffZ"])
}

/// Mostly short. Now and then it outgrows a buffer.
pub fn length(chance: &Chance) -> usize {
    if chance.one_in(50) { chance.pick(&[9000, 33_000]) } else { chance.pick(&[0, 1, 5, 20, 20, 60, 300]) }
}

fn text_of(alphabet: &[char], chance: &Chance) -> String {
    (0..length(chance)).map(|_| chance.pick(alphabet)).collect()
}

pub fn latin1(chance: &Chance) -> Vec<u8> {
    let alphabet: &[char] =
        if chance.one_in(2) { &['a', 'b', ' '] } else { &['a', ' ', '~', '\n', '\u{a0}', 'é', 'ÿ'] };
    text_of(alphabet, chance).chars().map(|character| character as u8).collect()
}

pub fn utf8(chance: &Chance) -> Vec<u8> {
    let edges = ['a', '~', '\n', '\u{a0}', '\u{7ff}', '\u{800}', '\u{d7ff}', '\u{e000}', '\u{10000}', '\u{10fffd}'];
    text_of(if chance.one_in(3) { &['a', 'b', ' '] } else { &edges }, chance).into_bytes()
}

pub fn language(chance: &Chance, edition: Edition) -> &'static str {
    if edition >= Edition::Second && chance.one_in(8) {
        return "es-419";
    }
    chance.pick(&["", "el", "en-GB", "ZH-hANS-cn", "x-abcdefgh", "ar-AE-u-nu-latn", "i-klingon", "tlh"])
}

/// #11keywords: a Creation Time in one of the two recommended forms.
pub fn date(chance: &Chance) -> String {
    let day = chance.within(1..=28);
    let clock = format!("{:02}:{:02}", chance.within(0..=23), chance.within(0..=59));
    let second = chance.within(0..=59);
    if chance.one_in(2) {
        let fraction = chance.pick(&["", ".789"]);
        let zone = chance.pick(&["Z", "+01:00", "-08:00"]);
        format!("2001-{:02}-{day:02}T{clock}:{second:02}{fraction}{zone}", chance.within(1..=12))
    } else {
        // The first of February 2001 was a Thursday.
        let weekday = ["Thu, ", "Fri, ", "Sat, ", "Sun, ", "Mon, ", "Tue, ", "Wed, "][(day - 1) as usize % 7];
        let zone = chance.pick(&["GMT", "+0100", "Z", "+0000 (UTC)"]);
        format!("{}{day} Feb 2001 {clock}:{second:02} {zone}", chance.pick(&["", weekday]))
    }
}

/// A number above zero, as sCAL and pCAL write it.
pub fn positive_number(chance: &Chance) -> String {
    let mantissa = chance.pick(&["1", "007", "1.", ".5", "1.25", "0.001", "90"]);
    [chance.pick(&["", "", "+"]), mantissa, chance.pick(&["", "", "e5", "E+3", "e-2"])].concat()
}

pub fn number(chance: &Chance) -> String {
    let positive = positive_number(chance);
    match chance.below(4) {
        0 => "0".into(),
        1 => format!("-{}", positive.trim_start_matches('+')),
        _ => positive,
    }
}
