//! #11keywords, which also binds the names in iCCP, sPLT and pCAL.

use super::{from_latin1, to_latin1};
use crate::{Rule, fields::Fields, findings::quote};

/// One chunk's rules on its keyword: separator, length, characters and spaces.
pub(super) type KeywordRules = [Rule; 4];

pub(super) fn read(fields: &mut Fields, name: &'static str, rules: KeywordRules) -> Option<String> {
    let [separator, length, characters, spaces] = rules;
    let keyword = fields.terminated(name, separator)?;
    fields.require((1..=79).contains(&keyword.len()), length, || {
        format!("{name} has {} bytes; allowed: 1 to 79", keyword.len())
    });
    check_printable(fields, name, keyword, characters);
    let well_spaced =
        !keyword.starts_with(b" ") && !keyword.ends_with(b" ") && !keyword.windows(2).any(|pair| pair == b"  ");
    fields
        .require(well_spaced, spaces, || format!("{name} {} has a leading, trailing or double space", quote(keyword)));
    Some(from_latin1(keyword))
}

fn check_printable(fields: &mut Fields, name: &str, string: &[u8], rule: Rule) {
    if let Some(byte) = string.iter().find(|byte| !matches!(byte, 32..=126 | 161..=255)) {
        fields.report(rule, || format!("{name} {} has byte {byte}; allowed: 32 to 126 and 161 to 255", quote(string)));
    }
}

/// A string and the zero byte after it, which the string itself can't hold.
pub(super) fn write(string: &str) -> Option<Vec<u8>> {
    terminated(to_latin1(string)?)
}

/// The same for bytes.
pub(super) fn terminated(mut bytes: Vec<u8>) -> Option<Vec<u8>> {
    if bytes.contains(&0) {
        return None;
    }
    bytes.push(0);
    Some(bytes)
}
