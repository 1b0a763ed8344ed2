//! Makes a recipe plainer, and says what is left in it.

use super::{FrameRecipe, Recipe, Texture};
use crate::forge::{
    Format,
    deflate::{Block, Matching, Runs, Shape},
};
use std::collections::BTreeSet;

/// The plainest ancillary chunk. A fault that shows with it is about any chunk in that place.
const UNKNOWN: [u8; 4] = *b"ruLe";

/// From plainest to least plain.
const FORMATS: [Format; 15] = {
    use Format as F;
    [
        F::GREY8,
        F::RGB8,
        F::GREYA8,
        F::RGBA8,
        F::GREY16,
        F::RGB16,
        F::GREYA16,
        F::RGBA16,
        F::GREY1,
        F::GREY2,
        F::GREY4,
        F::INDEX1,
        F::INDEX2,
        F::INDEX4,
        F::INDEX8,
    ]
};

fn smaller(size: usize) -> impl Iterator<Item = usize> {
    [1, 2, size / 2, size.saturating_sub(8), size - 1].into_iter().filter(move |smaller| (1..size).contains(smaller))
}

impl Recipe {
    /// Recipes that are one step plainer, the boldest steps first.
    pub fn plainer(&self) -> Vec<Self> {
        let mut plainer = Vec::new();
        let mut step = |change: &dyn Fn(&mut Self)| {
            let mut recipe = self.clone();
            change(&mut recipe);
            plainer.extend((recipe != *self && !plainer.contains(&recipe)).then_some(recipe));
        };
        let flat_steps: [fn(&mut Self); 17] = [
            |it| it.mutator = None,
            |it| it.frames.clear(),
            |it| it.extras.clear(),
            |it| it.packing.blocks.clear(),
            |it| it.split.clear(),
            |it| it.filters = vec![0],
            |it| it.interlaced = false,
            |it| it.transparent = false,
            |it| it.packing.closing = None,
            |it| it.packing.matching = Matching::None,
            |it| (it.packing.window, it.packing.level) = (7, 2),
            |it| it.packing.padding = 0,
            |it| it.padding = 0,
            |it| it.texture = Texture::Noise,
            |it| it.entries = it.entries.min(2),
            |it| it.first_frame = Some([0, it.first_frame.map_or(0, |[_, blend]| blend)]),
            |it| it.first_frame = Some([it.first_frame.map_or(0, |[dispose, _]| dispose), 0]),
        ];
        flat_steps.iter().for_each(|change| step(change));
        smaller(self.width).for_each(|width| step(&|it| it.width = width));
        smaller(self.height).for_each(|height| step(&|it| it.height = height));
        FORMATS.iter().take_while(|&&format| format != self.format).for_each(|&format| step(&|it| it.format = format));
        for index in 0..self.extras.len() {
            step(&|it| _ = it.extras.remove(index));
            step(&|it| it.extras[index].0 = UNKNOWN);
        }
        for index in 0..self.split.len() {
            step(&|it| _ = it.split.remove(index));
            step(&|it| it.split[index] = 1);
        }
        for index in 0..self.filters.len() {
            step(&|it| it.filters = vec![it.filters[index]]);
            step(&|it| it.filters[index] = 0);
        }
        for index in 0..self.packing.blocks.len() {
            step(&|it| _ = it.packing.blocks.remove(index));
            step(&|it| it.packing.blocks[index].0 = Block::Fixed);
            step(&|it| it.packing.blocks[index].1 = usize::MAX);
            if let Block::Dynamic(shape, runs) = &self.packing.blocks[index].0 {
                step(&|it| it.packing.blocks[index].0 = Block::Dynamic(Shape::Huffman, runs.clone()));
                step(&|it| it.packing.blocks[index].0 = Block::Dynamic(*shape, Runs::UpTo(138)));
            }
        }
        for (index, &FrameRecipe { width, height, .. }) in self.frames.iter().enumerate() {
            step(&|it| _ = it.frames.remove(index));
            step(&|it| it.frames[index].placement.dispose = 0);
            step(&|it| it.frames[index].placement.blend = 0);
            step(&|it| (it.frames[index].placement.x, it.frames[index].placement.y) = (0, 0));
            step(&|it| it.frames[index].delay = [1, 10]);
            smaller(width).for_each(|width| step(&|it| it.frames[index].width = width));
            smaller(height).for_each(|height| step(&|it| it.frames[index].height = height));
        }
        // Any step may move a chunk out of the place that matters, so the last few chunks are tried in others.
        let moved = |recipe: &Self, index: usize, place| {
            let mut recipe = recipe.clone();
            recipe.extras.get_mut(index)?.1 = place;
            Some(recipe)
        };
        let moves = || (0..2).flat_map(|index| (0..6).map(move |place| (index, place)));
        let few = plainer.iter().filter(|recipe| recipe.extras.len() <= 2);
        let moved: Vec<_> =
            few.flat_map(|recipe| moves().filter_map(|(index, place)| moved(recipe, index, place))).collect();
        [plainer, moved].concat()
    }

    /// Everything but the format and the size that sets the file apart from the plainest one.
    pub fn features(&self) -> BTreeSet<String> {
        let packing = &self.packing;
        let block = |block: &Block| match block {
            Block::Stored => "stored",
            Block::Fixed => "fixed",
            Block::Dynamic(..) => "dynamic",
        };
        let dynamic = || {
            packing.blocks.iter().filter_map(|(block, _)| {
                if let Block::Dynamic(shape, runs) = block { Some((shape, runs)) } else { None }
            })
        };
        let operations = || {
            self.frames
                .iter()
                .map(|frame| [frame.placement.dispose, frame.placement.blend])
                .chain(self.first_frame.filter(|_| !self.frames.is_empty()))
        };
        let flags = [
            (self.interlaced, "interlaced"),
            (self.transparent && !self.format.has_alpha(), "tRNS"),
            (self.padding != 0 && self.format.depth < 8, "scanline padding bits"),
            (packing.padding != 0, "deflate padding bits"),
            (packing.matching != Matching::None, "copies"),
            ((packing.window, packing.level) != (7, 2), "another zlib header"),
            (packing.closing.is_some(), "an empty final block"),
            (packing.blocks.iter().any(|(_, size)| *size == 0), "empty blocks"),
            (dynamic().any(|(shape, _)| *shape != Shape::Huffman), "unusual code lengths"),
            (dynamic().any(|(_, runs)| *runs != Runs::UpTo(138)), "unusual runs of code lengths"),
            (!self.extras.is_empty(), "an ancillary chunk"),
            (!self.split.is_empty(), "split image data"),
            (self.split.contains(&0), "an empty data chunk"),
            (!self.frames.is_empty(), "animation"),
            (!self.frames.is_empty() && self.first_frame.is_none(), "a hidden static image"),
            (operations().any(|[dispose, _]| dispose == 1), "dispose to background"),
            (operations().any(|[dispose, _]| dispose == 2), "dispose to previous"),
            (operations().any(|[_, blend]| blend == 1), "blend over"),
        ];
        let flags = flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, name)| name.to_string());
        let filters = self.filters.iter().filter(|&&filter| filter > 0).map(|filter| format!("filter {filter}"));
        let blocks = packing
            .blocks
            .iter()
            .filter(|(kind, _)| *kind != Block::Fixed)
            .map(|(kind, _)| format!("{} blocks", block(kind)));
        flags
            .chain(filters)
            .chain(blocks)
            .chain(
                self.extras
                    .iter()
                    .filter(|(kind, _)| *kind != UNKNOWN)
                    .map(|(kind, _)| String::from_utf8_lossy(kind).into_owned()),
            )
            .collect()
    }
}
