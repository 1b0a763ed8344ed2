//! Makes a recipe plainer, and says what is left in it.

use super::recipe::{FrameRecipe, Recipe, Texture};
use crate::forge::{
    Format,
    deflate::{Block, Matching, Runs, Shape},
};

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

/// Of a long list, only this many items are made plainer one by one.
const FEW: usize = 8;

fn halve<T>(items: &mut Vec<T>) {
    if items.len() > FEW {
        items.truncate(items.len() / 2);
    }
}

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
            if recipe != *self && !plainer.contains(&recipe) {
                plainer.push(recipe);
            }
        };
        let flat_steps: [fn(&mut Self); 23] = [
            |it| it.flaw = None,
            |it| it.frames.clear(),
            |it| it.extras.clear(),
            |it| it.packing.blocks.clear(),
            |it| it.split.clear(),
            |it| halve(&mut it.frames),
            |it| halve(&mut it.extras),
            |it| halve(&mut it.split),
            |it| it.filters = vec![0],
            |it| it.interlaced = false,
            |it| it.transparent = false,
            |it| it.alphas = 256,
            |it| it.suggests_palette = false,
            |it| it.early_control = false,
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
        for change in flat_steps.iter() {
            step(change);
        }
        for width in smaller(self.width) {
            step(&|it| it.width = width);
        }
        for height in smaller(self.height) {
            step(&|it| it.height = height);
        }
        for &format in FORMATS.iter().take_while(|&&format| format != self.format) {
            step(&|it| it.format = format);
        }
        for index in 0..self.extras.len().min(FEW) {
            step(&|it| _ = it.extras.remove(index));
            step(&|it| it.extras[index].0 = UNKNOWN);
        }
        for index in 0..self.split.len().min(FEW) {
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
        for (index, &FrameRecipe { width, height, .. }) in self.frames.iter().enumerate().take(FEW) {
            step(&|it| _ = it.frames.remove(index));
            step(&|it| it.frames[index].placement.dispose = 0);
            step(&|it| it.frames[index].placement.blend = 0);
            step(&|it| (it.frames[index].placement.x, it.frames[index].placement.y) = (0, 0));
            step(&|it| it.frames[index].delay = [1, 10]);
            for width in smaller(width) {
                step(&|it| it.frames[index].width = width);
            }
            for height in smaller(height) {
                step(&|it| it.frames[index].height = height);
            }
        }
        // Any step may move a chunk out of the place that matters, so the last few chunks are tried in others.
        let mut moved = Vec::new();
        for recipe in plainer.iter().filter(|recipe| recipe.extras.len() <= 2) {
            for index in 0..recipe.extras.len() {
                for place in 0..6 {
                    let mut recipe = recipe.clone();
                    recipe.extras[index].1 = place;
                    moved.push(recipe);
                }
            }
        }
        [plainer, moved].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn taking_the_first_step_each_time_ends_at_the_plainest_file() {
        for index in 0..20 {
            let mut recipe = Recipe::numbered(1, index);
            for _ in 0..200 {
                recipe = recipe.plainer().into_iter().next().unwrap_or(recipe);
            }
            assert!(recipe.plainer().is_empty(), "{recipe:?}");
            assert_eq!((recipe.format, recipe.width, recipe.height), (Format::GREY8, 1, 1));
        }
    }
}
