//! From an editor's answer to a verdict. `comparison` finds the differences, and this weighs them by the case's duty.

use super::{
    Case, Duty,
    comparison::{self, Comparison, Pair, ParsedFile, Policy},
    messages::Edited,
};
use crate::writer::conformity;
use pngcert_codec::{Reader, Rule};
use pngcert_core::verdict::{Judgement, Symptom, Verdict};
use pngcert_forge::Feature;
use pngcert_protocol::{Claim, Claims};
use pngcert_support::text::brief;

/// `is_chatty` says whether the editor writes to standard error on a file that gives it no cause.
pub fn judge(case: &Case, claims: &Claims, edited: &Edited, is_chatty: impl FnOnce() -> bool) -> Judgement {
    Judgement::of_outcome(case, &edited.written.outcome, |refusal| match (refusal, &edited.left_in_place) {
        (_, Some(left)) if left.is_empty() => no_file("an empty file or none, in place of the original"),
        (None, _) => judge_file(case, claims, &edited.written.file, || warning(edited, is_chatty)),
        // An editor that gives up may be excused, but never for destroying the file.
        (Some(reason), Some(left)) => {
            let harm = judge_file(case, claims, left, || None);
            if harm.verdict != Verdict::Fail {
                return judge_refusal(case, claims, reason);
            }
            Judgement {
                actual: format!("{}, left in place by a run that failed: {}", harm.actual, brief(reason)),
                ..harm
            }
        }
        (Some(reason), None) => judge_refusal(case, claims, reason),
    })
}

fn no_file(actual: &str) -> Judgement {
    Judgement::new(Verdict::Fail, Symptom::NoFile, "a PNG file", actual).breaking(Rule::EditorValidFile)
}

fn judge_refusal(case: &Case, claims: &Claims, reason: &str) -> Judgement {
    let is_animated = case.features.has(Feature::Animated);
    let refused =
        |verdict, rule| Judgement::refused(verdict, Symptom::Refused, "an edited file", reason).breaking(rule);
    match case.expectation.duty {
        Duty::Reorder if claims.has(Claim::ANIMATION) => refused(Verdict::Advisory, Rule::EditorFrameOrder),
        Duty::Stop | Duty::Reorder | Duty::DoNoHarm => Judgement::pass(),
        Duty::Preserve if is_animated && !claims.has(Claim::ANIMATION) => {
            Judgement::skip("it declines animations, and doesn't claim acTL")
        }
        // To decline is safer than to drop what it can't carry over.
        Duty::Preserve if case.features.has(Feature::UnknownUnsafeChunk) => {
            refused(Verdict::Advisory, Rule::EditorReads)
        }
        Duty::Preserve => refused(comparison::verdict(Rule::EditorReads, case.edition), Rule::EditorReads),
    }
}

fn judge_file(case: &Case, claims: &Claims, file: &[u8], warning: impl FnOnce() -> Option<String>) -> Judgement {
    let duty = case.expectation.duty;
    if file.is_empty() {
        if duty != Duty::Preserve {
            return Judgement::pass();
        }
        return no_file("success, but nothing was written (a command that edits in place takes {file})");
    }
    let is_to_mend = duty == Duty::Reorder && claims.has(Claim::ANIMATION);
    let original = case.expectation.mended.as_ref().filter(|_| is_to_mend).unwrap_or(&case.bytes);
    let worst = worst_difference(case, claims, original, file, warning);
    match duty {
        Duty::Preserve | Duty::Stop => worst,
        Duty::Reorder if is_to_mend => worst.at_most(Verdict::Advisory).breaking(Rule::EditorFrameOrder),
        Duty::Reorder | Duty::DoNoHarm if worst.verdict == Verdict::Fail => {
            worst.at_most(Verdict::Advisory).breaking(Rule::EditorInvalidInput)
        }
        // What an editor drops to mend a file is its own affair.
        Duty::Reorder | Duty::DoNoHarm => Judgement::pass(),
    }
}

fn worst_difference(
    case: &Case,
    claims: &Claims,
    original: &[u8],
    file: &[u8],
    warning: impl FnOnce() -> Option<String>,
) -> Judgement {
    if original == file {
        return Judgement::pass();
    }
    let limits = conformity::limits(file);
    let mut reader = Reader::with_limits(case.edition, limits);
    let before = ParsedFile::new(original, &mut reader, case.edition);
    let after = ParsedFile::new(file, &mut reader, case.edition);
    if let (Some(limit), Some(_)) = (after.report.limit, &before.samples) {
        return conformity::too_large(limit).breaking(Rule::EditorValidFile);
    }
    let policy = Policy::of_editor(claims, case.edition);
    let comparison =
        Comparison::of(&Pair { before: &before, after: &after, policy: &policy, most_bytes: limits.decoded });
    let mut found = comparison.differences();
    let is_permitted = policy.permitted(&found);
    found.retain(|difference| !is_permitted(difference));

    let is_loss = comparison::losses(&found);
    let is_excusable = |difference: &Judgement| difference.verdict == Verdict::Fail && is_loss(difference);
    let warning = if found.iter().any(is_excusable) { warning() } else { None };
    let weigh = |difference: Judgement| match &warning {
        Some(warning) if is_excusable(&difference) => {
            let actual = format!("{}, with a warning: {}", difference.actual, brief(warning));
            Judgement { actual, ..difference.at_most(Verdict::Advisory) }
        }
        _ => difference,
    };
    let at_best = comparison.not_compared().map_or_else(Judgement::pass, Judgement::skip);
    at_best.or(|| Judgement::worst(found.into_iter().map(weigh)))
}

/// #15ConformanceEditor lets an editor lose pixels if it warns. Lines that a command prints on any file are no warning,
/// unless they call themselves one.
fn warning(edited: &Edited, is_chatty: impl FnOnce() -> bool) -> Option<String> {
    let warning = edited.written.warnings.last()?;
    let lower_case = warning.to_lowercase();
    let is_meant =
        !edited.may_chatter || ["warn", "lossy"].iter().any(|word| lower_case.contains(word)) || !is_chatty();
    is_meant.then(|| warning.clone())
}
