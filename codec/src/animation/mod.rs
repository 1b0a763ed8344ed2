//! APNG: the sequence of frames, and their composition.

mod canvas;
mod collector;
mod frame;
mod sequence;
mod tracking;

pub(crate) use tracking::Animation;
pub use {canvas::Canvas, frame::Frame};
