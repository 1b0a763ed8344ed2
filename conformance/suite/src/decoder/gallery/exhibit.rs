//! One case in the gallery: its expected pictures, and what to look for.

use crate::decoder::suite::{Case, Look, ViewerBehaviour, canvas};
use base64::{Engine, engine::general_purpose::STANDARD};
use pngcert_codec::Image;
use serde::Serialize;

/// Of a larger image the page shows the top left corner.
const LARGEST_SIDE: u32 = 96;
/// Small images are magnified to about this many pixels.
const SHOWN_SIDE: u32 = 160;
const MOST_FRAMES: usize = 8;
/// #13Progressive-display: the width and height that each known pixel fills after each pass.
const BLOCKS: [[u32; 2]; 7] = [[8, 8], [4, 8], [4, 4], [2, 4], [2, 2], [1, 2], [1, 1]];

#[derive(Serialize)]
pub struct Exhibit<'a> {
    id: &'a str,
    reason: &'a str,
    /// The size at which the whole file is drawn, and the part of that which is seen.
    whole: [u64; 2],
    seen: [u32; 2],
    pictures: Vec<Picture>,
    look_for: Vec<String>,
}

#[derive(Serialize)]
struct Picture {
    caption: String,
    /// A PNG file of the plainest kind, in base64.
    file: String,
    size: [u32; 2],
    /// A CSS colour to put behind it.
    behind: Option<String>,
}

/// The heading of a case that is there for more than its pixels.
pub fn special_topic(case: &Case) -> Option<&'static str> {
    match case.expectation.viewer_behaviour {
        Some(ViewerBehaviour::Background(_)) => Some("Backgrounds"),
        Some(ViewerBehaviour::Aspect(_)) => Some("Pixel aspect"),
        Some(ViewerBehaviour::Passes) => Some("Progressive display"),
        None => case.expectation.rendering.is_some().then_some("Gamma and colour"),
    }
}

impl<'a> Exhibit<'a> {
    pub fn of(case: &'a Case) -> Self {
        let image = &*case.expectation.image;
        let size = [image.width(), image.height()];
        let corner = size.map(|side| side.min(LARGEST_SIDE));
        let zoom = (SHOWN_SIDE / corner[0].max(corner[1])).clamp(1, 32);
        let mut exhibit = Self {
            id: &case.id,
            reason: &case.reason,
            whole: size.map(|side| u64::from(side) * u64::from(zoom)),
            seen: corner.map(|side| side * zoom),
            pictures: Vec::new(),
            look_for: Vec::new(),
        };
        match case.expectation.rendering.as_deref().map(|rendering| &rendering.look) {
            None => exhibit.add_pixels(case),
            Some(Look::Colours(methods)) => {
                exhibit.add("expected", &methods.picture(image));
                exhibit.add("with no colour applied", image);
                exhibit.say("The patches match the expected ones. The darkest may differ a little.");
            }
            Some(Look::RisingGreys) => {
                exhibit
                    .say("Greys rise from black to white with no tint, and never fall. How fast is up to the viewer.");
            }
        }
        if let Some(viewer_behaviour) = case.expectation.viewer_behaviour {
            exhibit.add_sight(viewer_behaviour, image);
        }
        if corner != size {
            exhibit.say(format!("This is the top left corner of {}x{} pixels.", size[0], size[1]));
        }
        exhibit
    }

    fn say(&mut self, sentence: impl Into<String>) {
        self.look_for.push(sentence.into());
    }

    fn add(&mut self, caption: impl Into<String>, image: &Image) -> &mut Picture {
        self.add_in_blocks(caption.into(), image, [1, 1])
    }

    fn add_in_blocks(&mut self, caption: String, image: &Image, block: [u32; 2]) -> &mut Picture {
        let file = STANDARD.encode(corner_of(image, block).to_png());
        self.pictures.push(Picture { caption, file, size: self.seen, behind: None });
        self.pictures.last_mut().expect("it was just added")
    }

    fn add_pixels(&mut self, case: &Case) {
        let expectation = &case.expectation;
        if expectation.frames.is_empty() {
            self.add("expected", &expectation.image);
            self.say("The two are the same, pixel for pixel.");
        } else {
            self.add("static image", &expectation.image);
            let mut number = 0;
            canvas::play(&expectation.image, &expectation.frames, false, |frame, _| {
                number += 1;
                self.add(format!("frame {number} of {}", expectation.frames.len()), &frame);
                number < MOST_FRAMES
            });
            self.say(match expectation.plays {
                0 => "The frames play in this order, for ever.".into(),
                1 => "The frames play once, and the last one stays.".into(),
                plays => format!("The frames play {plays} times, and then the last one stays."),
            });
            self.say("A viewer without animation shows the static image.");
        }
        let is_translucent = |pixel: [u16; 4]| u32::from(pixel[3]) < (1 << expectation.image.depth()) - 1;
        if expectation.image.pixels().any(is_translucent) {
            self.say("What is behind the image shows through in the same places.");
        }
        if expectation.meta.iter().any(|(chunk, _)| matches!(&chunk.0, b"gAMA" | b"cHRM" | b"iCCP" | b"cICP")) {
            self.say("The file has a colour chunk, so a viewer that applies it may show other tones.");
        }
    }

    fn add_sight(&mut self, viewer_behaviour: ViewerBehaviour, image: &Image) {
        match viewer_behaviour {
            ViewerBehaviour::Background([red, green, blue]) => {
                self.add("on its background", image).behind = Some(format!("rgb({red} {green} {blue})"));
                self.say(
                    "A browser keeps the page's background. A viewer with none of its own uses the file's, opaque.",
                );
            }
            ViewerBehaviour::Aspect(densities) => {
                let densest = densities[0].max(densities[1]);
                let stretched = [0, 1].map(|axis| self.seen[axis] * (densest / densities[axis]) as u32);
                self.add("with its pixel aspect", image).size = stretched;
                self.say("A viewer that goes by pHYs shows a round disc. One that doesn't still conforms.");
            }
            ViewerBehaviour::Passes => {
                for (index, block) in BLOCKS.into_iter().enumerate() {
                    self.add_in_blocks(format!("after pass {}", index + 1), image, block);
                }
                self.say(
                    "Give the file to the viewer slowly, as a browser's developer tools can when it is served. \
                     It may sharpen in these steps or fade in, and ends as expected.",
                );
            }
        }
    }
}

/// The top left corner in 8 bits, with each block filled by its first pixel.
fn corner_of(image: &Image, [block_width, block_height]: [u32; 2]) -> Image {
    let [width, height] = [image.width(), image.height()].map(|side| side.min(LARGEST_SIDE));
    let sample_size = usize::from(image.depth() / 8);
    let mut bytes = Vec::new();
    for y in 0..height {
        for x in 0..width {
            let index = (y - y % block_height) as usize * image.width() as usize + (x - x % block_width) as usize;
            bytes.extend(image.bytes()[4 * index * sample_size..].iter().step_by(sample_size).take(4));
        }
    }
    Image::new(width, height, 8, bytes).expect("a corner has pixels")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_takes_the_high_bytes_of_its_first_pixel() {
        let image = Image::new(3, 1, 16, (0..24).collect()).unwrap();
        assert_eq!(corner_of(&image, [2, 1]).bytes(), [0, 2, 4, 6, 0, 2, 4, 6, 16, 18, 20, 22]);
    }
}
