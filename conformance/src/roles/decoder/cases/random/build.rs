//! From a recipe to a case.

use super::{FrameRecipe, Recipe, Texture, mutators};
use crate::{
    Placement,
    forge::{File, Format, Picture, Plan, Rng, animation::Animation, deflate::Stream},
    roles::decoder::cases::chunks::everything,
    roles::decoder::suite::Case,
};
use pngcert_codec::{Edition, Rule};

/// Blocks are stretched so that a stream has about this many at most, since each costs a set of tables.
const MOST_BLOCKS: usize = 12;

impl Recipe {
    fn picture(&self, format: Format, width: usize, height: usize, number: u64) -> Picture {
        let mut rng = Rng::new(&[self.seed.into(), number]);
        let max = usize::from(format.max());
        let channels = format.channels();
        let tile: Vec<_> = (0..channels * (1 + rng.below(7))).map(|_| rng.word() as usize).collect();
        let picture = Picture::from_fn(format, width, height, |x, y, channel| match self.texture {
            Texture::Repeats if rng.below(40) > 0 => tile[((x + y / 2) * channels + channel) % tile.len()],
            Texture::Extremes => rng.pick(&[0, 0, max, max, 1, max - 1, max / 2, max / 2 + 1]),
            _ => rng.word() as usize,
        });
        let entries = picture.palette.len().min(self.entries);
        if format.is_indexed() { picture.with_entries(entries) } else { picture }
    }

    pub fn plan(&self, edition: Edition) -> Plan {
        let draft = edition == Edition::Draft6;
        let format = if draft && self.format.colour == 4 { Format { colour: 6, ..self.format } } else { self.format };
        let mut picture = self.picture(format, self.width, self.height, 0);
        if self.transparent && !format.has_alpha() && !(draft && format.is_indexed()) {
            picture = picture.transparent();
        }
        let bytes = picture.samples.len() * usize::from(format.depth) / 8 + self.height;
        let mut packing = self.packing.clone();
        for (_, size) in packing.blocks.iter_mut().filter(|(_, size)| *size > 0) {
            *size = (*size).max(bytes / MOST_BLOCKS);
        }
        Plan {
            picture,
            interlaced: self.interlaced,
            filters: self.filters.clone(),
            padding: self.padding,
            packing,
            draft,
        }
    }

    /// The valid file of a plan, or the same with another stream in its IDAT chunks.
    pub(super) fn file(&self, plan: &Plan, edition: Edition, stream: Option<Stream>) -> File {
        let mut file =
            if self.frames.is_empty() || edition < Edition::Third { plan.file() } else { self.animation(plan) };
        if let Some(stream) = stream {
            file = file.with_stream(stream);
        }
        file = file.split(self.split.iter().copied());
        if plan.draft || self.extras.is_empty() {
            return file;
        }
        for chunk in everything(&file, &mut Rng::new(&[self.seed.into()])) {
            if let Some(&(_, place)) = self.extras.iter().find(|(kind, _)| *kind == chunk.kind) {
                file = file.anywhere(chunk, place.into());
            }
        }
        file
    }

    fn animation(&self, plan: &Plan) -> File {
        let mut animation = match self.first_frame {
            Some([dispose, blend]) => Animation::shown(plan.clone(), dispose, blend),
            None => Animation::hidden(plan.clone()),
        };
        for (number, &FrameRecipe { width, height, placement, delay }) in (1..).zip(&self.frames) {
            // Shrinking may have made the image smaller than the frame.
            let width = width.min(self.width);
            let height = height.min(self.height);
            let x = placement.x.min((self.width - width) as u32);
            let y = placement.y.min((self.height - height) as u32);
            let mut picture = self.picture(self.format, width, height, number);
            if let (Some(key), false) = (&plan.picture.transparency, self.format.is_indexed()) {
                // Every other pixel is clear, and not the same ones as in the frame before.
                for pixel in picture.samples.chunks_mut(key.len()).skip(number as usize % 2).step_by(2) {
                    pixel.copy_from_slice(key);
                }
            }
            let frame = animation.plan_for(picture);
            let stream = frame.compress(&frame.data());
            animation = animation
                .frame_around(&frame, Placement { x, y, ..placement }, &stream, self.split.iter().copied())
                .delay(delay);
        }
        animation.file(u32::from(self.seed % 3))
    }

    pub fn case(&self, edition: Edition) -> Case {
        let plan = self.plan(edition);
        let file = self.file(&plan, edition, None);
        let id = "random".into();
        let reason = "A random case.";
        let case = match self.mutator.and_then(|mutator| mutators::apply(mutator, self, &plan, &file, edition)) {
            Some((rule, broken)) => Case::broken(id, rule, edition, reason, broken, Some(file.bytes().into())),
            None => Case::valid(id, Rule::ImageFormats, edition, reason, file),
        };
        Case { is_random: true, ..case }
    }
}
