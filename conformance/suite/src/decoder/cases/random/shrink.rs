//! The steps by which a recipe gets plainer.

use super::{Recipe, Texture};
use pngcert_core::role::Shrinker;
use pngcert_forge::{
    animation::{KEEP, SOURCE},
    deflate::{Block, Matching, Packing, Runs, Shape},
};

/// The plainest ancillary chunk. A bug that shows with it is about any chunk in that place.
const UNKNOWN: [u8; 4] = *b"ruLe";
/// Chunks are tried in other places once there are this few, since that multiplies the steps.
const MOST_TO_MOVE: usize = 2;
/// About as many places as a shrunk file has for a chunk.
const PLACES: u8 = 6;

pub fn plainer(recipe: &Recipe) -> Vec<Recipe> {
    let mut shrinker = Shrinker::of(recipe);
    shrinker.step(|it| it.flaw = None);
    shrinker.cut(|it| &mut it.frames);
    shrinker.cut(|it| &mut it.extras);
    shrinker.cut(|it| &mut it.packing.blocks);
    shrinker.cut(|it| &mut it.split);
    switches(&mut shrinker);
    shrinker.lower(|it| &mut it.width);
    shrinker.lower(|it| &mut it.height);
    shrinker.format(|it| &mut it.format);
    shrinker.each(|it| &mut it.extras, |shrinker, index| shrinker.step(|it| it.extras[index].0 = UNKNOWN));
    shrinker.each(|it| &mut it.split, |shrinker, index| shrinker.step(|it| it.split[index] = 1));
    for index in 0..recipe.filters.len() {
        shrinker.step(|it| it.filters = vec![it.filters[index]]);
        shrinker.step(|it| it.filters[index] = 0);
    }
    shrinker.each(|it| &mut it.packing.blocks, block);
    shrinker.each(|it| &mut it.frames, frame);
    with_chunks_moved(shrinker.into_steps())
}

fn switches(shrinker: &mut Shrinker<Recipe>) {
    let Packing { window, level, .. } = Packing::default();
    shrinker.step(|it| it.filters = vec![0]);
    shrinker.step(|it| it.interlaced = false);
    shrinker.step(|it| it.transparent = false);
    shrinker.step(|it| it.alphas = 256);
    shrinker.step(|it| it.suggests_palette = false);
    shrinker.step(|it| it.early_control = false);
    shrinker.step(|it| it.packing.closing = None);
    shrinker.step(|it| it.packing.matching = Matching::None);
    shrinker.step(|it| (it.packing.window, it.packing.level) = (window, level));
    shrinker.step(|it| it.packing.padding = 0);
    shrinker.step(|it| it.padding = 0);
    shrinker.step(|it| it.texture = Texture::Noise);
    shrinker.step(|it| it.entries = it.entries.min(2));
    shrinker.step(|it| it.first_frame = Some([KEEP, it.first_frame.map_or(SOURCE, |[_, blend]| blend)]));
    shrinker.step(|it| it.first_frame = Some([it.first_frame.map_or(KEEP, |[dispose, _]| dispose), SOURCE]));
}

fn block(shrinker: &mut Shrinker<Recipe>, index: usize) {
    shrinker.step(|it| it.packing.blocks[index].0 = Block::Fixed);
    shrinker.step(|it| it.packing.blocks[index].1 = usize::MAX);
    shrinker.step(|it| {
        if let (Block::Dynamic(shape, _), _) = &mut it.packing.blocks[index] {
            *shape = Shape::Huffman;
        }
    });
    shrinker.step(|it| {
        if let (Block::Dynamic(_, runs), _) = &mut it.packing.blocks[index] {
            *runs = Runs::UpTo(138);
        }
    });
}

fn frame(shrinker: &mut Shrinker<Recipe>, index: usize) {
    shrinker.step(|it| it.frames[index].placement.dispose = KEEP);
    shrinker.step(|it| it.frames[index].placement.blend = SOURCE);
    shrinker.step(|it| (it.frames[index].placement.x, it.frames[index].placement.y) = (0, 0));
    shrinker.step(|it| it.frames[index].delay = [1, 10]);
    shrinker.lower(|it| &mut it.frames[index].width);
    shrinker.lower(|it| &mut it.frames[index].height);
}

/// Any step may move a chunk out of the place that matters, so each is tried again with the chunks in other places.
fn with_chunks_moved(steps: Vec<Recipe>) -> Vec<Recipe> {
    let mut moved = Vec::new();
    for step in steps.iter().filter(|step| step.extras.len() <= MOST_TO_MOVE) {
        for index in 0..step.extras.len() {
            for place in 0..PLACES {
                let mut step = step.clone();
                step.extras[index].1 = place;
                moved.push(step);
            }
        }
    }
    [steps, moved].concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use pngcert_core::role::Recipe as _;
    use pngcert_forge::Format;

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
