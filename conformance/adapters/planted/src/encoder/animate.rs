//! Writes each frame as the region that changed since the one before.

use super::{Fault, Liberty, idats, pieces};
use crate::Result;
use crate::chunk::{Chunk, longs};
use crate::image::{Format, Picture};
use crate::protocol::Line;

/// Width, height, x and y, in the order of fcTL.
type Region = [usize; 4];

pub fn chunks(frames: &[Picture], format: &Format, request: &Line) -> Result<Vec<Chunk>> {
    let plays: u32 = request.value("plays").unwrap_or("0").parse()?;
    let delays: Vec<u16> =
        if request.value("delays").is_some() { request.numbers(&["delays"])? } else { [1, 10].repeat(frames.len()) };
    let plays = if Fault::PlaysIn16Bits.on() { plays % 65536 } else { plays };
    let mut chunks = vec![Chunk::new(b"acTL", longs(&[frames.len() as u32, plays]))];
    let mut sequence = 0;
    for (index, (frame, delay)) in frames.iter().zip(delays.chunks_exact(2)).enumerate() {
        let region = if index == 0 || Liberty::WholeFrames.on() {
            [frame.width, frame.height, 0, 0]
        } else {
            match changed(&frames[if Fault::CropAgainstFirstFrame.on() { 0 } else { index - 1 }], frame) {
                Some(region) => region,
                None if Fault::RepeatedFrameCounted.on() => continue,
                None if Fault::RepeatedFrameEmpty.on() => [0; 4],
                None => [1, 1, 0, 0],
            }
        };
        chunks.push(fctl(sequence, region, delay[0], delay[1]));
        sequence += 1;
        if index == 0 {
            chunks.extend(idats(frame, format));
            continue;
        }
        let shared = Fault::SplitFdatSharesNumber.on();
        for piece in pieces(&crop(frame, region), format) {
            chunks.push(Chunk::new(b"fdAT", [longs(&[sequence]), piece].concat()));
            sequence += u32::from(!shared);
        }
        sequence += u32::from(shared);
    }
    Ok(chunks)
}

fn fctl(sequence: u32, region: Region, mut numerator: u16, mut denominator: u16) -> Chunk {
    if Fault::DelayInOneByte.on() {
        numerator %= 256;
    }
    if Liberty::ReduceDelays.on() && denominator != 0 {
        let divisor = (1..=denominator).rfind(|d| numerator % d == 0 && denominator % d == 0).unwrap_or(1);
        (numerator, denominator) = (numerator / divisor, denominator / divisor);
    }
    let mut data = [longs(&[sequence]), longs(&region.map(|v| v as u32))].concat();
    data.extend([numerator, denominator].into_iter().flat_map(u16::to_be_bytes));
    data.extend([u8::from(Liberty::WholeFrames.on()), Fault::BlendsOver.on().into()]);
    Chunk::new(b"fcTL", data)
}

fn changed(before: &Picture, after: &Picture) -> Option<Region> {
    let channels = if Fault::CropIgnoresAlpha.on() { 3 } else { 4 };
    let places = (0..after.pixels.len()).filter(|&at| before.pixels[at][..channels] != after.pixels[at][..channels]);
    let (columns, rows): (Vec<_>, Vec<_>) = places.map(|at| (at % after.width, at / after.width)).unzip();
    let (x, y) = (*columns.iter().min()?, *rows.first()?);
    let width = columns.iter().max()? - x + usize::from(!Fault::CropOneShort.on());
    Some([width.max(1), rows.last()? - y + 1, x, y])
}

fn crop(frame: &Picture, [width, height, x, y]: Region) -> Picture {
    let pixels = (y..y + height).flat_map(|row| &frame.pixels[row * frame.width + x..][..width]);
    Picture { width, height, pixels: pixels.copied().collect() }
}
