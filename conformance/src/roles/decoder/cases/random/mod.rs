//! Random cases with known answers. A [`Recipe`] is always a valid file; a mutator may then break one named rule.

mod build;
mod draw;
mod mutators;
mod role;
mod shrink;

use crate::{
    Placement,
    forge::{Format, deflate::Packing},
};

/// The structure of a file. Any values make a valid one: what doesn't fit is clamped or left out when it is built.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub format: Format,
    pub width: usize,
    pub height: usize,
    pub interlaced: bool,
    pub texture: Texture,
    /// Decides the samples and the chunks' values.
    pub seed: u16,
    pub filters: Vec<u8>,
    pub padding: u8,
    /// The most entries that the palette has.
    pub entries: usize,
    pub transparent: bool,
    pub packing: Packing,
    /// The sizes of the first IDAT chunks, and of each frame's first fdAT chunks.
    pub split: Vec<usize>,
    /// The ancillary chunks to add: a type, and which of its legal places.
    pub extras: Vec<([u8; 4], u8)>,
    /// With no frames the file is a still image.
    pub frames: Vec<FrameRecipe>,
    /// The dispose and blend operations of the static image, if that is the first frame.
    pub first_frame: Option<[u8; 2]>,
    /// Which mutator breaks the file.
    pub mutator: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Texture {
    Noise,
    /// A few pixels over and over, which gives copies and filter ties.
    Repeats,
    /// Samples at the ends and the middle of their range.
    Extremes,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FrameRecipe {
    pub width: usize,
    pub height: usize,
    pub placement: Placement,
    pub delay: [u16; 2],
}
