//! From a recipe to its valid file.

use super::{FrameRecipe, Recipe, Texture, values};
use pngcert_codec::Edition;
use pngcert_forge::{File, Format, Picture, Plan, Rng, animation::Animation, deflate::Stream};
use pngcert_protocol::Placement;

/// Blocks are stretched so that a stream has about this many at most, since each costs a set of tables.
const MOST_BLOCKS: usize = 12;
/// One sample in this many breaks a repeating texture, so that copies come in many lengths.
const REPEATS_BREAK_IN: usize = 40;

impl Recipe {
    /// `number` is 0 for the static image, and counts the frames after it.
    fn picture(&self, format: Format, width: usize, height: usize, number: u64) -> Picture {
        let rng = Rng::new(&[self.seed.into(), number]);
        let max = usize::from(format.max());
        let channels = format.channels();
        let noise = |count: usize| -> Vec<usize> { (0..count).map(|_| rng.word() as usize).collect() };
        let picture = match self.texture {
            Texture::Noise => Picture::from_fn(format, width, height, |_, _, _| rng.word() as usize),
            Texture::TwoLevels => Picture::from_fn(format, width, height, |_, _, _| rng.pick(&[0, max])),
            Texture::Extremes => {
                let extremes = [0, 0, max, max, 1, max - 1, max / 2, max / 2 + 1];
                Picture::from_fn(format, width, height, |_, _, _| rng.pick(&extremes))
            }
            Texture::Repeats => {
                // Up to seven pixels over and over, moved along by one in every other row.
                let tile = noise(channels * (1 + rng.below(7)));
                let row: Vec<usize> = tile.into_iter().cycle().take((width + height / 2) * channels).collect();
                Picture::from_fn(format, width, height, |x, y, channel| {
                    if rng.one_in(REPEATS_BREAK_IN) {
                        rng.word() as usize
                    } else {
                        row[(x + y / 2) * channels + channel]
                    }
                })
            }
            Texture::Echo(rows) => {
                let tile = noise(channels * width * rows.min(height));
                let mut samples = tile.iter().cycle();
                Picture::from_fn(format, width, height, |_, _, _| samples.next().copied().unwrap_or(0))
            }
        };
        let entries = picture.palette.len().min(self.entries);
        if format.is_indexed() { picture.with_entries(entries) } else { picture }
    }

    fn with_transparency(&self, picture: Picture, edition: Edition) -> Picture {
        let entries = picture.palette.len();
        if picture.format.is_indexed() && edition == Edition::Draft6 {
            // The draft makes one index transparent.
            let mut alphas = vec![255; usize::from(self.seed) % entries];
            alphas.push(0);
            return picture.with_transparency(&alphas);
        }
        let mut picture = picture.transparent();
        if let Some(alphas) = picture.transparency.as_mut().filter(|_| picture.format.is_indexed()) {
            alphas.rotate_left(usize::from(self.seed) % entries);
            alphas.truncate(self.alphas);
        }
        picture
    }

    pub fn plan(&self, edition: Edition) -> Plan {
        let draft = edition == Edition::Draft6;
        // The draft has no grey with alpha.
        let format = match self.format {
            Format::GREYA8 if draft => Format::RGBA8,
            Format::GREYA16 if draft => Format::RGBA16,
            format => format,
        };
        let mut picture = self.picture(format, self.width, self.height, 0);
        if self.transparent && !format.has_alpha() {
            picture = self.with_transparency(picture, edition);
        }
        if self.suggests_palette && format.channels() >= 3 {
            let rng = Rng::new(&[self.seed.into()]);
            picture.palette = (0..self.entries).map(|_| std::array::from_fn(|_| rng.byte())).collect();
        }
        let bytes = picture.samples.len() * usize::from(format.depth) / 8 + self.height;
        let mut packing = self.packing.clone();
        for (_, size) in packing.blocks.iter_mut().filter(|(_, size)| *size > 0) {
            *size = (*size).max(bytes / MOST_BLOCKS);
        }
        let filters = self.filters.clone();
        Plan { picture, interlaced: self.interlaced, filters, padding: self.padding, packing, draft }
    }

    /// The valid file of a plan, or the same with another stream in its IDAT chunks.
    pub(super) fn file(&self, plan: &Plan, edition: Edition, stream: Option<Stream>) -> File {
        let is_animated = !self.frames.is_empty() && edition >= Edition::Third;
        let mut file = if is_animated { self.animation(plan) } else { plan.file() };
        if let Some(stream) = stream {
            file = file.with_stream(stream);
        }
        if !self.split.is_empty() {
            file = file.into_split(self.split.iter().copied());
        }
        values::add_extras(file, self, &plan.picture, edition)
    }

    /// The plan and the place of a frame after the static image, which has `plan`.
    pub(super) fn frame(&self, plan: &Plan, index: usize) -> (Plan, Placement) {
        let FrameRecipe { width, height, placement, .. } = self.frames[index];
        // Shrinking may have made the image smaller than the frame.
        let width = width.min(self.width);
        let height = height.min(self.height);
        let x = placement.x.min((self.width - width) as u32);
        let y = placement.y.min((self.height - height) as u32);
        let mut picture = self.picture(self.format, width, height, 1 + index as u64);
        picture.palette.clone_from(&plan.picture.palette);
        picture.transparency.clone_from(&plan.picture.transparency);
        if let Some(key) = picture.transparency.as_ref().filter(|_| !self.format.is_indexed()) {
            // Every other pixel is clear, and not the same ones as in the frame before.
            for pixel in picture.samples.chunks_mut(key.len()).skip((1 + index) % 2).step_by(2) {
                pixel.copy_from_slice(key);
            }
        }
        let filters = plan.filters.clone();
        (
            Plan { picture, filters, packing: plan.packing.clone(), ..*plan },
            Placement::new(x, y, placement.dispose, placement.blend),
        )
    }

    fn animation(&self, plan: &Plan) -> File {
        let mut animation = match self.first_frame {
            Some([dispose, blend]) => Animation::shown(plan.clone(), dispose, blend),
            None => Animation::hidden(plan.clone()),
        };
        for (index, &FrameRecipe { delay, .. }) in self.frames.iter().enumerate() {
            let (frame, placement) = self.frame(plan, index);
            let stream = frame.stream();
            animation = animation.frame_around(&frame, placement, &stream, self.split.iter().copied()).delay(delay);
        }
        // For ever, a few times, more than 16 bits count, or the most that is legal.
        let plays = [0, 1, 2, 70_000, (1 << 31) - 1][usize::from(self.seed % 5)];
        let file = animation.file(plays);
        if self.early_control { file.with_control_first() } else { file }
    }
}
