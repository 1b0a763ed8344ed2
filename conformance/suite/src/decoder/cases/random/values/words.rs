//! The strings in chunks: keywords, text, language tags, dates and numbers.

use pngcert_codec::Edition;
use pngcert_forge::Rng;

pub fn keyword(rng: &Rng) -> &'static [u8] {
    rng.pick(&[&b"Title"[..], b"Comment", b"Description", b"K", &[b'K'; 79], b"A B C", b"A !~\xa1\xffZ"])
}

/// Mostly short. Now and then it outgrows a buffer of 8 KiB, or the window of 32 KiB.
pub fn length(rng: &Rng) -> usize {
    if rng.one_in(50) { rng.pick(&[9000, 33_000]) } else { rng.pick(&[0, 1, 5, 20, 20, 60, 300]) }
}

pub fn latin1(rng: &Rng) -> Vec<u8> {
    let alphabet = rng.pick(&[&b"ab "[..], b"a ~\n\xa0\xe9\xff"]);
    (0..length(rng)).map(|_| rng.pick(alphabet)).collect()
}

pub fn utf8(rng: &Rng) -> Vec<u8> {
    // The ends of each range that UTF-8 codes in its own way.
    let edges = ['a', '~', '\n', '\u{a0}', '\u{7ff}', '\u{800}', '\u{d7ff}', '\u{e000}', '\u{10000}', '\u{10fffd}'];
    let alphabet: &[char] = if rng.one_in(3) { &['a', 'b', ' '] } else { &edges };
    (0..length(rng)).map(|_| rng.pick(alphabet)).collect::<String>().into_bytes()
}

pub fn language(rng: &Rng, edition: Edition) -> &'static str {
    if edition >= Edition::Second && rng.one_in(8) {
        return "es-419";
    }
    rng.pick(&["", "el", "en-GB", "ZH-hANS-cn", "x-abcdefgh", "ar-AE-u-nu-latn", "i-klingon", "tlh"])
}

/// #11keywords: a Creation Time in one of the two recommended forms.
pub fn date(rng: &Rng) -> String {
    let day = rng.within(1..=28);
    let clock = format!("{:02}:{:02}", rng.within(0..=23), rng.within(0..=59));
    let second = rng.within(0..=59);
    if rng.one_in(2) {
        let fraction = rng.pick(&["", ".789"]);
        let zone = rng.pick(&["Z", "+01:00", "-08:00"]);
        format!("2001-{:02}-{day:02}T{clock}:{second:02}{fraction}{zone}", rng.within(1..=12))
    } else {
        // The first of February 2001 was a Thursday.
        let weekday = ["Thu, ", "Fri, ", "Sat, ", "Sun, ", "Mon, ", "Tue, ", "Wed, "][(day - 1) as usize % 7];
        let zone = rng.pick(&["GMT", "+0100", "Z", "+0000 (UTC)"]);
        format!("{}{day} Feb 2001 {clock}:{second:02} {zone}", rng.pick(&["", weekday]))
    }
}

/// A number above zero, as sCAL and pCAL write it.
pub fn positive_number(rng: &Rng) -> String {
    let mantissa = rng.pick(&["1", "007", "1.", ".5", "1.25", "0.001", "90"]);
    [rng.pick(&["", "", "+"]), mantissa, rng.pick(&["", "", "e5", "E+3", "e-2"])].concat()
}

pub fn number(rng: &Rng) -> String {
    let positive = positive_number(rng);
    match rng.below(4) {
        0 => "0".into(),
        1 => format!("-{}", positive.trim_start_matches('+')),
        _ => positive,
    }
}
