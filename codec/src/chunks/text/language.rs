//! #11iTXt: the language tag, whose grammar each edition takes from another RFC.

use super::subtags;
use crate::{Edition, Rule, chunks::latin1::quote_latin1, fields::Fields};
use language_tags::{LanguageTag, ValidationError::*};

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
    let shown = || quote_latin1(tag);
    if !fields
        .require(is_well_formed, Rule::ItxtLanguage, || format!("language tag is {}; allowed: {grammar}", shown()))
    {
        return;
    }
    if let Some(subtag) = parsed.as_ref().and_then(unregistered_subtag) {
        let message = || {
            format!(
                "language tag is {}; the registry of {} has no subtag \"{subtag}\" for that place",
                shown(),
                subtags::DATE
            )
        };
        fields.report(Rule::ItxtLanguageRegistry, message);
    }
}

/// The clause asks that each subtag be registered, and not that they suit each other. So each is tried by itself.
fn unregistered_subtag(tag: &LanguageTag) -> Option<&str> {
    let is_unknown = |alone: String| {
        matches!(
            LanguageTag::parse(&alone).map(|alone| alone.validate()),
            Ok(Err(PrimaryLanguageNotInRegistry
                | ExtendedLanguageNotInRegistry
                | ScriptNotInRegistry
                | RegionNotInRegistry
                | VariantNotInRegistry))
        )
    };
    // This also passes the old tags that are registered whole.
    if tag.validate().is_ok() {
        return None;
    }
    if !subtags::has(subtags::LANGUAGES, tag.primary_language()) && is_unknown(tag.primary_language().into()) {
        return Some(tag.primary_language());
    }
    let mut later =
        tag.extended_language_subtags().chain(tag.script()).chain(tag.region()).chain(tag.variant_subtags());
    later.find(|subtag| !subtags::has(subtags::OTHERS, subtag) && is_unknown(format!("und-{subtag}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_subtag_is_known_in_its_own_place() {
        let unregistered = |tag: &str| unregistered_subtag(&LanguageTag::parse(tag).unwrap()).map(String::from);
        for tag in ["tok", "ISV-Latn", "kaw-Kawi", "en-CQ", "sgn-ajs", "vi-hanoi"] {
            assert_eq!(unregistered(tag), None, "{tag}");
        }
        for (tag, subtag) in [("cq", "cq"), ("hanoi", "hanoi"), ("sgn-tok", "tok"), ("tok-Abcd", "Abcd")] {
            assert_eq!(unregistered(tag).unwrap(), subtag);
        }
    }
}
