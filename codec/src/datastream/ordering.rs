//! #5ChunkOrdering: how often and where each chunk may appear.

use super::{ChunkType, framing::Head};
use crate::{
    Rule,
    findings::{At, Findings},
};

const PLTE: ChunkType = ChunkType(*b"PLTE");

/// Where a chunk may stand, with the rule that says so.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    Anywhere,
    BeforePalette(Rule),
    BeforePaletteAndData(Rule),
    AfterPaletteBeforeData(Rule),
    BeforeData(Rule),
}

#[derive(Default)]
pub(crate) struct Order {
    /// The first chunk of each known type.
    seen: Vec<(At, Place)>,
    previous: Option<ChunkType>,
}

impl Order {
    pub fn first(&self, kind: ChunkType) -> Option<At> {
        self.seen.iter().map(|&(at, _)| at).find(|at| at.chunk == Some(kind))
    }

    pub fn has(&self, kind: ChunkType) -> bool {
        self.first(kind).is_some()
    }

    pub fn is_at_start(&self) -> bool {
        self.previous.is_none()
    }

    pub fn follows(&self, kind: ChunkType) -> bool {
        self.previous == Some(kind)
    }

    pub fn pass(&mut self, kind: ChunkType) {
        self.previous = Some(kind);
    }

    /// Checks a known chunk's count and place. Returns whether both are right.
    pub fn check(
        &mut self,
        Head { at, kind, .. }: Head,
        once: Option<Rule>,
        place: Place,
        findings: &mut Findings,
    ) -> bool {
        match (self.first(kind), once) {
            (None, _) => self.seen.push((at, place)),
            (Some(first), Some(rule)) => {
                findings.add(rule, at, || format!("another {kind} is at byte {}; only one is allowed", first.offset));
                return false;
            }
            (Some(_), None) => {}
        }
        let (has_palette, has_data) = (self.has(PLTE), self.has(ChunkType::IDAT));
        // A palette that is itself too late is no fault of the chunks before it.
        if kind == PLTE && !has_data {
            for &(early, place) in &self.seen {
                if let Place::AfterPaletteBeforeData(rule) = place {
                    findings.add(rule, early, || "comes before PLTE; it must come after".into());
                }
            }
        }
        use Place::*;
        let (rule, passed) = match place {
            BeforePalette(rule) | BeforePaletteAndData(rule) if has_palette => (rule, "PLTE"),
            BeforePaletteAndData(rule) | AfterPaletteBeforeData(rule) | BeforeData(rule) if has_data => (rule, "IDAT"),
            _ => return true,
        };
        findings.add(rule, at, || match &kind.0 {
            b"eXIf" => "comes after IDAT, which was valid before the Third Edition; it must now come before".into(),
            _ => format!("comes after {passed}; it must come before"),
        });
        false
    }

    /// #11IDAT.
    pub fn check_data(&mut self, head: Head, findings: &mut Findings) {
        if let Some(between) = self.previous.filter(|&previous| previous != head.kind && self.has(head.kind)) {
            findings.add(Rule::IdatConsecutive, head.at, || format!("{between} stands between two IDAT chunks"));
        }
        self.check(head, None, Place::Anywhere, findings);
    }
}
