//! Makes each frame of the region that changed since the one before.

use crate::animation::{CLEAR, Control, Frame, KEEP, Region};
use crate::format::Format;
use crate::image::{OPAQUE, Picture};
use crate::{Bug, Liberty};

pub fn frames(pictures: &[Picture], delays: &[[u16; 2]], format: &Format) -> Vec<Frame> {
    let still = Liberty::SeparateStaticImage.on().then(|| Frame { control: None, image: pictures[0].clone() });
    let mut frames = Vec::from_iter(still);
    let dispose = if Liberty::WholeFrames.on() { CLEAR } else { KEEP };
    for (index, (picture, &delay)) in pictures.iter().zip(delays).enumerate() {
        let mut region = [picture.width, picture.height, 0, 0];
        let (mut image, mut is_over) = (picture.clone(), Bug::BlendsOver.on());
        if index > 0 && !Liberty::WholeFrames.on() {
            let before = &pictures[if Bug::CropAgainstFirstFrame.on() { 0 } else { index - 1 }];
            region = match changed(before, picture) {
                Some(region) => region,
                None if Bug::RepeatedFrameCounted.on() => continue,
                None if Bug::RepeatedFrameEmpty.on() => [0; 4],
                None if Liberty::JoinsFrames.on() && prolong(&mut frames, delay).is_some() => continue,
                None => [1, 1, 0, 0],
            };
            is_over |=
                Liberty::BlendsWhereItCan.on() && format.colour.has_alpha() && clear_unchanged(&mut image, before);
        }
        let control = Control { sequence: 0, region, delay: stored_delay(delay), dispose, is_over };
        frames.push(Frame { control: Some(control), image: crop(&image, region) });
    }
    frames
}

/// Adds a delay to that of the last frame, if the sum can be stored.
fn prolong(frames: &mut [Frame], [numerator, denominator]: [u16; 2]) -> Option<()> {
    let last = frames.last_mut()?.control.as_mut().filter(|last| last.delay[1] == denominator)?;
    last.delay[0] = last.delay[0].checked_add(if Bug::JoinLosesDelay.on() { 0 } else { numerator })?;
    Some(())
}

/// Makes the unchanged pixels clear, if all others are opaque.
fn clear_unchanged(image: &mut Picture, before: &Picture) -> bool {
    let covers = image.pixels.iter().zip(&before.pixels).all(|(new, old)| new == old || new[3] == OPAQUE);
    if covers {
        image.pixels.iter_mut().zip(&before.pixels).filter(|(new, old)| new == old).for_each(|(new, _)| *new = [0; 4]);
    }
    covers
}

fn stored_delay([numerator, denominator]: [u16; 2]) -> [u16; 2] {
    if Liberty::ReduceDelays.on() && denominator != 0 {
        let divisor = (1..=denominator).rfind(|d| numerator % d == 0 && denominator % d == 0).unwrap_or(1);
        return [numerator / divisor, denominator / divisor];
    }
    let numerator = if Bug::DelayInOneByte.on() { numerator % 256 } else { numerator };
    if Bug::DelayUpsideDown.on() { [denominator, numerator] } else { [numerator, denominator] }
}

fn changed(before: &Picture, after: &Picture) -> Option<Region> {
    let channels = if Bug::CropIgnoresAlpha.on() { 3 } else { 4 };
    let places = (0..after.pixels.len()).filter(|&at| before.pixels[at][..channels] != after.pixels[at][..channels]);
    let (columns, rows): (Vec<_>, Vec<_>) = places.map(|at| (at % after.width, at / after.width)).unzip();
    let (x, y) = (*columns.iter().min()?, *rows.first()?);
    let width = columns.iter().max()? - x + usize::from(!Bug::CropOneShort.on());
    Some([width.max(1), rows.last()? - y + 1, x, y])
}

fn crop(frame: &Picture, [width, height, x, y]: Region) -> Picture {
    let pixels = (y..y + height).flat_map(|row| &frame.pixels[row * frame.width + x..][..width]);
    Picture { width, height, pixels: pixels.copied().collect() }
}
