//! Turns a still file into an animated one.

pub use super::frame::{CLEAR, KEEP, OVER, RESTORE, SOURCE, StoredFrame};
use super::{Chunk, Feature, File, Picture, Plan, chunk::pieces, chunks::be32, deflate::Stream};
use pngcert_protocol::Placement;
use std::sync::Arc;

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
        let mut file = plan.file();
        file.chunks.insert(file.position(b"IDAT"), Chunk::new(b"acTL", [0; 8]));
        Self { plan, file }
    }

    /// An animation that starts with the static image.
    pub fn shown(plan: impl Into<Plan>, dispose: u8, blend: u8) -> Self {
        let Self { plan, mut file } = Self::hidden(plan);
        let frame = StoredFrame::new(file.image.clone(), Placement::new(0, 0, dispose, blend));
        file.chunks.insert(file.position(b"IDAT"), frame.fctl(&file.image, true));
        file.frames.push(frame);
        Self { plan, file }
    }

    /// The plan that a frame with these samples gets: all else comes from the static image.
    pub fn plan_for(&self, picture: Picture) -> Plan {
        let Picture { palette, transparency, .. } = self.plan.picture.clone();
        Plan { picture: Picture { palette, transparency, ..picture }, ..self.plan.clone() }
    }

    pub fn frame(self, picture: Picture, placement: Placement) -> Self {
        let plan = self.plan_for(picture);
        self.frame_around(&plan, placement, &plan.stream(), [])
    }

    /// Adds a frame with this stream, cut into fdAT chunks at the given sizes.
    pub fn frame_around(
        mut self,
        plan: &Plan,
        placement: Placement,
        stream: &Stream,
        sizes: impl IntoIterator<Item = usize>,
    ) -> Self {
        let file = &mut self.file;
        let frame = StoredFrame::new(Arc::new(plan.picture.rgba()), placement);
        let control = frame.fctl(&file.image, file.frames.is_empty());
        // Four bytes are kept for the sequence number.
        let data = pieces(stream, sizes).into_iter().map(|piece| Chunk::new(b"fdAT", [&[0; 4], piece].concat()));
        let iend = file.chunks.pop();
        file.chunks.push(control);
        file.chunks.extend(data.chain(iend));
        file.frames.push(frame);
        file.content |= plan.features() | stream.features;
        self
    }

    /// Sets the delay of the frame that was added last.
    pub fn delay(mut self, delay: [u16; 2]) -> Self {
        let file = &mut self.file;
        let is_first = file.frames.len() == 1;
        let control = file.chunks.iter_mut().rfind(|chunk| &chunk.kind == b"fcTL");
        if let (Some(frame), Some(control)) = (file.frames.last_mut(), control) {
            frame.delay = delay;
            *control = frame.fctl(&file.image, is_first);
        }
        self
    }

    pub fn file(self, plays: u32) -> File {
        let mut file = self.file.renumbered();
        let frames = file.frames.len();
        let control = file.position(b"acTL");
        file.chunks[control].data = be32(&[frames as u32, plays]);
        file.plays = plays;
        file.content.add_if(plays > 0, Feature::FinitePlays);
        file.content.add_if(frames == 1, Feature::OneFrame);
        file.content.add_if(frames > 100, Feature::ManyFrames);
        file
    }
}

impl File {
    /// Gives fcTL and fdAT their sequence numbers in file order.
    pub fn renumbered(mut self) -> Self {
        let numbered = self.chunks.iter_mut().filter(|chunk| matches!(&chunk.kind, b"fcTL" | b"fdAT"));
        for (number, chunk) in (0u32..).zip(numbered) {
            chunk.put(0, &number.to_be_bytes());
        }
        self
    }

    /// Moves acTL, and the fcTL of a static image that is shown, to right after IHDR.
    pub fn with_control_first(mut self) -> Self {
        let (control, data) = (self.position(b"acTL"), self.position(b"IDAT"));
        self.chunks[1..data].rotate_right(data - control);
        self
    }

    /// Says that only the first `frames` come before the fault.
    pub fn good_for(mut self, frames: usize) -> Self {
        self.frames.truncate(frames);
        self
    }
}

#[cfg(test)]
mod tests {
    use super::{Feature::*, *};
    use crate::Format;

    #[test]
    fn an_animation_knows_its_operations() {
        let noise = |side| Picture::noise(Format::RGBA8, side, side, 0);
        let file = Animation::shown(noise(4), RESTORE, SOURCE).frame(noise(2), Placement::new(1, 0, KEEP, OVER));
        let features = file.delay([3, 0]).file(0).features();
        let present = [ShownStaticImage, FirstDisposePrevious, BlendOver, SmallerFrame, OffsetFrame, ZeroDenominator];
        assert!(features.has_all(present.into()), "{features:?}");
        let absent = [HiddenStaticImage, DisposeBackground, FirstBlendOver, ZeroDelay, FinitePlays, AncillaryChunk];
        assert_eq!(features & absent.into(), [].into());
    }
}
