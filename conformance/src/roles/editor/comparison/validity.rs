//! The copy conforms, but for the faults that the original had.

use super::{pair::Pair, reading::Reading, text::is_text};
use crate::{
    roles::writer::conformity,
    verdict::{Judgement, Symptom},
};
use pngcert_codec::{Aspect, ChunkType, Finding, Rule, Severity, Subject};
use std::collections::HashSet;

/// What makes a finding on the copy the same as one on the original.
#[derive(PartialEq, Eq, Hash)]
enum Fault {
    OfRule(Rule, Option<ChunkType>),
    /// A bad keyword or character stays the original's in another of the three text chunks, where it may break another rule.
    InText(Aspect, Severity),
}

impl Fault {
    fn of(finding: &Finding) -> Self {
        let Finding { rule, chunk, severity, .. } = *finding;
        let is_content =
            matches!(rule.subject(), Subject::Ancillary(_)) && matches!(rule.aspect(), Aspect::Name | Aspect::Value);
        if is_content && chunk.is_some_and(is_text) {
            Self::InText(rule.aspect(), severity)
        } else {
            Self::OfRule(rule, chunk)
        }
    }
}

/// One for each fault that only the copy has.
pub fn differences(pair: &Pair) -> Vec<Judgement> {
    let mut seen: HashSet<_> = pair.before.report.findings.iter().map(Fault::of).collect();
    let new = pair.after.report.findings.iter().filter(|finding| seen.insert(Fault::of(finding)));
    let new = new.filter(|finding| !finding.chunk.is_some_and(|kind| was_unread(pair, kind)));
    new.filter_map(|finding| conformity::of_finding(finding, pair.edition)).collect()
}

/// One error in a chunk hides the next, so an editor that mends a CRC or a chunk's place may bring an old fault to light.
fn was_unread(pair: &Pair, kind: ChunkType) -> bool {
    if kind.is_critical() || !pair.before.has_error_in(|other| other == kind) {
        return false;
    }
    let [old, new] = [pair.before, pair.after].map(|side| {
        let chunks = side.stored.chunks.iter().filter(|chunk| chunk.kind == kind);
        chunks.map(|chunk| &chunk.data).collect::<HashSet<_>>()
    });
    new.is_subset(&old)
}

/// For a pair of which a side has no image, though the copy has no new fault.
pub fn without_image(pair: &Pair) -> Option<Judgement> {
    let Pair { before, after, .. } = pair;
    let is_image = |kind| [ChunkType::IHDR, ChunkType::PLTE, ChunkType::IDAT, ChunkType(*b"tRNS")].contains(&kind);
    let [old, new] = [before, after].map(|side| {
        let chunks = side.stored.chunks.iter().filter(|chunk| is_image(chunk.kind));
        (chunks.map(|chunk| (chunk.kind, &chunk.data)).collect::<Vec<_>>(), &side.stored.trailing)
    });
    if old == new {
        return None;
    }
    let reason = |side: &Reading| match (side.report.limit, &side.report.refusal) {
        (Some(limit), _) => format!("{limit}; raise --max-{}", limit.name()),
        (None, Some(refusal)) => refusal.to_string(),
        (None, None) => "it is no PNG file".into(),
    };
    Some(if before.samples.is_none() {
        Judgement::skip(format!("the original's image can't be read: {}", reason(before)))
    } else if after.report.limit.is_some() {
        Judgement::skip(format!("the copy's image can't be read: {}", reason(after)))
    } else {
        pair.breach(Rule::EditorPixels, Symptom::NoImage, "an image", &reason(after))
    })
}
