//! How a row's pictures are filtered, compressed and cut into chunks.

use super::{Choice::*, Row};
use pngcert_forge::{
    Picture, Plan,
    deflate::{Block, Matching, Packing, Runs, Shape},
};

impl Row {
    pub(super) fn plan(&self, picture: Picture) -> Plan {
        let filters = self.all([(FilterSub, 1), (FilterNone, 0), (FilterUp, 2), (FilterAverage, 3), (FilterPaeth, 4)]);
        let mut plan = Plan::from(picture).interlaced(self.has(Interlaced));
        if !filters.is_empty() {
            plan.filters = filters;
        }
        if self.has(RowBits) {
            plan.padding = 0x55;
        }
        let packing = self.packing(plan.data().len());
        plan.packing(packing)
    }

    /// For scanlines of `length` bytes.
    fn packing(&self, length: usize) -> Packing {
        let mut kinds = self.all([
            (Stored, Block::Stored),
            (Fixed, Block::Fixed),
            (Dynamic, Block::DYNAMIC),
            (LongCodes, Block::Dynamic(Shape::Flat(15), Runs::UpTo(138))),
            (AllCodes, Block::Dynamic(Shape::Full, Runs::UpTo(138))),
        ]);
        if kinds.is_empty() {
            kinds.push(Block::Fixed);
        }
        // One block more than there are kinds, so that the first kind follows the last.
        let count = if kinds.len() > 1 || self.has(Blocks) { kinds.len() + 1 } else { 1 };
        let mut blocks: Vec<_> = kinds.into_iter().map(|kind| (kind, length.div_ceil(count))).collect();
        if self.has(Flushed) {
            blocks.insert(0, (Block::Stored, 0));
        }
        let plain = Packing::default();
        Packing {
            blocks,
            matching: if self.has(Literals) { Matching::None } else { plain.matching },
            window: if self.has(Window) { 0 } else { plain.window },
            level: if self.has(Level) { 0 } else { plain.level },
            padding: if self.has(StreamBits) { 0xff } else { plain.padding },
            closing: self.has(Closed).then_some(Block::Fixed),
        }
    }

    /// The size of each chunk but the last, for the static image's stream of `length` bytes.
    pub(super) fn image_pieces(&self, length: usize) -> Vec<usize> {
        let mut cuts = self.cuts(length);
        if self.has(Crumbs) {
            cuts.extend((1..=100).map(|piece| piece * length / 101));
        }
        between(cuts)
    }

    /// The same for a frame's.
    pub(super) fn frame_pieces(&self, length: usize) -> Vec<usize> {
        let mut cuts = self.cuts(length);
        if cuts.is_empty() && (self.has(TwoFdats) || self.has(WithinFrames)) {
            cuts.push(length / 2);
        }
        between(cuts)
    }

    /// The offsets at which every stream is cut.
    fn cuts(&self, length: usize) -> Vec<usize> {
        let third = length / 3;
        let cuts = self.all([
            (Halves, vec![length / 2]),
            (EmptyPiece, vec![third, third]),
            (BytePiece, vec![third + 1, third + 2]),
            (InHeader, vec![1]),
            (InChecksum, vec![length - 2]),
        ]);
        cuts.concat()
    }
}

/// The sizes of the pieces that end at these offsets.
fn between(mut cuts: Vec<usize>) -> Vec<usize> {
    cuts.push(0);
    cuts.sort_unstable();
    cuts.windows(2).map(|pair| pair[1] - pair[0]).collect()
}
