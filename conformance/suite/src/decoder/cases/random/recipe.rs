//! The structure of a random file.

use pngcert_forge::{Format, deflate::Packing};
use pngcert_protocol::Placement;

/// Any values make a valid file: what doesn't fit is clamped or left out when it is built.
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
    /// Whether a truecolour image has a palette too.
    pub suggests_palette: bool,
    pub transparent: bool,
    /// The most alpha values that tRNS gives a palette.
    pub alphas: usize,
    pub packing: Packing,
    /// The sizes of the first IDAT chunks, and of each frame's first fdAT chunks.
    pub split: Vec<usize>,
    /// The ancillary chunks to add: a type, and which of its legal places.
    pub extras: Vec<([u8; 4], u8)>,
    /// With no frames the file is a still image.
    pub frames: Vec<FrameRecipe>,
    /// The dispose and blend operations of the static image, if that is the first frame.
    pub first_frame: Option<[u8; 2]>,
    /// Whether acTL and the first fcTL come straight after IHDR, and not straight before IDAT.
    pub early_control: bool,
    /// Picks the flaw that breaks the file, among those of the edition.
    pub flaw: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Texture {
    Noise,
    /// A few pixels over and over, which gives copies and filter ties.
    Repeats,
    /// Samples at the ends and the middle of their range.
    Extremes,
    /// Only the lowest and the highest value, so that any sBIT is true.
    TwoLevels,
    /// Noise that comes again after this many rows, which gives copies from far back.
    Echo(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FrameRecipe {
    pub width: usize,
    pub height: usize,
    pub placement: Placement,
    pub delay: [u16; 2],
}

impl Recipe {
    /// The same file, broken by the flaw that `choice` picks.
    pub fn broken(self, choice: usize) -> Self {
        Self { flaw: Some(choice), ..self }
    }

    pub(super) fn has_extra(&self, kind: &[u8; 4]) -> bool {
        self.extras.iter().any(|(other, _)| other == kind)
    }
}
