//! The target that holds `repair` to its promises.

use crate::{
    fault::{Outcome, require},
    readers::{limits, read},
};
use pngcert_codec::{
    Aspect, ChunkType, Decoded, Edition, Finding, RepairOptions, Repaired, Report, Rule, Severity, StoredChunk,
    StoredFile, Subject, Unrepairable, decode_partial, repair_with,
};

/// No panic; a valid file stays as it is; any result is valid and says how it differs; no chunk gets a new CRC unless
/// that is listed as unverified; and all that could be decoded before is still the same.
pub fn repair(file: &[u8]) -> Outcome {
    [Edition::Third, Edition::ALL[1 + file.len() % 4]].into_iter().try_for_each(|edition| repairs(file, edition))?;
    decodes_in_part(file)
}

fn repairs(file: &[u8], edition: Edition) -> Outcome {
    let before = read(edition, file);
    let options = RepairOptions::new(edition, limits());
    let outcome = repair_with(file, options);
    let words = match &outcome {
        Ok(repaired) => {
            format!("edition {edition}: {}; {}", repaired.changes.join("; "), repaired.unverified.join("; "))
        }
        Err(reason) => format!("edition {edition}: {reason}"),
    };
    let holds = |holds, cause| require(holds, cause, file, || words.clone());
    holds(words.bytes().all(|byte| matches!(byte, 32..127)), "a message of repair is not printable")?;
    if let Err(Unrepairable::Undecided { choices, .. }) = &outcome {
        holds(!choices.is_empty(), "repair asks for a choice, and offers none")?;
        for chosen in choices.iter().filter_map(|&choice| repair_with(file, options.with(choice)).ok()) {
            holds(read(edition, &chosen.bytes).report.valid() != Some(false), "a repaired file is invalid")?;
        }
    }
    let is_valid = before.report.valid() == Some(true);
    let Ok(repaired) = outcome else { return holds(!is_valid, "repair refuses a valid file") };
    holds(!is_valid || (repaired.bytes == file && repaired.unverified.is_empty()), "repair changes a valid file")?;
    holds(repaired.changes.is_empty() == (repaired.bytes == file), "repair lists no change, or makes none")?;
    holds(!repaired.unverified.is_empty() || !keeps_damaged_chunk(file, &repaired), "repair blesses a damaged chunk")?;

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

/// Whether the result has a chunk that fails its CRC in the input, where it is the only one of its type. Image and
/// frame data have a checksum of their own, and IEND has no value.
fn keeps_damaged_chunk(file: &[u8], repaired: &Repaired) -> bool {
    let (Some(before), Some(after)) = (StoredFile::parse(file), StoredFile::parse(&repaired.bytes)) else {
        return false;
    };
    let is_only_one = |kind: ChunkType| file.windows(4).filter(|&bytes| bytes == kind.0).count() == 1;
    let mut damaged = before.chunks.into_iter().filter(|chunk| !chunk.has_right_crc());
    damaged.any(|StoredChunk { kind, data, .. }| {
        let has_values = !matches!(kind, ChunkType::IDAT | ChunkType::FDAT | ChunkType::IEND);
        has_values && is_only_one(kind) && after.chunks.contains(&StoredChunk::new(kind, data))
    })
}

/// No panic, and of a valid file every row comes, verified.
fn decodes_in_part(file: &[u8]) -> Outcome {
    let _ = decode_partial(file, std::num::NonZeroUsize::new(2), Edition::Third, limits());
    let whole = read(Edition::Third, file);
    let partial = decode_partial(file, None, Edition::Third, limits());
    let (Some(true), Some(image), Ok(partial)) = (whole.report.valid(), whole.image, partial) else { return Ok(()) };
    let is_whole = partial.image == image && partial.verified_rows.is_all();
    require(is_whole, "partial decoding differs from decoding", file, || partial.verified_rows.to_string())
}

/// A decoder drops a faulty tRNS, which `repair` may mend. A damaged chunk may have been one, or one may follow IEND.
fn may_regain_transparency(report: &Report) -> bool {
    report.findings.iter().filter(|finding| finding.severity == Severity::Error).any(|finding| {
        finding.chunk == Some(ChunkType(*b"tRNS")) || matches!(finding.rule, Rule::ChunkCrc | Rule::IendLast)
    })
}

/// The static image without its alpha.
fn colours(decoded: &Decoded) -> Option<Vec<&[u8]>> {
    let image = decoded.image.as_ref()?;
    let sample_bytes = usize::from(image.depth() / 8);
    Some(image.bytes().chunks(4 * sample_bytes).map(|pixel| &pixel[..3 * sample_bytes]).collect())
}
