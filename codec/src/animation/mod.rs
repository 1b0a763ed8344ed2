//! APNG: the sequence of frames, and their composition.

mod canvas;
mod sequence;

pub use canvas::Canvas;
pub(crate) use sequence::Animation;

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
