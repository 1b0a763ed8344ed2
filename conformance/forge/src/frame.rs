//! One frame of an animation.

use super::{Chunk, Feature, Features, chunks::be32};
use pngcert_codec::Image;
use pngcert_protocol::Placement;
use std::sync::Arc;

// The values of dispose_op.
pub const KEEP: u8 = 0;
pub const CLEAR: u8 = 1;
pub const RESTORE: u8 = 2;
// The values of blend_op.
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
    /// A frame that shows for a tenth of a second.
    pub(super) fn new(image: Arc<Image>, placement: Placement) -> Self {
        Self { image, placement, delay: [1, 10] }
    }

    /// The frame's fcTL, with a sequence number of 0.
    pub(super) fn fctl(&self, canvas: &Image, is_first: bool) -> Chunk {
        let Placement { x, y, dispose, blend, .. } = self.placement;
        let numbers = be32(&[0, self.image.width(), self.image.height(), x, y]);
        let delay = self.delay.map(u16::to_be_bytes);
        Chunk::new(b"fcTL", [&numbers, delay.as_flattened(), &[dispose, blend]].concat())
            .featuring(self.features(canvas, is_first))
    }

    fn features(&self, canvas: &Image, is_first: bool) -> Features {
        use Feature::*;
        let Placement { x, y, dispose, blend, .. } = self.placement;
        let [numerator, denominator] = self.delay;
        let mut features = Features::default();
        features.add_if(dispose != KEEP, AnyDisposal);
        features.add_if(dispose == CLEAR, DisposeBackground);
        features.add_if(dispose == RESTORE, DisposePrevious);
        features.add_if(blend == OVER, BlendOver);
        features.add_if(is_first && dispose == CLEAR, FirstDisposeBackground);
        features.add_if(is_first && dispose == RESTORE, FirstDisposePrevious);
        features.add_if(is_first && blend == OVER, FirstBlendOver);
        features.add_if(self.image.width() < canvas.width() || self.image.height() < canvas.height(), SmallerFrame);
        features.add_if(x > 0 || y > 0, OffsetFrame);
        features.add_if(numerator == 0, ZeroDelay);
        features.add_if(denominator == 0, ZeroDenominator);
        features.add_if(numerator.max(denominator) > 255, LongDelayFields);
        features
    }
}
