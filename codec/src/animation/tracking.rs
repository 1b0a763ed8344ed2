//! Follows an animation through a file, and decides what an error means for the rest of it. Once the sequence is out of
//! step, it is checked no further: each later chunk would only repeat the same error.

use super::{
    collector::FrameCollector,
    sequence::{self, OutOfStep, Sequence},
};
use crate::{
    ChunkType, Rule,
    chunks::{AnimationControl, Chunk, ChunkData, FrameControl, Known},
    datastream::{framing::Head, ordering::Order},
    findings::{At, Findings},
    image::{ImageData, Pixels},
    job::Job,
};

pub(crate) struct Animation {
    /// The number of frames that acTL declares, and where.
    declared: Option<(u32, At)>,
    /// The first fcTL or fdAT.
    first_chunk: Option<At>,
    controls: u64,
    /// `None` once it is out of step.
    sequence: Option<Sequence>,
    collector: FrameCollector,
}

impl Default for Animation {
    fn default() -> Self {
        let sequence = Some(Sequence::default());
        Self { declared: None, first_chunk: None, controls: 0, sequence, collector: FrameCollector::default() }
    }
}

impl Animation {
    pub fn has_begun(&self) -> bool {
        self.controls > 0
    }

    /// Sees each known chunk: its value if it had no error, and its data unless that failed its CRC.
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
                sequence::check_none_before(order, findings);
            }
            (AnimationControl::TYPE, _) => self.collector.stop(),
            (_, Some(Chunk::FrameControl(control))) => {
                self.start_frame(head, Some(*control), data, order, findings, job);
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
        self.first_chunk.get_or_insert(head.at);
        self.controls += 1;
        let Some(sequence) = &mut self.sequence else { return };
        let number = data.first_chunk().map(|&bytes| u32::from_be_bytes(bytes));
        let step = sequence.frame_control(head, number, order, findings);
        // If the sequence just broke, the rest of the last frame may be in the chunks that went astray. A frame whose
        // stream is whole by now came before the error.
        self.collector.close_frame(step.is_ok(), findings, job);
        if let Err(OutOfStep(rule)) = step {
            // With two fcTL chunks before it, the static image is neither's frame.
            if rule == Rule::FctlOrder {
                self.collector.set_static_frame(None);
            }
            return self.lose_track();
        }
        let is_undeclared = self.declared.is_some_and(|(frames, _)| self.controls > frames.into());
        if control.is_none() || is_undeclared {
            self.collector.stop();
        }
        if order.has(ChunkType::IDAT) {
            self.collector.open_frame(control);
        } else {
            self.collector.set_static_frame(control);
        }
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
        self.first_chunk.get_or_insert(head.at);
        if sequence::check_data_chunk(head, number, order, findings).is_err() {
            return self.lose_track();
        }
        let Some(sequence) = &mut self.sequence else { return };
        match sequence.frame_data(head, number, findings) {
            Ok(()) => self.collector.data_chunk(head.at, known, job),
            Err(_) => self.lose_track(),
        }
    }

    /// The stream that the fdAT at hand belongs to, if that is known.
    pub fn open_data(&mut self) -> Option<&mut ImageData> {
        self.collector.open_data()
    }

    pub fn declared_frames(&self) -> Option<u32> {
        self.declared.map(|(frames, _)| frames)
    }

    /// Gives up matching data to frames.
    pub fn lose_track(&mut self) {
        self.sequence = None;
        self.collector.abandon();
    }

    /// Returns the frames before any error, if they were asked for. `is_whole` says that no chunk was lost.
    pub fn finish(
        mut self,
        is_whole: bool,
        image: Option<&Pixels>,
        order: &Order,
        findings: &mut Findings,
        job: &mut Job,
    ) -> Vec<(FrameControl, Pixels)> {
        self.collector.close_frame(is_whole, findings, job);
        if is_whole {
            if let Some(sequence) = self.sequence {
                sequence.finish(self.declared, findings);
            }
            if let Some(first_chunk) = self.first_chunk {
                sequence::check_is_declared(first_chunk, order, findings);
            }
        }
        if self.declared.is_none() {
            return Vec::new();
        }
        self.collector.into_frames(image, job)
    }
}
