//! Judges reported metadata by value.

use crate::{
    decoder::{
        Answer,
        suite::{Case, Unfit, defines, definition},
    },
    equivalence::{
        Range,
        colour::{overrides, priority},
    },
};
use pngcert_codec::{ChunkType, Rule};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use pngcert_protocol::{Claim, Claims, Key, Kind, Meta};
use pngcert_support::text::brief;

/// Whether everything that `reported` says is true of `expected`. Keys that we don't know are ignored.
fn agrees(reported: &Meta, expected: &Meta) -> bool {
    let value_agrees = |key| expected.values.get(key).is_none_or(|right| right.agrees(&reported.values[key], key));
    let bytes_agree = match (&reported.bytes, &expected.bytes) {
        (Some(reported), Some(expected)) => reported == expected,
        _ => true,
    };
    reported.kind == expected.kind && bytes_agree && reported.values.keys().all(value_agrees)
}

pub fn judge(case: &Case, claims: &Claims, answer: &Answer) -> Judgement {
    if !claims.has(Claim::Meta) {
        return Judgement::pass();
    }
    let in_file = &case.expectation.meta;
    let claimed = in_file.iter().filter(|(chunk, _)| claims.knows(*chunk) && defines(case, *chunk));
    // A colour chunk that a higher-ranking one overrides is not compared.
    let colour_chunks: Vec<_> = in_file.iter().filter_map(|(_, meta)| colour_chunk(meta)).collect();
    let is_overridden =
        |meta| colour_chunk(meta).is_some_and(|own| colour_chunks.iter().any(|&other| overrides(other, own)));
    let in_force = claimed.clone().filter(|(_, meta)| !is_overridden(meta));
    Judgement::worst(in_force.map(|(chunk, expected)| judge_value(case, *chunk, expected, answer)))
        .or(|| judge_precedence(claimed.filter_map(|(_, meta)| colour_chunk(meta)), answer))
}

fn colour_chunk(meta: &Meta) -> Option<ChunkType> {
    meta.kind.chunk_type().filter(|&chunk| priority(chunk).is_some())
}

fn judge_value(case: &Case, chunk: ChunkType, expected: &Meta, answer: &Answer) -> Judgement {
    if answer.meta.iter().any(|reported| agrees(reported, expected)) {
        return Judgement::pass();
    }
    let is_in_file = |reported: &Meta| case.expectation.meta.iter().any(|(_, other)| agrees(reported, other));
    let other = answer.meta.iter().find(|reported| reported.kind == expected.kind && !is_in_file(reported));
    let (verdict, symptom, actual) = match other {
        // #11bKGD: the bits are masked before the value is used, and a library that hands it on has not used it.
        Some(stored) if is_unmasked_background(case, stored, expected) => {
            (Verdict::Advisory, Symptom::Unmasked, format!("{stored}, with the bits above the depth"))
        }
        Some(invented) => (Verdict::Fail, Symptom::WrongMetadata, invented.to_string()),
        None => (Verdict::Advisory, Symptom::MissingMetadata, "no such value".into()),
    };
    Judgement::new(verdict, symptom, expected.to_string(), actual).citing(definition(chunk, case.edition))
}

/// Whether a background that was stored with high bits is right once they are masked.
fn is_unmasked_background(case: &Case, reported: &Meta, expected: &Meta) -> bool {
    if reported.kind != Kind::Bkgd || !case.findings.contains(&Rule::BkgdHighBits) {
        return false;
    }
    let mask = Range::of_depth(case.expectation.sample_depth).0;
    let Some(samples) = reported.get_list::<u16>("value") else { return false };
    let masked: Vec<_> = samples.iter().map(|sample| sample & mask).collect();
    agrees(&Meta::of(Kind::Bkgd).numbers("value", &masked), expected)
}

/// The decoder should go by the best of the colour chunks that it claims.
fn judge_precedence(claimed: impl Iterator<Item = ChunkType>, answer: &Answer) -> Judgement {
    let choice = answer.meta.iter().find(|meta| meta.kind == Kind::Colour);
    let Some(chosen) = choice.and_then(|meta| meta.values.get(&Key::Chunk)) else { return Judgement::pass() };
    let Some(best) = claimed.min_by_key(|&chunk| priority(chunk)) else { return Judgement::pass() };
    let chosen = Kind::from(chosen.to_string());
    if chosen.chunk_type().is_some_and(|chunk| priority(chunk).is_some() && !overrides(best, chunk)) {
        return Judgement::pass();
    }
    let actual = format!("colours by {}", brief(chosen.word()));
    Judgement::new(Verdict::Advisory, Symptom::WrongPrecedence, format!("colours by {best}"), actual)
}

/// #13Error-checking: an unexpected value in a known chunk shall be checked for, and a wrong length should be.
pub fn judge_unfit(case: &Case, claims: &Claims, answer: &Answer, silence: &str) -> Judgement {
    let Some(Unfit { chunk, meta, is_illegal, others }) = &case.expectation.unfit else { return Judgement::pass() };
    if !claims.has(Claim::Meta) || !claims.knows(*chunk) {
        return Judgement::pass();
    }
    // A value that was wrapped or clamped is as unchecked as the stored one. Empty content is a way of dropping it.
    let reports_the_field = |reported: &&Meta| {
        reported.kind == meta.kind
            && meta.values.keys().all(|key| reported.values.contains_key(key))
            && (meta.bytes.is_none() || reported.bytes.as_ref().is_some_and(|bytes| !bytes.is_empty()))
    };
    let reports: Vec<_> = answer.meta.iter().filter(reports_the_field).collect();
    // Only one more than the sound chunks account for is sure to be the unfit one's.
    let Some(&surplus) = reports.get(*others) else { return Judgement::pass() };
    let reported = reports.iter().copied().find(|reported| agrees(meta, reported)).unwrap_or(surplus);
    let verdict = if *is_illegal { Verdict::Fail } else { Verdict::Advisory };
    let change = if agrees(meta, reported) { String::new() } else { format!(" in place of the stored {meta}") };
    let actual = format!("{reported}{change}, reported as good with {silence}");
    Judgement::new(verdict, Symptom::IllegalValue, "the chunk dropped, or a warning", actual)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_language_tag_may_change_its_case() {
        let text = |key, value| Meta::new("text").string(key, value);
        assert!(agrees(&text("language", "EN-gb"), &text("language", "en-GB")));
        assert!(!agrees(&text("keyword", "title"), &text("keyword", "Title")));
    }

    #[test]
    fn what_a_decoder_leaves_out_is_not_compared() {
        let whole = Meta::new("pHYs").value("x", 1).value("y", 2);
        assert!(agrees(&Meta::new("pHYs").value("y", 2), &whole));
        assert!(!agrees(&Meta::new("pHYs").value("y", 1), &whole));
    }
}
