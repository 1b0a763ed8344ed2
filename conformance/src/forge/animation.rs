//! Turns a still file into an animated one.

use super::{Chunk, File, Picture, Plan, chunks::be32, file::pieces};
use crate::Placement;
use pngcert_codec::Image;
use std::sync::Arc;

pub const KEEP: u8 = 0;
pub const CLEAR: u8 = 1;
pub const RESTORE: u8 = 2;
pub const SOURCE: u8 = 0;
pub const OVER: u8 = 1;

/// A frame's own pixels and the fields of its fcTL.
#[derive(Clone)]
pub struct StoredFrame {
    pub image: Arc<Image>,
    pub placement: Placement,
    pub delay: [u16; 2],
}

impl StoredFrame {
    fn fctl(&self) -> Chunk {
        let Placement { x, y, dispose, blend } = self.placement;
        let numbers = be32(&[0, self.image.width(), self.image.height(), x, y]);
        Chunk::new(b"fcTL", [&numbers, self.delay.map(u16::to_be_bytes).as_flattened(), &[dispose, blend]].concat())
    }
}

/// Frames being added to a still file.
#[derive(Clone)]
pub struct Animation {
    plan: Plan,
    file: File,
}

impl Animation {
    /// An animation of which the static image is no part.
    pub fn hidden(plan: impl Into<Plan>) -> Self {
        let plan = plan.into();
        Self { file: plan.file().with(Chunk::new(b"acTL", [0; 8])), plan }
    }

    /// An animation that starts with the static image.
    pub fn shown(plan: impl Into<Plan>, dispose: u8, blend: u8) -> Self {
        let Self { plan, file } = Self::hidden(plan);
        let frame =
            StoredFrame { image: file.image.clone(), placement: Placement::new(0, 0, dispose, blend), delay: [1, 10] };
        Self { plan, file: File { frames: vec![frame.clone()], ..file.with(frame.fctl()) } }
    }

    /// The plan that a frame with these samples gets: all else comes from the static image.
    pub fn plan_for(&self, picture: Picture) -> Plan {
        let Picture { palette, transparency, .. } = self.plan.picture.clone();
        Plan { picture: Picture { palette, transparency, ..picture }, ..self.plan.clone() }
    }

    pub fn frame(self, picture: Picture, placement: Placement) -> Self {
        let plan = self.plan_for(picture);
        let stream = plan.compress(&plan.data());
        self.frame_around(&plan, placement, &stream, [])
    }

    /// Adds a frame with this stream, cut into fdAT chunks at the given sizes.
    pub fn frame_around(
        mut self,
        plan: &Plan,
        placement: Placement,
        stream: &[u8],
        sizes: impl IntoIterator<Item = usize>,
    ) -> Self {
        let frame = StoredFrame { image: Arc::new(plan.picture.rgba()), placement, delay: [1, 10] };
        let data = pieces(stream, sizes).into_iter().map(|piece| Chunk::new(b"fdAT", [&[0; 4], piece].concat()));
        let end = self.file.chunks.len() - 1;
        self.file.chunks.splice(end..end, [frame.fctl()].into_iter().chain(data));
        self.file.frames.push(frame);
        self
    }

    /// Sets the delay of the frame that was added last.
    pub fn delay(mut self, delay: [u16; 2]) -> Self {
        if let (Some(frame), Some(index)) =
            (self.file.frames.last_mut(), self.file.chunks.iter().rposition(|chunk| &chunk.kind == b"fcTL"))
        {
            frame.delay = delay;
            self.file.chunks[index] = frame.fctl();
        }
        self
    }

    pub fn file(self, plays: u32) -> File {
        let counts = be32(&[self.file.frames.len() as u32, plays]);
        File { plays, ..self.file.patched(b"acTL", 0, &counts).renumbered() }
    }
}

impl File {
    /// Gives fcTL and fdAT their sequence numbers in file order.
    pub fn renumbered(mut self) -> Self {
        let numbered = self.chunks.iter_mut().filter(|chunk| matches!(&chunk.kind, b"fcTL" | b"fdAT"));
        numbered.zip(0u32..).for_each(|(chunk, number)| chunk.put(0, &number.to_be_bytes()));
        self
    }

    /// Says that only the first `frames` come before the fault.
    pub fn good_for(mut self, frames: usize) -> Self {
        self.frames.truncate(frames);
        self
    }
}
