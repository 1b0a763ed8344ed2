//! #4Concepts.APNGSequence and #animation-information: the order of acTL, fcTL and fdAT.

use crate::{
    ChunkType, Rule,
    chunks::{AnimationControl, ChunkData, FrameControl},
    datastream::{framing::Head, ordering::Order},
    findings::{At, Findings},
};

/// An error after which chunks can no longer be matched to frames. It holds the rule that was broken.
#[derive(Debug, PartialEq)]
pub(super) struct OutOfStep(pub Rule);

#[derive(Default)]
pub(super) struct Sequence {
    next_number: u64,
    /// How many fcTL chunks have come.
    controls: u64,
    /// The latest fcTL after IDAT.
    frame: Option<OpenFrame>,
}

struct OpenFrame {
    at: At,
    has_data: bool,
}

fn require(
    holds: bool,
    rule: Rule,
    at: At,
    findings: &mut Findings,
    message: impl FnOnce() -> String,
) -> Result<(), OutOfStep> {
    if findings.require(holds, rule, at, message) { Ok(()) } else { Err(OutOfStep(rule)) }
}

impl Sequence {
    /// An fcTL. `number` is `None` if it can't be read; the chunk takes one all the same.
    pub fn frame_control(
        &mut self,
        head: Head,
        number: Option<u32>,
        order: &Order,
        findings: &mut Findings,
    ) -> Result<(), OutOfStep> {
        self.take_number(head, number, Rule::FctlSequence, findings)?;
        self.end_frame(findings);
        self.controls += 1;
        if order.has(ChunkType::IDAT) {
            self.frame = Some(OpenFrame { at: head.at, has_data: false });
            return Ok(());
        }
        let message = || "a second fcTL comes before IDAT; only one may".into();
        require(self.controls == 1, Rule::FctlOrder, head.at, findings, message)
    }

    /// An fdAT that has passed [`check_data_chunk`].
    pub fn frame_data(&mut self, head: Head, number: Option<u32>, findings: &mut Findings) -> Result<(), OutOfStep> {
        self.take_number(head, number, Rule::FdatSequence, findings)?;
        if let Some(frame) = &mut self.frame {
            frame.has_data = true;
        }
        let message = || "no fcTL stands between IDAT and this frame data".into();
        require(self.frame.is_some(), Rule::FdatNeedsFctl, head.at, findings, message)
    }

    /// The end of the file. `declared` is the number of frames in acTL, and where.
    pub fn finish(mut self, declared: Option<(u32, At)>, findings: &mut Findings) {
        self.end_frame(findings);
        if let Some((frames, at)) = declared {
            let message = || format!("{frames} frames are declared; the file has {} fcTL chunks", self.controls);
            findings.require(self.controls == frames.into(), Rule::ActlFrameCount, at, message);
        }
    }

    /// fcTL and fdAT share one sequence, which starts at 0.
    fn take_number(
        &mut self,
        head: Head,
        number: Option<u32>,
        rule: Rule,
        findings: &mut Findings,
    ) -> Result<(), OutOfStep> {
        let expected = self.next_number;
        self.next_number += 1;
        let Some(number) = number else { return Ok(()) };
        let message = || format!("sequence number is {number}; it must be {expected}");
        require(u64::from(number) == expected, rule, head.at.plus(8), findings, message)
    }

    fn end_frame(&mut self, findings: &mut Findings) {
        if let Some(OpenFrame { at, has_data }) = self.frame.take() {
            findings.require(has_data, Rule::FctlNeedsData, at, || "no fdAT follows for this frame".into());
        }
    }
}

/// The rules on an fdAT that hold wherever it is in the sequence. `number` is `None` if the chunk is too short for one.
pub(super) fn check_data_chunk(
    head: Head,
    number: Option<u32>,
    order: &Order,
    findings: &mut Findings,
) -> Result<(), OutOfStep> {
    let message = || format!("length is {}; the sequence number alone takes 4", head.length);
    require(number.is_some(), Rule::FdatLength, head.at, findings, message)?;
    let message = || "comes before IDAT; it must come after".into();
    require(order.has(ChunkType::IDAT), Rule::FdatOrder, head.at, findings, message)
}

/// At acTL: no fcTL has come yet.
pub(super) fn check_none_before(order: &Order, findings: &mut Findings) {
    if let Some(early) = order.first(FrameControl::TYPE) {
        findings.add(Rule::FctlBeforeActl, early, || "comes before acTL".into());
    }
}

/// At the end of a file whose first fcTL or fdAT is at `first_chunk`.
pub(super) fn check_is_declared(first_chunk: At, order: &Order, findings: &mut Findings) {
    let message = || "the file has no acTL, so it is a still image".into();
    findings.require(order.has(AnimationControl::TYPE), Rule::ActlMissing, first_chunk, message);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Edition;

    /// The rules broken by chunks with these numbers, in an animation that declares two frames.
    fn faults(chunks: &[(&[u8; 4], u32)]) -> Vec<Rule> {
        let mut sequence = Sequence::default();
        let mut order = Order::default();
        let mut findings = Findings::new(Edition::Third);
        let outcome = chunks.iter().try_for_each(|&(kind, number)| {
            let head = Head::new(0, *kind, [0; 4]);
            match kind {
                b"fcTL" => sequence.frame_control(head, Some(number), &order, &mut findings),
                b"fdAT" => sequence.frame_data(head, Some(number), &mut findings),
                _ => {
                    order.check_data(head, &mut findings);
                    Ok(())
                }
            }
        });
        if outcome.is_ok() {
            sequence.finish(Some((2, At::file(0))), &mut findings);
        }
        findings.into_report(None).findings.iter().map(|finding| finding.rule).collect()
    }

    #[test]
    fn each_fault_in_the_sequence_has_its_rule() {
        let image = (b"IDAT", 0);
        assert_eq!(faults(&[(b"fcTL", 0), image, (b"fcTL", 1), (b"fdAT", 2), (b"fdAT", 3)]), []);
        assert_eq!(faults(&[(b"fcTL", 1)]), [Rule::FctlSequence]);
        assert_eq!(faults(&[(b"fcTL", 0), (b"fcTL", 1)]), [Rule::FctlOrder]);
        assert_eq!(faults(&[(b"fcTL", 0), image, (b"fdAT", 1)]), [Rule::FdatNeedsFctl]);
        assert_eq!(faults(&[image, (b"fcTL", 0), (b"fdAT", 0)]), [Rule::FdatSequence]);
        assert_eq!(faults(&[(b"fcTL", 0), image, (b"fcTL", 1)]), [Rule::FctlNeedsData]);
        assert_eq!(faults(&[(b"fcTL", 0), image]), [Rule::ActlFrameCount]);
    }
}
