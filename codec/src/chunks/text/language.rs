//! #11iTXt: the language tag, whose grammar each edition takes from another RFC.

use crate::{Edition, Rule, fields::Fields, findings::quote};
use language_tags::LanguageTag;

pub(super) fn check(fields: &mut Fields, tag: &str) {
    if tag.is_empty() {
        return;
    }
    let edition = fields.findings.edition;
    let is_allowed = |byte: u8| byte.is_ascii_alphabetic() || (byte.is_ascii_digit() && edition > Edition::V1_2);
    let has_words = tag.split('-').all(|word| (1..=8).contains(&word.len()) && word.bytes().all(is_allowed));
    let parsed = LanguageTag::parse(tag).ok();
    let (is_well_formed, grammar) = match edition {
        Edition::V1_2 => (has_words, "words of 1 to 8 letters, joined by hyphens"),
        Edition::Second => (has_words, "words of 1 to 8 letters or digits, joined by hyphens"),
        _ => (has_words && parsed.is_some(), "a well-formed BCP 47 tag"),
    };
    let shown = || quote(tag.as_bytes());
    if fields.require(is_well_formed, Rule::ItxtLanguage, || format!("language tag is {}; allowed: {grammar}", shown()))
        && let Some(Err(error)) = parsed.map(|parsed| parsed.validate())
    {
        fields.require(false, Rule::ItxtLanguageRegistry, || format!("language tag is {}: {error}", shown()));
    }
}
