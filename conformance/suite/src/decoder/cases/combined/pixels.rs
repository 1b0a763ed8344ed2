//! The pictures of a row.

use super::{Choice::*, Row};
use pngcert_forge::Picture;

const PLAIN_SIDE: usize = 6;

impl Row {
    /// The static image.
    pub(super) fn picture(&self) -> Option<Picture> {
        let width =
            self.first([(Width1, 1), (Width3, 3), (Width14, 14), (Width45, 45), (Width61, 61), (Width522, 522)]);
        let height = self.first([(Height1, 1), (Height3, 3), (Height10, 10), (Height47, 47)]);
        let picture = self.samples(width.unwrap_or(PLAIN_SIDE), height.unwrap_or(PLAIN_SIDE), 0);
        if !self.has(Trns) {
            return Some(picture);
        }
        if self.format.has_alpha() {
            return None;
        }
        let mut picture = picture.transparent();
        if self.format.is_indexed() {
            let alphas = picture.transparency.as_mut()?;
            if self.has(Faint) {
                alphas[0] = 77;
            }
            if self.has(FewAlphas) && alphas.len() > 1 {
                alphas.pop();
            }
        }
        Some(picture)
    }

    /// Frame `number`, which has the static image's transparent colour in every other pixel.
    pub(super) fn frame_picture(&self, of: &Picture, width: usize, height: usize, number: u64) -> Picture {
        let mut picture = self.samples(width, height, number);
        if let (Some(key), false) = (&of.transparency, self.format.is_indexed()) {
            for pixel in picture.samples.chunks_mut(key.len()).step_by(2) {
                pixel.copy_from_slice(key);
            }
        }
        picture
    }

    fn samples(&self, width: usize, height: usize, seed: u64) -> Picture {
        let channels = self.format.channels();
        let mut picture = Picture::noise(self.format, width, height, seed);
        let samples = &mut picture.samples;
        if self.has(Tiled) {
            for index in 4 * channels..samples.len() {
                samples[index] = samples[index - 4 * channels];
            }
        }
        if self.has(Zeros) {
            samples[..width * height * 2 / 3 * channels].fill(0);
        }
        if self.has(Holes) && self.format.has_alpha() {
            for pixel in samples.chunks_mut(channels).step_by(3) {
                pixel[channels - 1] = 0;
            }
        }
        match self.first([(Entries1, 1), (Entries3, 3), (Entries20, 20), (Entries200, 200)]) {
            Some(entries) if entries < picture.palette.len() => picture.with_entries(entries),
            _ => picture,
        }
    }
}
