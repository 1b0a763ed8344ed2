//! Judges reported metadata by value.

use super::{Judgement, Verdict};
use crate::{
    Answer, Claims, Meta,
    suite::{Case, Unfit},
};

/// #4Concepts.ColourSpaces: the lowest number takes precedence.
fn colour_rank(chunk: &str) -> Option<usize> {
    ["cICP", "iCCP", "sRGB", "gAMA", "cHRM"].iter().position(|&ranked| ranked == chunk).map(|rank| rank.min(3))
}

/// Whether everything that `reported` says is true of `expected`. Keys that we don't know are ignored.
fn agrees(reported: &Meta, expected: &Meta) -> bool {
    // In hexadecimal, the case of an ASCII letter is one bit of its first digit.
    let folded = |tag: &str| {
        tag.bytes()
            .enumerate()
            .map(|(index, digit)| if index % 2 == 0 && matches!(digit, b'4' | b'5') { digit + 2 } else { digit })
            .collect::<Vec<_>>()
    };
    let value_agrees = |(key, value): (&String, &String)| match expected.values.get(key) {
        Some(right) if key == "language" => folded(right).eq_ignore_ascii_case(&folded(value)),
        Some(right) => right.eq_ignore_ascii_case(value),
        None => true,
    };
    let bytes_agree =
        reported.bytes.as_ref().zip(expected.bytes.as_ref()).is_none_or(|(reported, expected)| reported == expected);
    reported.kind == expected.kind && bytes_agree && reported.values.iter().all(value_agrees)
}

pub fn judge(case: &Case, claims: &Claims, answer: &Answer) -> Judgement {
    if !claims.has("meta") {
        return Judgement::pass();
    }
    let top_rank = case.meta.iter().filter_map(|(chunk, _)| colour_rank(chunk)).min();
    let claimed = || case.meta.iter().filter(|(chunk, _)| claims.has(chunk) && case.defines(chunk));
    let mut worst = Judgement::pass();
    for (_, expected) in claimed().filter(|(chunk, _)| colour_rank(chunk).is_none_or(|rank| Some(rank) == top_rank)) {
        if answer.meta.iter().any(|reported| agrees(reported, expected)) {
            continue;
        }
        let is_invented = |reported: &&Meta| {
            reported.kind == expected.kind && !case.meta.iter().any(|(_, other)| agrees(reported, other))
        };
        worst = worst.or(|| match answer.meta.iter().find(is_invented) {
            Some(reported) => {
                Judgement::new(Verdict::Fail, "wrong metadata", expected.to_string(), reported.to_string())
            }
            None => Judgement::new(Verdict::Advisory, "missing metadata", expected.to_string(), "no such value"),
        });
    }
    let chosen = answer.meta.iter().find(|meta| meta.kind == "colour").and_then(|meta| meta.values.get("chunk"));
    let best = claimed()
        .map(|(chunk, _)| chunk)
        .filter(|chunk| colour_rank(chunk).is_some())
        .min_by_key(|chunk| colour_rank(chunk));
    worst.or(|| match chosen.zip(best) {
        Some((chosen, best)) if colour_rank(chosen).is_none_or(|rank| Some(rank) > colour_rank(best)) => {
            Judgement::new(
                Verdict::Advisory,
                "precedence",
                format!("colours by {best}"),
                format!("colours by {}", crate::support::text::brief(chosen)),
            )
        }
        _ => Judgement::pass(),
    })
}

/// #13Error-checking: an unexpected value in a known chunk shall be checked for, and a wrong length should be.
pub fn judge_unfit(case: &Case, claims: &Claims, answer: &Answer, silence: &str) -> Judgement {
    let Some(Unfit { meta, is_illegal, .. }) =
        case.unfit.as_ref().filter(|unfit| claims.has("meta") && claims.has(&unfit.chunk))
    else {
        return Judgement::pass();
    };
    let has_it_all = |reported: &&Meta| {
        agrees(meta, reported)
            && meta.values.keys().all(|key| reported.values.contains_key(key))
            && (meta.bytes.is_none() || reported.bytes.is_some())
    };
    answer.meta.iter().find(has_it_all).map_or_else(Judgement::pass, |reported| {
        let verdict = if *is_illegal { Verdict::Fail } else { Verdict::Advisory };
        let actual = format!("{reported}, reported as good with {silence}");
        Judgement::new(verdict, "illegal value", "the chunk dropped, or a warning", actual)
    })
}
