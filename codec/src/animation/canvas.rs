//! #apng-output-buffer and #fcTL-chunk: disposing and blending.

use super::Frame;
use crate::{
    Image,
    chunks::{Blend, Dispose, FrameControl},
    image::read_pixel,
};

/// The output buffer of an animation.
///
/// ```
/// # use pngcert_codec::{Canvas, Edition, Image, Reader};
/// # let file = Image::new(1, 1, 8, vec![0; 4]).unwrap().to_png();
/// let decoded = Reader::new(Edition::Third).read(&file[..])?;
/// let mut canvas = Canvas::new(decoded.image.as_ref().unwrap());
/// for frame in &decoded.frames {
///     let shown: &Image = canvas.draw(frame).unwrap();
/// }
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Canvas {
    image: Image,
    /// The last frame, and what its rectangle is to hold before the next is drawn.
    disposal: Option<(FrameControl, Vec<u8>)>,
}

impl Canvas {
    /// A transparent black canvas of the static image's size and depth.
    pub fn new(static_image: &Image) -> Self {
        Self { image: Image { bytes: vec![0; static_image.bytes.len()], ..*static_image }, disposal: None }
    }

    /// Draws the next frame and returns the whole canvas, or `None` if the frame belongs to another image.
    pub fn draw(&mut self, Frame { control, image }: &Frame) -> Option<&Image> {
        let same_shape = (image.width, image.height, image.depth) == (control.width, control.height, self.image.depth);
        if !same_shape || !control.fits(self.image.width, self.image.height) {
            return None;
        }
        if let Some((last, bytes)) = self.disposal.take() {
            self.paint(&last, &bytes, <[u8]>::copy_from_slice);
        }
        // Before the first frame the canvas is clear, so there "previous" is "background" by itself.
        self.disposal = match control.dispose {
            Dispose::None => None,
            Dispose::Background => Some((*control, vec![0; image.bytes.len()])),
            Dispose::Previous => Some((*control, self.rows(control).flat_map(|row| row.to_vec()).collect())),
        };
        let size = image.pixel_bytes();
        self.paint(control, &image.bytes, |below, above| match control.blend {
            Blend::Source => below.copy_from_slice(above),
            Blend::Over => below.chunks_mut(size).zip(above.chunks(size)).for_each(|(below, above)| over(below, above)),
        });
        Some(&self.image)
    }

    /// The canvas's bytes within a frame's rectangle, row by row.
    fn rows(&mut self, region: &FrameControl) -> impl Iterator<Item = &mut [u8]> {
        let size = self.image.pixel_bytes();
        let left = region.x as usize * size;
        let width = region.width as usize * size;
        let rows = self.image.bytes.chunks_mut(self.image.width as usize * size);
        rows.skip(region.y as usize).take(region.height as usize).map(move |row| &mut row[left..][..width])
    }

    fn paint(&mut self, region: &FrameControl, bytes: &[u8], mut put: impl FnMut(&mut [u8], &[u8])) {
        let source = bytes.chunks(bytes.len() / region.height as usize);
        self.rows(region).zip(source).for_each(|(below, above)| put(below, above));
    }
}

/// #13Alpha-channel-processing, on the stored samples and rounded to nearest.
fn over(below: &mut [u8], above: &[u8]) {
    let size = above.len() / 4;
    let max = (1u64 << (8 * size)) - 1;
    let top = read_pixel(above).map(u64::from);
    let bottom = read_pixel(below).map(u64::from);
    if top[3] == 0 {
        return;
    }
    // The weights are fractions of max², and their total is the new alpha.
    let top_weight = top[3] * max;
    let bottom_weight = bottom[3] * (max - top[3]);
    let total = top_weight + bottom_weight;
    for (channel, sample) in below.chunks_mut(size).enumerate() {
        let (sum, divisor) = match channel {
            3 => (total, max),
            _ => (top[channel] * top_weight + bottom[channel] * bottom_weight, total),
        };
        let rounded = (sum + divisor / 2) / divisor;
        sample.copy_from_slice(&rounded.to_be_bytes()[8 - size..]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn over_weighs_each_colour_by_its_alpha() {
        let laid = |mut below: [u8; 4], above: [u8; 4]| {
            over(&mut below, &above);
            below
        };
        assert_eq!(laid([1, 2, 3, 0], [9, 9, 9, 0]), [1, 2, 3, 0]);
        assert_eq!(laid([1, 2, 3, 0], [9, 8, 7, 51]), [9, 8, 7, 51]);
        assert_eq!(laid([0, 100, 255, 255], [255, 100, 0, 51]), [51, 100, 204, 255]);
    }
}
