//! Draws a recipe. Boundaries are favoured, and each feature is off for a whole case at a time, so that rare
//! combinations meet without the others in their way. In each list of choices the first is the plainest.

use super::{FrameRecipe, Recipe, Texture, values::EXTRAS};
use pngcert_forge::{
    Format, Rng,
    deflate::{Block, Matching, Packing, Runs, Shape},
};
use pngcert_protocol::Placement;

/// One case in this many is large. A coverage-guided fuzzer lives by its speed, so it gets fewer than a campaign.
const LARGE_IN_A_CAMPAIGN: usize = 100;
const LARGE_IN_A_FUZZER: usize = 2048;
/// One case in this many has a flaw. The others can show wrong pixels, so they are the more.
const BROKEN_IN: usize = 3;

pub fn recipe(rng: &Rng) -> Recipe {
    let is_broken = rng.one_in(BROKEN_IN);
    // An edition has some hundreds of flaws, which this picks among evenly.
    let flaw = rng.below(1 << 16);
    let recipe = small_and_valid(rng);
    // A hash decides what is large. If a byte of its input did, a fuzzer would fill its corpus with slow cases.
    let (rng, odds) = match rng.fuzzer_hash() {
        Some(hash) => (&Rng::new(&[hash]), LARGE_IN_A_FUZZER),
        None => (rng, LARGE_IN_A_CAMPAIGN),
    };
    if rng.one_in(odds) { enlarged(recipe, rng) } else { Recipe { flaw: is_broken.then_some(flaw), ..recipe } }
}

fn small_and_valid(rng: &Rng) -> Recipe {
    use Texture::*;
    let format = rng.pick(&Format::ALL);
    let (width, height) = size(rng);
    Recipe {
        format,
        width,
        height,
        interlaced: rng.one_in(3),
        texture: rng.pick(&[Noise, Repeats, Extremes, TwoLevels, Echo(2)]),
        seed: rng.below(1 << 16) as u16,
        filters: rng.list(1, 5, || rng.below(5) as u8),
        padding: rng.pick(&[0, 0xff, 0x55]),
        entries: rng.pick(&[256, 256, 1, 2, 3, 15, 17, 255]),
        suggests_palette: rng.one_in(6),
        transparent: rng.one_in(3),
        alphas: rng.pick(&[256, 256, 1, 2, 14, 254]),
        packing: packing(rng),
        split: rng.list(2, 6, || rng.pick(&[0, 1, 1, 2, 3, 4, 5, 8, 13, 50, 200])),
        extras: rng.list(2, 6, || (*rng.pick(&EXTRAS), rng.below(256) as u8)),
        frames: rng.list(3, 4, || frame(rng, width, height)),
        first_frame: (!rng.one_in(3)).then(|| [rng.below(3) as u8, rng.below(2) as u8]),
        early_control: rng.one_in(4),
        flaw: None,
    }
}

/// Most bugs show within a tile or two of Adam7. One size in six has a side that is a power of two, or one off it.
fn size(rng: &Rng) -> (usize, usize) {
    let long_side = rng.pick(&[16, 32, 64, 128, 256]) - 1 + rng.below(3);
    let up_to = |most| 1 + rng.below(most);
    match rng.below(256) {
        0..120 => (up_to(9), up_to(9)),
        120..215 => (up_to(20), up_to(20)),
        215..243 => (long_side, up_to(5)),
        _ => (up_to(3), long_side),
    }
}

fn block(rng: &Rng) -> Block {
    // Inflaters look up 7 to 11 bits at once, and take another path for longer codes.
    let flat = Shape::Flat(rng.pick(&[15, 9, 10, 11, 12, 13, 14, 7]));
    let shape = rng.pick(&[Shape::Huffman, Shape::Huffman, flat, Shape::Full]);
    let runs = rng.pick(&[Runs::UpTo(138), Runs::UpTo(1), Runs::UpTo(3), Runs::UpTo(11), Runs::Repeats]);
    rng.pick(&[Block::Fixed, Block::Stored, Block::Dynamic(shape, runs)])
}

fn packing(rng: &Rng) -> Packing {
    let usual = Packing::default();
    let has_own_header = rng.one_in(3);
    Packing {
        blocks: rng.list(2, 4, || (block(rng), rng.pick(&[usize::MAX, 0, 0, 1, 2, 7, 33, 100, 258, 1000]))),
        matching: rng.pick(&[Matching::Nearest, Matching::None, Matching::Farthest, Matching::Shortest]),
        window: if has_own_header { rng.below(8) as u8 } else { usual.window },
        level: if has_own_header { rng.below(4) as u8 } else { usual.level },
        padding: rng.pick(&[0, 0, 0xff]),
        closing: rng.one_in(5).then(|| block(rng)),
    }
}

/// A frame's length and offset along one side: the whole of it, or a part against the far edge or anywhere.
fn span(rng: &Rng, side: usize) -> (usize, u32) {
    let length = 1 + rng.below(side);
    let room = side - length;
    let anywhere = rng.below(room + 1) as u32;
    rng.pick(&[(side, 0), (length, room as u32), (length, anywhere), (length, anywhere)])
}

fn frame(rng: &Rng, width: usize, height: usize) -> FrameRecipe {
    let (width, x) = span(rng, width);
    let (height, y) = span(rng, height);
    let placement = Placement::new(x, y, rng.below(3) as u8, rng.below(2) as u8);
    let delay = rng.pick(&[[1, 10], [1, 10], [0, 0], [3, 0], [0, 1], [258, 1000], [65535, 1000]]);
    FrameRecipe { width, height, placement, delay }
}

/// Makes the file large in one way. Each way passes a bound that has a `Feature`.
fn enlarged(mut recipe: Recipe, rng: &Rng) -> Recipe {
    // Composing a large canvas takes far longer than decoding it, so the frames go.
    let resize = |recipe: &mut Recipe, width, height| {
        recipe.width = width;
        recipe.height = height;
        recipe.frames.clear();
    };
    let long_side = rng.pick(&[4096, 32768, 65536]) + rng.below(3);
    match rng.below(9) {
        0 => resize(&mut recipe, long_side, 1 + rng.below(2)),
        1 => resize(&mut recipe, 1 + rng.below(2), long_side),
        // Over 4 KiB of data in most formats.
        2 => resize(&mut recipe, 60 + rng.below(40), 60 + rng.below(40)),
        // More pixels than 16 bits count.
        3 => resize(&mut recipe, 256 + rng.below(9), 256 + rng.below(9)),
        // Stored blocks of over 32 KiB.
        4 => {
            resize(&mut recipe, 150 + rng.below(40), 150 + rng.below(40));
            recipe.packing.blocks = vec![(Block::Stored, usize::MAX)];
        }
        // Far copies. A scanline has 256 bytes with its filter type, so 128 of them fill the window exactly.
        5 => {
            recipe.format = rng.pick(&[Format::GREY8, Format::RGB8, Format::INDEX4, Format::GREY1]);
            let width = 255 * 8 / recipe.format.pixel_bits();
            resize(&mut recipe, width, 140);
            recipe.texture = Texture::Echo(rng.pick(&[128, 128, 127, 96, 65]));
            recipe.interlaced = false;
            recipe.filters = vec![rng.pick(&[0, 1])];
            recipe.packing = Packing { blocks: recipe.packing.blocks, ..Packing::default() };
        }
        // Over 100 IDAT chunks, ancillary chunks or frames.
        6 => {
            resize(&mut recipe, 20, 20);
            recipe.split = (0..300).map(|_| rng.below(2)).collect();
        }
        7 => recipe.extras = (0..130).map(|_| (*rng.pick(&[b"ruLe", b"tEXt", b"gIFg"]), rng.byte())).collect(),
        _ => {
            recipe.width = recipe.width.min(9);
            recipe.height = recipe.height.min(9);
            recipe.frames = (0..110).map(|_| frame(rng, recipe.width, recipe.height)).collect();
        }
    }
    recipe
}
