use crate::{Image, chunks::FrameControl};

/// A frame as it is stored: its own rectangle, not yet composed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// Its fcTL.
    pub control: FrameControl,
    /// Its pixels.
    pub image: Image,
}

impl Frame {
    /// A frame of one's own, for a [`Canvas`](crate::Canvas) to draw.
    pub fn new(control: FrameControl, image: Image) -> Self {
        Self { control, image }
    }
}
