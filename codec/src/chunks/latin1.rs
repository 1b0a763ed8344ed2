//! Latin-1, whose bytes are the first 256 characters of Unicode.

use crate::findings::quote;

pub(crate) fn from_latin1(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| char::from(byte)).collect()
}

pub(crate) fn to_latin1(string: &str) -> Option<Vec<u8>> {
    string.chars().map(|character| u8::try_from(character).ok()).collect()
}

/// A string that was read as Latin-1, shown as the file has it.
pub(super) fn quote_latin1(string: &str) -> String {
    quote(&to_latin1(string).unwrap_or_default())
}
