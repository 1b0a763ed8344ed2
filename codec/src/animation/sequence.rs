//! #4Concepts.APNGSequence and #animation-information: how acTL, fcTL and fdAT make frames.

use super::Frame;
use crate::{
    ChunkType, Image, Limit, Rule,
    chunks::{AnimationControl, Chunk, ChunkData, FrameControl, Known},
    datastream::{framing::Head, ordering::Order},
    findings::{At, Findings},
    image::ImageData,
    limits::Budget,
    reader::{Job, Keep},
};

#[derive(Default)]
pub(crate) struct Animation {
    /// The number of frames that acTL declares, and where.
    declared: Option<(u32, At)>,
    first_chunk: Option<At>,
    next_number: u64,
    controls: u64,
    /// The fcTL of the static image.
    default: Option<FrameControl>,
    open: Option<OpenFrame>,
    frames: Vec<Frame>,
    /// #13Decoders.Errors: after an error no more frames are delivered.
    stopped: bool,
    /// Chunks are missing or out of order, so data can no longer be matched to frames.
    lost: bool,
}

/// A frame after IDAT whose data may still be coming.
struct OpenFrame {
    at: At,
    control: Option<FrameControl>,
    has_data: bool,
    data: Option<Box<ImageData>>,
}

impl Animation {
    pub fn has_begun(&self) -> bool {
        self.controls > 0
    }

    /// Sees each known chunk: its value if it had no error, and its data.
    pub fn control_chunk(
        &mut self,
        head: Head,
        value: Option<&Chunk>,
        data: &[u8],
        order: &Order,
        findings: &mut Findings,
        job: &mut Job,
    ) {
        match (head.kind, value) {
            (_, Some(Chunk::AnimationControl(control))) => {
                self.declared = Some((control.frames, head.at.plus(8)));
                if let Some(early) = order.first(FrameControl::TYPE) {
                    findings.add(Rule::FctlBeforeActl, early, || "comes before acTL".into());
                }
            }
            (AnimationControl::TYPE, _) => self.stopped = true,
            (_, Some(Chunk::FrameControl(control))) => {
                self.start_frame(head, Some(*control), data, order, findings, job)
            }
            (FrameControl::TYPE, _) => self.start_frame(head, None, data, order, findings, job),
            _ => {}
        }
    }

    fn start_frame(
        &mut self,
        head: Head,
        control: Option<FrameControl>,
        data: &[u8],
        order: &Order,
        findings: &mut Findings,
        job: &mut Job,
    ) {
        self.controls += 1;
        // `data` is empty if it failed its CRC. The number then can't be trusted, but the chunk still took one.
        let number = data.first_chunk().map(|&bytes| u32::from_be_bytes(bytes));
        self.count(head, number, Rule::FctlSequence, findings);
        self.close_frame(true, findings, job);
        self.stopped |= control.is_none() || self.declared.is_some_and(|(frames, _)| self.controls > frames.into());
        if order.has(ChunkType::IDAT) {
            self.open = Some(OpenFrame { at: head.at, control, has_data: false, data: None });
        } else if self.controls == 1 {
            self.default = control.filter(|_| !self.stopped);
        } else if !self.lost {
            findings.add(Rule::FctlOrder, head.at, || "a second fcTL comes before IDAT; only one may".into());
            self.default = None;
            self.lose_track();
        }
    }

    fn count(&mut self, head: Head, number: Option<u32>, rule: Rule, findings: &mut Findings) {
        self.first_chunk.get_or_insert(head.at);
        let expected = self.next_number;
        self.next_number += 1;
        if let Some(number) = number.filter(|&number| !self.lost && u64::from(number) != expected) {
            findings.add(rule, head.at.plus(8), || format!("sequence number is {number}; it must be {expected}"));
            self.lost = true;
            // An open frame whose stream is whole by now came before the fault.
            self.stopped |= self.open.is_none();
        }
    }

    pub fn lose_track(&mut self) {
        (self.lost, self.stopped, self.open) = (true, true, None);
    }

    /// Sees the start of an fdAT. `number` is `None` if the chunk is too short for one.
    pub fn data_chunk(
        &mut self,
        head: Head,
        number: Option<u32>,
        order: &Order,
        known: &Known,
        findings: &mut Findings,
        job: &mut Job,
    ) {
        let message = || format!("length is {}; the sequence number alone takes 4", head.length);
        let message_order = || "comes before IDAT; it must come after".into();
        if !findings.require(number.is_some(), Rule::FdatLength, head.at, message)
            || !findings.require(order.has(ChunkType::IDAT), Rule::FdatOrder, head.at, message_order)
        {
            self.lose_track();
        }
        self.count(head, number, Rule::FdatSequence, findings);
        match &mut self.open {
            _ if self.lost => self.lose_track(),
            None => {
                findings.add(Rule::FdatNeedsFctl, head.at, || "no fcTL stands between IDAT and this frame data".into());
                self.lose_track();
            }
            Some(frame) if !frame.has_data => {
                frame.has_data = true;
                frame.data =
                    frame.control.and_then(|control| ImageData::of_frame(&control, known, head.at, job)).map(Box::new);
            }
            Some(_) => {}
        }
    }

    pub fn push(&mut self, piece: &[u8], offset: u64, chunk: At, budget: &mut Budget) {
        if let Some(OpenFrame { data: Some(data), .. }) = &mut self.open {
            data.push(piece, offset, chunk, budget);
        }
    }

    fn close_frame(&mut self, is_whole: bool, findings: &mut Findings, job: &mut Job) {
        let Some(OpenFrame { at, control, has_data, data }) = self.open.take() else { return };
        // If the sequence just broke, the rest of this frame may be in the chunks that went astray.
        let is_whole = is_whole && !self.lost;
        findings.require(has_data || !is_whole, Rule::FctlNeedsData, at, || "no fdAT follows for this frame".into());
        let errors = findings.errors;
        let image = data
            .and_then(|data| data.finish(is_whole, false, findings, job.pool))
            .filter(|_| findings.errors == errors);
        match control.zip(image) {
            Some((control, image)) if !self.stopped && job.budget.allows(Limit::Decoded, size_of::<Frame>() as u64) => {
                self.frames.push(Frame { control, image });
            }
            _ => self.stopped = true,
        }
        self.stopped |= self.lost;
    }

    /// Returns the frames before any fault, if they were asked for.
    pub fn finish(
        mut self,
        is_whole: bool,
        image: Option<&Image>,
        order: &Order,
        findings: &mut Findings,
        job: &mut Job,
    ) -> Vec<Frame> {
        self.close_frame(is_whole, findings, job);
        if let Some(at) = self.first_chunk.filter(|_| is_whole && !order.has(AnimationControl::TYPE)) {
            findings.add(Rule::ActlMissing, at, || "the file has no acTL, so it is a still image".into());
        }
        let Some((frames, at)) = self.declared else { return Vec::new() };
        let message = || format!("{frames} frames are declared; the file has {} fcTL chunks", self.controls);
        findings.require(self.controls == frames.into() || self.lost || !is_whole, Rule::ActlFrameCount, at, message);
        let first = self.default.zip(image).filter(|(_, image)| {
            job.keep == Keep::Everything && job.budget.allows(Limit::Decoded, image.bytes.len() as u64)
        });
        first.map(|(control, image)| Frame { control, image: image.clone() }).into_iter().chain(self.frames).collect()
    }
}
