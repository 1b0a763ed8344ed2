//! Undoes what became of pixels on their way out of a viewer, such as a browser, so that its decoder alone is judged.
//!
//! Where something was lost, the answer gets the expected value if that fits what is left, and never otherwise.

use crate::{
    decoder::{
        Answer, Frame,
        answer::Form,
        suite::{Case, canvas},
    },
    equivalence::{image_of, size},
};
use pngcert_codec::{ChunkType, Image, StoredFile};
use pngcert_protocol::Outcome;

pub fn undo(case: &Case, mut answer: Answer) -> Answer {
    let expectation = &case.expectation;
    let file =
        if answer.is_presented { StoredFile::parse(&case.bytes).unwrap_or_default() } else { Default::default() };
    let may_be_turned = file.position(ChunkType(*b"eXIf")).is_some();
    if answer.is_presented && answer.outcome == Outcome::Ok {
        restore_playing(case, &mut answer);
    }

    let mend = |image: &mut Image, form: Form, expected: &Image| {
        if may_be_turned {
            *image = turned_back(image, expected);
        }
        if form.was_premultiplied {
            *image = with_lost_colour(image, expected);
        }
    };
    if let Some(image) = &mut answer.image {
        mend(image, answer.form, &expectation.image);
        // #4Concepts: a viewer shows the first frame in its place, and the frames are judged apart.
        if hides_static_image(&file) && size(image) == size(&expectation.image) {
            *image = Image::clone(&expectation.image);
        }
    }
    if may_be_turned || answer.frames.iter().any(|frame| frame.form.was_premultiplied) {
        let mut frames = answer.frames.iter_mut().filter(|frame| frame.placement.is_none());
        canvas::play(&expectation.image, &expectation.frames, false, |shown, _| {
            let Some(frame) = frames.next() else { return false };
            mend(&mut frame.image, frame.form, &shown);
            true
        });
    }
    answer
}

fn hides_static_image(file: &StoredFile) -> bool {
    let before_data = || file.chunks.iter().take_while(|chunk| chunk.kind != ChunkType::IDAT);
    let has = |kind: &[u8; 4]| before_data().any(|chunk| &chunk.kind.0 == kind);
    has(b"acTL") && !has(b"fcTL")
}

fn restore_playing(case: &Case, answer: &mut Answer) {
    let plays = case.expectation.plays;
    // A viewer has no need to play a lone frame, and so has no timing for it.
    if let ([only], [], Some(image)) = (&case.expectation.frames[..], &answer.frames[..], &answer.image) {
        let frame = Frame { delay: Some(only.delay.map(u32::from)), form: answer.form, ..Frame::new(image.clone()) };
        answer.frames.push(frame);
        answer.plays = Some(plays);
    }
    // A browser gives the number of repeats in single precision.
    let repeats = |plays: u32| plays.checked_sub(1).map(|repeats| repeats as f32);
    if answer.plays.map(repeats) == Some(repeats(plays)) {
        answer.plays = Some(plays);
    }
}

fn in_8_bits(image: &Image) -> impl Iterator<Item = [u8; 4]> {
    let shift = image.depth() - 8;
    image.pixels().map(move |pixel| pixel.map(|sample| (sample >> shift) as u8))
}

/// Of Exif's eight orientations, the one that comes nearest. Whether to apply the tag is a viewer's own choice.
fn turned_back(image: &Image, expected: &Image) -> Image {
    let seen =
        |[red, green, blue, alpha]: [u8; 4]| [red, green, blue, 255].map(|sample| u64::from(sample) * u64::from(alpha));
    let distance = |candidate: &Image| -> u64 {
        let samples = in_8_bits(candidate).flat_map(seen).zip(in_8_bits(expected).flat_map(seen));
        samples.map(|(actual, expected)| actual.abs_diff(expected)).sum()
    };
    orientations(image)
        .into_iter()
        .filter(|candidate| size(candidate) == size(expected))
        .min_by_key(distance)
        .unwrap_or(image.clone())
}

/// The image itself comes first.
fn orientations(image: &Image) -> Vec<Image> {
    let mut all = Vec::new();
    for is_transposed in [false, true] {
        for is_upside_down in [false, true] {
            all.extend([false, true].map(|is_mirrored| turned(image, is_transposed, is_upside_down, is_mirrored)));
        }
    }
    all
}

fn turned(image: &Image, is_transposed: bool, is_upside_down: bool, is_mirrored: bool) -> Image {
    let [width, height] = if is_transposed { [image.height(), image.width()] } else { size(image) };
    let pixel_size = usize::from(image.depth() / 2);
    let mut bytes = Vec::with_capacity(image.bytes().len());
    for row in 0..height {
        for column in 0..width {
            let x = if is_mirrored { width - 1 - column } else { column };
            let y = if is_upside_down { height - 1 - row } else { row };
            let index = if is_transposed { x * height + y } else { y * width + x };
            bytes.extend_from_slice(&image.bytes()[index as usize * pixel_size..][..pixel_size]);
        }
    }
    Image::new(width, height, image.depth(), bytes).expect("it has as many pixels as the image")
}

/// Gives each sample the value nearest to the expected one, of those that it may have had before it was premultiplied.
fn with_lost_colour(image: &Image, expected: &Image) -> Image {
    if image.depth() != 8 || size(image) != size(expected) {
        return image.clone();
    }
    let pixel = |(actual, expected): ([u8; 4], [u8; 4])| {
        let alpha = actual[3];
        let sample = |channel: usize| nearest_origin(actual[channel], alpha, expected[channel]);
        [sample(0), sample(1), sample(2), alpha].map(u16::from)
    };
    image_of(size(image), 8, in_8_bits(image).zip(in_8_bits(expected)).map(pixel))
}

/// Browsers round the product down, up or to nearest, so it is less than 1 away from the true one.
fn nearest_origin(actual: u8, alpha: u8, expected: u8) -> u8 {
    if alpha == 0 {
        return expected;
    }
    let step = 255.0 / f64::from(alpha);
    let product = (f64::from(actual) / step).round();
    let lowest = ((product - 1.0) * step).floor() + 1.0;
    let highest = ((product + 1.0) * step).ceil() - 1.0;
    f64::from(expected).clamp(lowest, highest) as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_rounding_of_the_product_is_undone() {
        for alpha in 1..=255u8 {
            for sample in 0..=255u8 {
                let product = f64::from(sample) * f64::from(alpha) / 255.0;
                for stored in [product.floor(), product.ceil()] {
                    let divided = (stored * 255.0 / f64::from(alpha)).round() as u8;
                    assert_eq!(nearest_origin(divided, alpha, sample), sample, "under alpha {alpha}");
                }
            }
        }
    }

    #[test]
    fn a_colour_that_premultiplying_can_not_explain_stays_wrong() {
        assert_eq!(nearest_origin(100, 255, 101), 100);
        assert_eq!(nearest_origin(100, 128, 110), 101);
    }

    #[test]
    fn each_orientation_is_turned_back_and_no_other_change_is() {
        let image = |greys: [u8; 6]| Image::new(3, 2, 8, greys.map(|grey| [grey, grey, grey, 255]).concat()).unwrap();
        let upright = image([1, 2, 3, 4, 5, 6]);
        for (way, shown) in orientations(&upright).into_iter().enumerate() {
            assert_eq!(shown == upright, way == 0);
            assert_eq!(turned_back(&shown, &upright), upright);
        }
        assert_ne!(turned_back(&image([2, 1, 3, 4, 5, 6]), &upright), upright);
    }
}
