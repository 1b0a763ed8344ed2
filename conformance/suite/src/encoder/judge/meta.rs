//! Whether a file says what the encoder was told. No chunk has to be written, so a missing value is an advisory.

use super::samples::judge_sample;
use crate::{
    encoder::{
        Case, Source,
        carriers::{is_claimed, is_latin1},
    },
    equivalence::{background, colour, rgb},
};
use pngcert_codec::{Decoded, Rule};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use pngcert_protocol::{Claims, Key, Kind, Meta};

/// `unasked` has the encoder write the same picture with no values.
pub fn judge(
    case: &Case,
    source: &Source,
    file: &Decoded,
    claims: &Claims,
    unasked: &mut dyn FnMut() -> Option<Decoded>,
) -> Judgement {
    let mut left = values(file);
    // Equal values are paired off first, so that two texts of one keyword can stand in any order.
    let mut unmatched = Vec::new();
    for given in &source.meta {
        match left.iter().position(|stored| holds(source, given, stored)) {
            Some(index) => _ = left.remove(index),
            None => unmatched.push(given),
        }
    }

    let mut worst = Judgement::pass();
    for given in &source.meta {
        let is_stored = !unmatched.contains(&given);
        let mut rival = left.iter().find(|stored| overrides(stored, given) || (!is_stored && replaces(stored, given)));
        // An encoder that doesn't claim the chunk may pass over the line, and write what it always does.
        let is_claimed = is_claimed(given, claims);
        if !is_claimed && rival.is_some_and(|rival| unasked().is_some_and(|file| values(&file).contains(rival))) {
            rival = None;
        }
        let judgement = match rival {
            Some(rival) => judge_rival(given, rival),
            None if is_stored => Judgement::pass(),
            None if is_claimed => {
                Judgement::new(Verdict::Advisory, Symptom::MissingMetadata, given.to_string(), "no such chunk")
            }
            None if case.is_random => Judgement::pass(),
            None => Judgement::skip(format!("{} is not claimed", given.kind)),
        };
        let rule = if given.kind == Kind::Text { Rule::EncoderText } else { Rule::EncoderMetadata };
        worst = worst.or(|| judgement.breaking(rule));
    }
    worst
}

/// A value holds for one picture. `before` and `after` were written with none, on either side of the one that had them.
pub fn judge_leftovers(source: &Source, before: &Decoded, after: &Decoded) -> Judgement {
    let has = |file: &Decoded, given: &Meta| values(file).iter().any(|stored| holds(source, given, stored));
    let Some(leftover) = source.meta.iter().find(|given| has(after, given) && !has(before, given)) else {
        return Judgement::pass();
    };
    let expected = "no trace of the values in the next file, for which none were given";
    Judgement::new(Verdict::Fail, Symptom::WrongMetadata, expected, leftover.to_string())
        .breaking(Rule::EncoderMetadata)
}

/// The file's values. The background is red, green and blue at 16 bits, whatever the format.
fn values(file: &Decoded) -> Vec<Meta> {
    let mut values: Vec<_> =
        file.chunks.iter().filter_map(Meta::of_chunk).filter(|meta| meta.kind != Kind::Bkgd).collect();
    values.extend(background(&file.chunks).map(|rgb| Meta::of(Kind::Bkgd).numbers("value", &rgb)));
    values
}

fn holds(source: &Source, given: &Meta, stored: &Meta) -> bool {
    if given.kind != stored.kind || given.get_bytes() != stored.get_bytes() {
        return false;
    }
    match given.kind {
        // #11iCCP: any name will do.
        Kind::Iccp => true,
        Kind::Bkgd => {
            let colour = |meta: &Meta| rgb(&meta.get_list::<u16>("value").unwrap_or_default());
            let mut pairs = colour(given).into_iter().zip(colour(stored));
            pairs.all(|(sample, wide)| judge_sample(source.range(), sample, wide) < Verdict::Fail)
        }
        _ => given.values.keys().all(|key| has_same(key, given, stored)),
    }
}

fn has_same(key: &Key, given: &Meta, stored: &Meta) -> bool {
    let number = |meta: &Meta| String::from_utf8_lossy(meta.text(key)).parse::<f64>();
    match (key, given.values.get(key), stored.values.get(key)) {
        // sCAL's numbers may be spelt in another way.
        (Key::Width | Key::Height, ..) => number(given) == number(stored),
        (_, Some(given), Some(stored)) => given.agrees(stored, key),
        // tEXt and zTXt have no such keys, which is as good as empty ones.
        (Key::Language | Key::Translated, ..) => given.text(key) == stored.text(key),
        (_, given, stored) => given == stored,
    }
}

/// Whether the stored value has the place of the given one. An encoder may add texts of its own.
fn replaces(stored: &Meta, given: &Meta) -> bool {
    let is_same_text = || {
        has_same(&Key::Keyword, given, stored)
            || (!given.get_bytes().is_empty() && given.get_bytes() == stored.get_bytes())
    };
    stored.kind == given.kind && (given.kind != Kind::Text || is_same_text())
}

/// #4Concepts.ColourSpaces: an sRGB chunk of the encoder's own hides gAMA and cHRM, and no case gives sRGB's values.
/// A profile or cICP of its own hides them too, but may have been made from them.
fn overrides(stored: &Meta, given: &Meta) -> bool {
    let both = stored.kind.chunk_type().zip(given.kind.chunk_type());
    stored.kind == Kind::Srgb && both.is_some_and(|(stored, given)| colour::overrides(stored, given))
}

fn judge_rival(given: &Meta, stored: &Meta) -> Judgement {
    let (verdict, symptom) = if given.kind == Kind::Text && is_cut_to_latin1(given, stored) {
        (Verdict::Advisory, Symptom::MissingMetadata)
    } else {
        (Verdict::Fail, Symptom::WrongMetadata)
    };
    let scale = if given.kind == Kind::Bkgd { " in 16 bits" } else { "" };
    Judgement::new(verdict, symptom, given.to_string(), format!("{stored}{scale}"))
}

/// #12Text-chunk-processing only prefers iTXt. Without it the tags are lost, and so are characters beyond Latin-1,
/// but to store their UTF-8 as if it were Latin-1 is wrong.
fn is_cut_to_latin1(given: &Meta, stored: &Meta) -> bool {
    if stored.has_language() || !has_same(&Key::Keyword, given, stored) {
        return false;
    }
    let [text, kept] = [given, stored].map(|meta| String::from_utf8_lossy(meta.get_bytes()));
    let misread: String = given.get_bytes().iter().copied().map(char::from).collect();
    text == kept || (!is_latin1(&text) && is_latin1(&kept) && kept != misread)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_may_lose_what_latin1_lacks_but_not_be_garbled() {
        let text = |text: &str| Meta::new("text").string("keyword", "Title").bytes(text.as_bytes());
        let verdict = |given: Meta, stored| judge_rival(&given, &text(stored)).verdict;
        assert_eq!(verdict(text("5 €"), "5 ?"), Verdict::Advisory);
        assert_eq!(verdict(text("é").string("language", "fr"), "é"), Verdict::Advisory);
        assert_eq!(verdict(text("€"), "\u{e2}\u{82}\u{ac}"), Verdict::Fail);
        assert_eq!(verdict(text("é"), "?"), Verdict::Fail);
    }
}
