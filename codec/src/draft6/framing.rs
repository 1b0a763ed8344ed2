//! The draft's signature and chunk names, and which errors leave no image.

use crate::{ChunkType, Rule, Severity, datastream::framing::Head, findings::Findings};

pub(super) const SIGNATURE: &[u8] = b"\x89\x08PNG\x1a";
pub(super) const HEAD: ChunkType = ChunkType(*b"HEAD");
pub(super) const EOF: ChunkType = ChunkType(*b"EOF ");

/// A first `A` marks an ancillary chunk.
fn is_critical(kind: ChunkType) -> bool {
    kind.0[0] != b'A'
}

/// Whether the reference refuses the image.
pub(super) fn is_fatal(rule: Rule, severity: Severity, chunk: Option<ChunkType>) -> bool {
    match rule {
        Rule::ChunkComplete | Rule::ChunkPrivateCritical | Rule::HeadNoImage => true,
        Rule::IdatTooMuch | Rule::EofLast => false,
        _ => severity == Severity::Error && chunk.is_none_or(is_critical),
    }
}

/// A type is capitals, padded with spaces. A lower-case letter marks a proprietary chunk.
pub(super) fn check_unknown(Head { at, kind, .. }: Head, findings: &mut Findings) {
    let letters = kind.0.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let is_well_named = letters > 0 && kind.0[letters..].iter().all(|&byte| byte == b' ');
    let message = || format!("type is \"{kind}\"; it should be letters, then spaces");
    findings.require(is_well_named, Rule::ChunkTypeLetters, at, message);
    if !is_critical(kind) {
        findings.add(Rule::ChunkUnknown, at, || "unknown ancillary chunk".into());
    } else if kind.0.iter().any(u8::is_ascii_lowercase) {
        findings.add(Rule::ChunkPrivateCritical, at, || "proprietary critical chunk".into());
    } else {
        findings.add(Rule::ChunkUnknownCritical, at, || "unknown critical chunk".into());
    }
}
