//! From a zlib stream to pixels.

use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use super::Fault;
use crate::image::{Colour, Format, OPAQUE, Picture, Pixel, widen};
use crate::{Result, filter, scanlines};

const MOST_PIXELS: usize = 1 << 25;

pub fn picture(stream: &[u8], format: &Format, [width, height]: [usize; 2]) -> Result<Picture> {
    if !(1..=MOST_PIXELS).contains(&width.saturating_mul(height)) {
        return Err("the image is empty or too large".into());
    }
    let data = decompress_to_vec_zlib_with_limit(stream, 10 * MOST_PIXELS).map_err(|_| "bad zlib stream")?;
    let mut pixels = vec![[0; 4]; width * height];
    let (mut rest, mut above) = (&data[..], Vec::new());
    for (columns, rows) in scanlines::passes(width, height, format.interlaced) {
        if columns.is_empty() {
            continue;
        }
        if !Fault::PassSeesLastPass.on() {
            above.clear();
        }
        let size = (columns.len() * format.bits()).div_ceil(8);
        for y in rows {
            let (line, after) = rest.split_at_checked(1 + size).ok_or("too little image data")?;
            rest = after;
            above.resize(size, 0);
            above = filter::undo(line, &above, format.bits().div_ceil(8))?;
            for (x, samples) in columns.iter().zip(unpack(&above, format.depth).chunks(format.colour.samples())) {
                pixels[y * width + x] = pixel(samples, format)?;
            }
        }
    }
    Ok(Picture { width, height, pixels })
}

fn unpack(row: &[u8], depth: u8) -> Vec<u16> {
    if depth == 16 {
        return row.chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]])).collect();
    }
    let split = |&byte: &u8| (0..8 / depth).map(move |place| u16::from((byte << (place * depth)) >> (8 - depth)));
    row.iter().flat_map(split).collect()
}

fn pixel(samples: &[u16], format: &Format) -> Result<Pixel> {
    if format.colour == Colour::Indexed {
        return Ok(*format.palette.get(usize::from(samples[0])).ok_or("an index is past the palette")?);
    }
    let at = |index: usize| widen(samples[index], format.depth);
    let colour = if format.colour.is_grey() { [at(0); 3] } else { [at(0), at(1), at(2)] };
    let shift = if Fault::KeyByHighByte.on() { 8 } else { 0 };
    let channels = if Fault::KeyIgnoresBlue.on() { 2 } else { 3 };
    let alpha = match format.key {
        _ if format.colour.has_alpha() => at(samples.len() - 1),
        Some(key) if (0..channels).all(|c| key[c] >> shift == colour[c] >> shift) => 0,
        _ => OPAQUE,
    };
    Ok([colour[0], colour[1], colour[2], alpha])
}
