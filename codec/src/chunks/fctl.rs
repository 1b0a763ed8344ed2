//! #fcTL-chunk. The animation checks its sequence number and its place.

use super::{ChunkData, Context, be16, be32};
use crate::{ChunkType, Edition, Rule, fields::Fields};

/// fcTL: where a frame goes, how long it stays, and how it meets the frames around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrameControl {
    /// The chunk's number in the sequence that fcTL and fdAT share.
    pub sequence: u32,
    /// The frame's width in pixels.
    pub width: u32,
    /// The frame's height in pixels.
    pub height: u32,
    /// How far the frame is from the image's left edge.
    pub x: u32,
    /// How far the frame is from the image's top edge.
    pub y: u32,
    /// Numerator and denominator, in seconds. A denominator of 0 stands for 100.
    pub delay: [u16; 2],
    /// What becomes of the frame afterwards.
    pub dispose: Dispose,
    /// How the frame is drawn.
    pub blend: Blend,
}

/// What becomes of a frame's rectangle before the next frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dispose {
    /// It stays as it is.
    None,
    /// It is cleared to transparent black.
    Background,
    /// It gets back what it held before the frame.
    Previous,
}

/// How a frame is put on the canvas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blend {
    /// The frame replaces its rectangle, alpha included.
    Source,
    /// The frame is laid over its rectangle by its alpha.
    Over,
}

impl FrameControl {
    pub(crate) fn fits(&self, width: u32, height: u32) -> bool {
        let ends_by = |start: u32, length: u32, side: u32| start.checked_add(length).is_some_and(|end| end <= side);
        ends_by(self.x, self.width, width) && ends_by(self.y, self.height, height)
    }
}

impl ChunkData for FrameControl {
    const TYPE: ChunkType = ChunkType(*b"fcTL");
    const SINCE: Edition = Edition::Third;

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        fields.length(26, Rule::FctlLength)?;
        let sequence = fields.u32("sequence number");
        let [width, height] = ["width", "height"].map(|name| {
            let side = fields.u32(name);
            fields.require(side > 0, Rule::FctlSize, || format!("{name} is 0; it must be at least 1"));
            side
        });
        let [x, y] = ["x offset", "y offset"].map(|name| fields.u32(name));
        let delay = ["delay numerator", "delay denominator"].map(|name| fields.u16(name));
        let dispose = match fields.u8_in("dispose operation", 0..=2, Rule::FctlDisposeRange) {
            0 => Dispose::None,
            1 => Dispose::Background,
            _ => Dispose::Previous,
        };
        let blend = match fields.u8_in("blend operation", 0..=1, Rule::FctlBlendRange) {
            0 => Blend::Source,
            _ => Blend::Over,
        };
        let control = Self { sequence, width, height, x, y, delay, dispose, blend };
        // An empty frame has its finding already.
        if width == 0 || height == 0 {
            return None;
        }
        let image = context.header?;
        let (holds, rule, demand) = if context.describes_static_image {
            ((x, y, width, height) == (0, 0, image.width, image.height), Rule::FctlDefaultRegion, "cover")
        } else {
            (control.fits(image.width, image.height), Rule::FctlRegion, "lie within")
        };
        let message = || {
            format!("frame is {width}x{height} at {x},{y}; it must {demand} the {}x{} image", image.width, image.height)
        };
        fields.findings.require(holds, rule, fields.chunk.plus(12), message);
        Some(control)
    }

    fn write(&self) -> Option<Vec<u8>> {
        let numbers = be32(&[self.sequence, self.width, self.height, self.x, self.y]);
        Some([numbers, be16(&self.delay), vec![self.dispose as u8, self.blend as u8]].concat())
    }
}
