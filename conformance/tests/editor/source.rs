//! A file as the test's editor sees it: everything at 16 bits, whatever its format.

use crate::quirk::Quirk::{self, *};
use pngcert_codec::{
    Canvas, Contents, Frame, Image,
    chunks::{Background, Blend, Chunk, ColourType, Dispose, FrameControl, Header},
};

/// Red, green, blue and alpha, each a fraction of 65535.
pub type Colour = [u16; 4];

pub struct Source {
    pub header: Header,
    /// That of a sample or a palette entry.
    pub depth: u8,
    pub is_grey: bool,
    pub has_profile: bool,
    pub image: Vec<Colour>,
    pub frames: Vec<(FrameControl, Vec<Colour>)>,
    pub background: Option<Colour>,
    pub bits: Option<[u8; 4]>,
}

fn widen(sample: u16, depth: u8) -> u16 {
    sample * (u16::MAX / (u16::MAX >> (16 - depth)))
}

fn colours(image: &Image) -> Vec<Colour> {
    image.pixels().map(|pixel| pixel.map(|sample| widen(sample, image.depth()))).collect()
}

/// Each frame as the whole canvas.
fn composed(contents: &Contents, image: &Image) -> Vec<(FrameControl, Vec<Colour>)> {
    let mut canvas = Canvas::new(image);
    let whole = |frame: Frame| {
        let (width, height) = (image.width(), image.height());
        let control =
            FrameControl { x: 0, y: 0, width, height, dispose: Dispose::None, blend: Blend::Source, ..frame.control };
        (control, colours(canvas.draw(&frame).unwrap()))
    };
    contents.rgba_frames().map(whole).collect()
}

impl Source {
    pub fn new(contents: &Contents, quirk: Quirk) -> Self {
        let header = contents.samples.as_ref().unwrap().header();
        let image = contents.image().unwrap();
        let depth = if header.colour_type == ColourType::Indexed { 8 } else { header.bit_depth };
        let frames = match quirk {
            ComposesFrames => composed(contents, &image),
            _ => contents.rgba_frames().map(|frame| (frame.control, colours(&frame.image))).collect(),
        };
        let is_grey = matches!(header.colour_type, ColourType::Grey | ColourType::GreyAlpha);
        let image = colours(&image);
        let mut source =
            Self { header, depth, is_grey, has_profile: false, image, frames, background: None, bits: None };
        for (_, value) in &contents.values {
            source.learn(value, contents);
        }
        source.change_colours(quirk);
        source
    }

    fn learn(&mut self, value: &Chunk, contents: &Contents) {
        let depth = self.depth;
        match value {
            Chunk::Profile(_) => self.has_profile = true,
            Chunk::Background(background) => {
                let samples = match background {
                    Background::Index(index) => contents.palette().unwrap().entries[usize::from(*index)].map(u16::from),
                    Background::Colour(samples) => [0, 1, 2].map(|channel| samples[channel % samples.len()]),
                };
                let [red, green, blue] = samples.map(|sample| widen(sample, depth));
                self.background = Some([red, green, blue, u16::MAX]);
            }
            Chunk::SignificantBits(chunk) => {
                self.bits = Some(match chunk.bits[..] {
                    [grey] => [grey, grey, grey, depth],
                    [grey, alpha] => [grey, grey, grey, alpha],
                    [red, green, blue] => [red, green, blue, depth],
                    _ => chunk.bits[..].try_into().unwrap(),
                });
            }
            _ => {}
        }
    }

    fn change_colours(&mut self, quirk: Quirk) {
        let has_spare_bytes = self.bits.is_some_and(|bits| bits[..3].iter().all(|&bits| bits <= 8));
        let frames = self.frames.iter_mut().flat_map(|(_, pixels)| pixels);
        for colour in self.image.iter_mut().chain(frames) {
            match quirk {
                ClearsHiddenColours if colour[3] == 0 => *colour = [0; 4],
                NarrowsBySignificantBits if has_spare_bytes => {
                    colour[..3].iter_mut().for_each(|sample| *sample = (*sample >> 8) * 257);
                }
                LosesWithLeave | LosesWithWarning => *colour = colour.map(|sample| (sample >> 14) * 0x5555),
                _ => {}
            }
        }
    }
}
