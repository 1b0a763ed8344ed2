//! One value of a `meta` line, parsed once from the protocol's text.

use super::{Key, Kind};
use pngcert_support::text::hex;
use std::fmt;

/// The longest legal list is a hIST's. A longer one stays text, which takes less memory.
const MOST_ELEMENTS: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// One number or several, which the protocol writes in decimal with commas between them.
    Numbers(Vec<i64>),
    /// One string or several, which it writes in hexadecimal.
    Strings(Vec<Vec<u8>>),
    /// A chunk type, or text that isn't in its key's form. It is kept as it came, and equals no number or string.
    Word(String),
}

impl Value {
    pub fn parse(kind: &Kind, key: &Key, text: &str) -> Self {
        let elements = text.split(',');
        let parsed = if elements.clone().count() > MOST_ELEMENTS {
            None
        } else if kind.has_strings_in(key) {
            elements.map(from_hex).collect::<Option<_>>().map(Self::Strings)
        } else {
            elements.map(from_decimal).collect::<Option<_>>().map(Self::Numbers)
        };
        parsed.unwrap_or_else(|| Self::Word(text.into()))
    }

    /// Whether two values of this key say the same. Only a language tag may change its case (#11iTXt).
    pub fn agrees(&self, other: &Self, key: &Key) -> bool {
        match (key, self.as_string(), other.as_string()) {
            (Key::Language, Some(one), Some(other)) => one.eq_ignore_ascii_case(other),
            _ => self == other,
        }
    }

    pub fn as_string(&self) -> Option<&[u8]> {
        match self {
            Self::Strings(strings) if strings.len() == 1 => Some(&strings[0]),
            _ => None,
        }
    }
}

/// The protocol has one spelling for a number, with no plus sign and no leading zero.
fn from_decimal(text: &str) -> Option<i64> {
    let is_plain = text == "0" || !text.trim_start_matches('-').starts_with(['+', '0']);
    text.parse().ok().filter(|_| is_plain)
}

pub(super) fn from_hex(digits: &str) -> Option<Vec<u8>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let byte = |pair: &[u8]| Some((16 * digit(pair.first()?)? + digit(pair.get(1)?)?) as u8);
    digits.as_bytes().chunks(2).map(byte).collect()
}

/// The protocol's text.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let elements: Vec<_> = match self {
            Self::Numbers(numbers) => numbers.iter().map(i64::to_string).collect(),
            Self::Strings(strings) => strings.iter().map(|string| hex(string)).collect(),
            Self::Word(word) => return f.write_str(word),
        };
        f.write_str(&elements.join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_key_gives_the_form_and_text_of_another_form_is_kept() {
        let unit = |kind: Kind, text| Value::parse(&kind, &Key::Unit, text);
        assert_eq!(unit(Kind::Phys, "41,-2"), Value::Numbers(vec![41, -2]));
        assert_eq!(unit(Kind::Pcal, "41"), Value::Strings(vec![b"A".into()]));
        for text in ["", "0", "-0", "007", "+5", "4", "zz", "1,,2", "99999999999999999999"] {
            assert_eq!([Kind::Phys, Kind::Pcal].map(|kind| unit(kind, text).to_string()), [text; 2]);
        }
    }
}
