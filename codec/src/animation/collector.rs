//! Reads each frame's data, and keeps the frames that come before any error (#13Decoders.Errors).

use super::Frame;
use crate::{
    Limit,
    chunks::{FrameControl, Known},
    findings::{At, Findings},
    image::{Arrival, ImageData, Pixels},
    job::Job,
};

#[derive(Default)]
pub(super) struct FrameCollector {
    /// The fcTL of the static image.
    static_frame: Option<FrameControl>,
    open: Option<OpenFrame>,
    frames: Vec<(FrameControl, Pixels)>,
    is_stopped: bool,
}

/// A frame after IDAT whose data may still be coming.
struct OpenFrame {
    /// `None` if the fcTL has an error.
    control: Option<FrameControl>,
    data: Option<Box<ImageData>>,
}

impl FrameCollector {
    /// Keeps no further frame. Their data is still checked.
    pub fn stop(&mut self) {
        self.is_stopped = true;
    }

    /// Stops, and says nothing of the open frame's data, which may be another frame's.
    pub fn abandon(&mut self) {
        self.stop();
        self.open = None;
    }

    pub fn set_static_frame(&mut self, control: Option<FrameControl>) {
        self.static_frame = if self.is_stopped { None } else { control };
    }

    pub fn open_frame(&mut self, control: Option<FrameControl>) {
        self.open = Some(OpenFrame { control, data: None });
    }

    /// Sees the start of an fdAT. A frame's first one starts its stream.
    pub fn data_chunk(&mut self, at: At, known: &Known, job: &mut Job) {
        if let Some(OpenFrame { control: Some(control), data: data @ None }) = &mut self.open {
            *data = ImageData::of_frame(control, known, at, job).map(Box::new);
        }
    }

    pub fn open_data(&mut self) -> Option<&mut ImageData> {
        self.open.as_mut()?.data.as_deref_mut()
    }

    /// `has_end` says that no more of the frame's data can be in a part of the file that we can't place.
    pub fn close_frame(&mut self, has_end: bool, findings: &mut Findings, job: &mut Job) {
        let Some(OpenFrame { control, data }) = self.open.take() else { return };
        let errors_before = findings.errors;
        let pixels = data.and_then(|data| data.finish(Arrival { has_end, may_have_gap: false }, findings, job.pool));
        let is_wanted = !self.is_stopped && findings.errors == errors_before;
        match control.zip(pixels) {
            Some(frame) if is_wanted && job.budget.allows(Limit::Decoded, size_of::<Frame>() as u64) => {
                self.frames.push(frame);
            }
            _ => self.stop(),
        }
    }

    /// The frames, with a copy of the static image first if that is one.
    pub fn into_frames(mut self, image: Option<&Pixels>, job: &mut Job) -> Vec<(FrameControl, Pixels)> {
        if let Some((control, image)) = self.static_frame.zip(image) {
            if job.keep.values_and_frames() && job.budget.allows(Limit::Decoded, image.rgba_bytes()) {
                self.frames.insert(0, (control, image.clone()));
            }
        }
        self.frames
    }
}
