//! Likely slips of an adapter. None is a fault of the program behind it, and each hides some of its faults.

use super::{Claim, Claims, Key, Kind, Meta};
use pngcert_codec::Rule;
use pngcert_support::text::{brief, resembling};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// How many slips one answer may show.
const MOST_SLIPS: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Slip {
    /// The id of its hint.
    pub id: String,
    pub text: String,
}

impl Slip {
    fn new(id: &str, text: String) -> Self {
        Self { id: id.into(), text }
    }

    fn unknown<'a>(id: &str, what: String, word: &str, known: impl Iterator<Item = &'a str>) -> Self {
        let suggestion = resembling(word, known).map(|meant| format!("; did you mean {meant}?"));
        Self::new(id, what + suggestion.as_deref().unwrap_or("."))
    }

    /// Each claim that means nothing to us. It stays legal, so that the protocol can grow.
    pub fn in_claims(claims: &Claims) -> Vec<Self> {
        let chunks = Rule::ALL.iter().filter_map(|rule| rule.subject().chunk()).map(Claim::Chunk);
        let known: Vec<Claim> = Claim::EXTRAS.iter().copied().chain(chunks).collect();
        let is_known = |word: &str| known.iter().any(|claim| claim.word() == word);
        let slip = |word: &String| {
            let what = format!("The claim \"{word}\" is unknown, so nothing is asked for it");
            if word.contains(',') {
                return Self::new("unknown-claim", what + "; claims are separated by spaces.");
            }
            Self::unknown("unknown-claim", what, word, known.iter().map(Claim::word))
        };
        let is_understood = |word: &str| is_known(word.strip_prefix(Claim::UNAPPLIED).unwrap_or(word));
        claims.supports.iter().filter(|word| !is_understood(word)).map(slip).collect()
    }

    /// Each kind and key that means nothing to us, and whose value is therefore compared with nothing.
    pub fn in_metadata(reported: &[Meta]) -> Vec<Self> {
        let mut unknown = BTreeSet::new();
        for Meta { kind, values, .. } in reported {
            match kind {
                Kind::Unknown(word) => {
                    unknown.insert((word.as_str(), None));
                }
                _ => {
                    let strangers = values.keys().filter(|key| !kind.keys().contains(key));
                    unknown.extend(strangers.map(|key| (kind.word(), Some(key))));
                }
            }
        }
        let slip = |(kind, key): (&str, Option<&Key>)| match key {
            Some(key) => Self::unknown_key(&kind.into(), key),
            None => Self::unknown_kind(kind),
        };
        unknown.into_iter().take(MOST_SLIPS).map(slip).collect()
    }

    fn unknown_kind(word: &str) -> Self {
        let what = format!("The metadata kind \"{}\" is unknown, so it is not compared", brief(word));
        Self::unknown("unknown-metadata", what, word, Kind::KNOWN.iter().map(Kind::word))
    }

    fn unknown_key(kind: &Kind, key: &Key) -> Self {
        let what = format!("{kind} has no metadata key \"{}\", so it is not compared", brief(key.word()));
        match kind.keys() {
            [only] => Self::new("unknown-metadata", format!("{what}; did you mean {only}?")),
            keys => Self::unknown("unknown-metadata", what, key.word(), keys.iter().map(Key::word)),
        }
    }

    pub fn short_pixels() -> Self {
        let text = "A reply holds fewer bytes than it announces. An image is width x height x 4 bytes at depth 8, and \
                    twice that at 16: expand grey, RGB and palettes to RGBA.";
        Self::new("short-pixels", text.into())
    }

    pub fn long_pixels() -> Self {
        let text = "A reply holds more bytes than it announces. An image is width x height x 4 bytes at depth 8: leave \
                    out the padding of rows, and announce depth 16 for 16-bit samples.";
        Self::new("long-pixels", text.into())
    }

    pub fn error_for_limit() -> Self {
        let text = "A large valid file was answered with `error`. If the cause is a size limit of the program's own, \
                    answer `limit`, and the case is a skip.";
        Self::new("error-for-limit", text.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn endings(slips: Vec<Slip>) -> Vec<String> {
        slips.iter().map(|slip| slip.text.rsplit("; ").next().unwrap().into()).collect()
    }

    #[test]
    fn a_misspelt_claim_gets_its_right_spelling() {
        let claims = Claims::new("", &["TRNS", "acTL", "gAMA,sRGB", "meta", "timings"]);
        assert_eq!(
            endings(Slip::in_claims(&claims)),
            ["did you mean tRNS?", "claims are separated by spaces.", "did you mean timing?"]
        );
    }

    #[test]
    fn a_word_like_no_other_gets_no_suggestion() {
        let slips = Slip::in_claims(&Claims::new("", &["hologram"]));
        assert_eq!(endings(slips), ["The claim \"hologram\" is unknown, so nothing is asked for it."]);
    }

    #[test]
    fn a_key_is_known_only_for_its_own_kind() {
        let reported = [
            Meta::new("gAMA").value("value", 1),
            Meta::new("bKGD").value("value", 1),
            Meta::new("pHYs").value("x", 1).value("units", 1),
            Meta::new("tEXt").string("keyword", "Title"),
        ];
        assert_eq!(
            endings(Slip::in_metadata(&reported)),
            ["did you mean gamma?", "did you mean unit?", "did you mean text?"]
        );
    }
}
