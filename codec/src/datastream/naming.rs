//! #5Chunk-naming-conventions: what the type of a chunk that we don't know says about it.

use super::framing::Head;
use crate::{ChunkType, Edition, Rule, findings::Findings};

impl ChunkType {
    /// What a chunk is for that programs write, though no edition defines it.
    #[doc(hidden)]
    pub fn known_use(self) -> Option<&'static str> {
        Some(match &self.0 {
            b"iDOT" => "Apple's index for parallel decoding",
            b"mkBF" | b"mkBS" | b"mkBT" | b"mkTS" | b"prVW" => "Adobe Fireworks editing data",
            b"npTc" | b"npLb" | b"npOl" => "Android nine-patch data",
            b"vpAg" | b"caNv" | b"orNT" => "ImageMagick page geometry or orientation",
            b"caBX" => "C2PA content credentials",
            b"dSIG" => "a registered digital signature, which is not verified here",
            _ => return None,
        })
    }
}

/// `defined_in` is the later edition that defines the chunk, if one does.
pub(crate) fn check_unknown(Head { at, kind, .. }: Head, defined_in: Option<Edition>, findings: &mut Findings) {
    if !kind.is_letters() {
        return findings.add(Rule::ChunkTypeLetters, at, || format!("type is \"{kind}\"; allowed: A to Z and a to z"));
    }
    let message = || format!("third letter is '{}'; it must be upper case", char::from(kind.0[2]));
    let well_named = findings.require(!kind.has_reserved_bit(), Rule::ChunkReservedBit, at, message);
    if kind.is_critical() {
        let (rule, owner) = if kind.is_private() {
            (Rule::ChunkPrivateCritical, "private")
        } else {
            (Rule::ChunkUnknownCritical, "unknown")
        };
        findings.add(rule, at, || format!("{owner} critical chunk, without which the image can't be decoded safely"));
    } else if let Some(later) = defined_in {
        findings.add(Rule::ChunkUnknown, at, || {
            format!("not checked: the first edition to define it is {}", later.title())
        });
    } else if let Some(purpose) = kind.known_use() {
        findings.add(Rule::ChunkUnknown, at, || purpose.into());
    } else if well_named && kind.is_private() {
        findings.add(Rule::ChunkUnknown, at, || "private chunk".into());
    } else if well_named {
        let message = || "public name that is not registered; a private chunk has a lower-case second letter".into();
        findings.add(Rule::ChunkUnregistered, at, message);
    }
}
