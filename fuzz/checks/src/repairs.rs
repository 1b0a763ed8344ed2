//! The target that holds `repair` to its promises.

use crate::{
    fault::{Outcome, require},
    readers::{limits, read},
};
use pngcert_codec::{Aspect, ChunkType, Decoded, Edition, Finding, Report, Rule, Severity, Subject};

/// No panic; a valid file stays as it is; any result is valid and says how it differs; and all that could be decoded
/// before is still the same.
pub fn repair(file: &[u8]) -> Outcome {
    [Edition::Third, Edition::ALL[1 + file.len() % 4]].into_iter().try_for_each(|edition| repairs(file, edition))
}

fn repairs(file: &[u8], edition: Edition) -> Outcome {
    let before = read(edition, file);
    let outcome = pngcert_codec::repair(file, edition, limits());
    let words = match &outcome {
        Ok(repaired) => format!("edition {edition}: {}", repaired.changes.join("; ")),
        Err(reason) => format!("edition {edition}: {reason}"),
    };
    let holds = |holds, cause| require(holds, cause, file, || words.clone());
    holds(words.bytes().all(|byte| matches!(byte, 32..127)), "a message of repair is not printable")?;
    let is_valid = before.report.valid() == Some(true);
    let Ok(repaired) = outcome else { return holds(!is_valid, "repair refuses a valid file") };
    holds(!is_valid || repaired.bytes == file, "repair changes a valid file")?;
    holds(repaired.changes.is_empty() == (repaired.bytes == file), "repair lists no change, or makes none")?;

    let after = read(edition, &repaired.bytes);
    holds(after.report.valid() != Some(false), "a repaired file is invalid")?;
    if is_valid || after.report.limit.is_some() {
        return Ok(());
    }
    holds(after.image.is_some(), "a repaired file has no image")?;
    if may_regain_transparency(&before.report) {
        return holds(before.image.is_none() || colours(&before) == colours(&after), "repair changes the colours");
    }
    holds(before.image.is_none() || before.image == after.image, "repair changes the image")?;
    // The frames before a fault come back as they were, unless it was their order that was wrong.
    let is_of_order = |finding: &Finding| {
        matches!(finding.rule.subject(), Subject::Animation(_)) && finding.rule.aspect() == Aspect::Order
    };
    let keeps_frames = before.frames.len() <= after.frames.len()
        && before.frames.iter().zip(&after.frames).all(|(old, new)| old.image == new.image);
    holds(keeps_frames || before.report.findings.iter().any(is_of_order), "repair changes a frame")
}

/// A decoder drops a faulty tRNS, which `repair` may mend. A damaged chunk may have been one.
fn may_regain_transparency(report: &Report) -> bool {
    report
        .findings
        .iter()
        .filter(|finding| finding.severity == Severity::Error)
        .any(|finding| finding.chunk == Some(ChunkType(*b"tRNS")) || finding.rule == Rule::ChunkCrc)
}

/// The static image without its alpha.
fn colours(decoded: &Decoded) -> Option<Vec<&[u8]>> {
    let image = decoded.image.as_ref()?;
    let sample_bytes = usize::from(image.depth() / 8);
    Some(image.bytes().chunks(4 * sample_bytes).map(|pixel| &pixel[..3 * sample_bytes]).collect())
}
