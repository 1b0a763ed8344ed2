//! Answers that leave the file as it was: a refusal, or the same bytes again. Neither shows how the editor edits.

use super::{Case, Duty, messages::Edited};
use pngcert_core::verdict::{Judgement, Symptom};
use pngcert_protocol::{Claim, Claims, Outcome};
use pngcert_support::text::brief;

/// The verdict on such an answer, or `None` if it is for the judge.
pub fn judge(case: &Case, claims: &Claims, edited: &Edited) -> Option<Judgement> {
    let is_original = |file: &[u8]| file == &*case.bytes;
    let may_decline = claims.has(Claim::Declines);
    match &edited.written.outcome {
        Outcome::Ok if is_original(&edited.written.file) => {
            let unchanged = |judgement| Judgement { symptom: Symptom::Unchanged, ..judgement };
            if may_decline {
                return Some(unchanged(Judgement::skip("it left the file as it was, and may have declined it")));
            }
            // No clause demands an edit, so this passes. Reports count it apart from the passes that show something.
            (case.expectation.duty == Duty::Preserve).then(|| unchanged(Judgement::pass()))
        }
        // Without the claim, #15ConformanceEditor has an editor read every valid file, as a decoder does.
        Outcome::Error(reason) | Outcome::Limit(reason) if may_decline => {
            let is_whole = edited.left_in_place.as_deref().is_none_or(is_original);
            let skip = Judgement::skip(format!("refused: {}", brief(reason)));
            is_whole.then_some(Judgement { symptom: Symptom::Refused, ..skip })
        }
        _ => None,
    }
}
