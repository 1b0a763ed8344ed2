//! #5ChunkOrdering: how often and where each chunk may appear.

use super::framing::Head;
use crate::{
    ChunkType, Rule,
    findings::{At, Findings},
};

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
    /// Where the first chunk of a known type is.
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

    /// Moves on from a chunk of any type.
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
        let has_palette = self.has(ChunkType::PLTE);
        let has_data = self.has(ChunkType::IDAT);
        // If the palette is itself too late, the chunks before it are not to blame.
        if kind == ChunkType::PLTE && !has_data {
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
        if let Some(previous) = self.previous {
            let is_consecutive = previous == head.kind || !self.has(head.kind);
            let message = || format!("{previous} stands between two IDAT chunks");
            findings.require(is_consecutive, Rule::IdatConsecutive, head.at, message);
        }
        self.check(head, None, Place::Anywhere, findings);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Edition;

    /// The rules broken by a run of chunks, with the index of the chunk that each blames.
    fn faults(kinds: &[&[u8; 4]]) -> Vec<(Rule, u64)> {
        let mut order = Order::default();
        let mut findings = Findings::new(Edition::Third);
        for (index, &kind) in (0..).zip(kinds) {
            let head = Head::new(index, *kind, [0; 4]);
            match kind {
                b"IDAT" => order.check_data(head, &mut findings),
                b"PLTE" => {
                    _ = order.check(head, Some(Rule::PlteOnce), Place::BeforeData(Rule::PlteOrder), &mut findings)
                }
                _ => _ = order.check(head, None, Place::AfterPaletteBeforeData(Rule::TrnsOrder), &mut findings),
            }
            order.pass(head.kind);
        }
        findings.into_report(None).findings.iter().map(|finding| (finding.rule, finding.offset)).collect()
    }

    #[test]
    fn the_chunk_that_is_out_of_place_takes_the_blame() {
        assert_eq!(faults(&[b"PLTE", b"tRNS", b"IDAT", b"IDAT"]), []);
        assert_eq!(faults(&[b"tRNS", b"PLTE", b"IDAT"]), [(Rule::TrnsOrder, 0)]);
        assert_eq!(faults(&[b"tRNS", b"IDAT", b"PLTE"]), [(Rule::PlteOrder, 2)]);
        assert_eq!(faults(&[b"PLTE", b"IDAT", b"PLTE", b"IDAT"]), [(Rule::PlteOnce, 2), (Rule::IdatConsecutive, 3)]);
    }
}
