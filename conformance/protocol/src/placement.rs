use serde::{Deserialize, Serialize};

/// The fields of fcTL that composing needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Placement {
    /// The frame's left edge on the canvas.
    pub x: u32,
    /// Its top edge.
    pub y: u32,
    /// What becomes of its rectangle afterwards: 0 stays, 1 is cleared, 2 is restored.
    pub dispose: u8,
    /// How it is drawn: 0 replaces the canvas, 1 goes over it.
    pub blend: u8,
}

impl Placement {
    /// The operations have the numbers that fcTL gives them.
    pub fn new(x: u32, y: u32, dispose: u8, blend: u8) -> Self {
        Self { x, y, dispose, blend }
    }
}
