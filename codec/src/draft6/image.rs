//! The draft's image data: one run of bits, rows in storage order, filtered on whole samples.

use crate::{
    Image, Limit, Rule,
    chunks::{ColourType, Header, Known},
    findings::{At, Findings},
    image::samples::packed,
    limits::Budget,
};

/// The rows in the order in which they are stored.
pub(super) fn row_order(header: Header) -> impl Iterator<Item = usize> {
    let passes: &[_] = if header.interlaced { &[(0, 8), (4, 8), (2, 4), (1, 2)] } else { &[(0, 1)] };
    passes.iter().flat_map(move |&(first, step)| (first..header.height as usize).step_by(step))
}

/// What the filter takes off the sample at `index`, where `samples` is the whole image in reading order.
pub(super) fn prediction(header: Header, samples: &[u16], index: usize) -> u16 {
    if header.colour_type == ColourType::Indexed || header.bit_depth < 8 {
        return 0;
    }
    let channels = header.colour_type.channels();
    let row = header.width as usize * channels;
    let left_of = |index: usize| if index % row < channels { 0 } else { samples[index - channels] };
    match index.checked_sub(row).filter(|_| !header.interlaced) {
        // The cross filter.
        Some(above) => left_of(index).wrapping_add(samples[above]).wrapping_sub(left_of(above)),
        // The sub filter, which is also the cross filter under a row of zeros.
        None => left_of(index),
    }
}

/// Checks the inflated data, and makes the image.
pub(super) fn read(data: &[u8], known: &Known, at: At, budget: &mut Budget, findings: &mut Findings) -> Option<Image> {
    let header = known.header?;
    let pixels = u64::from(header.width) * u64::from(header.height);
    let (received, expected) = (data.len() as u128, (u128::from(pixels) * header.pixel_bits() as u128).div_ceil(8));
    let message =
        || format!("the data inflates to {received} bytes; {}x{} pixels need {expected}", header.width, header.height);
    findings.require(received <= expected, Rule::IdatTooMuch, at, message);
    findings.require(received >= expected, Rule::IdatTooLittle, at, message).then_some(())?;
    // Two bytes a sample here, and as many again as RGBA.
    (budget.allows(Limit::Pixels, pixels) && budget.allows(Limit::Decoded, pixels * 16)).then_some(())?;
    let row = header.width as usize * header.colour_type.channels();
    let mut samples = vec![0; row * header.height as usize];
    for (stored, index) in row_order(header).flat_map(|y| y * row..(y + 1) * row).enumerate() {
        let value = match header.bit_depth {
            16 => u16::from_be_bytes([data[2 * stored], data[2 * stored + 1]]),
            depth => packed(data, stored, depth).into(),
        };
        samples[index] = value.wrapping_add(prediction(header, &samples, index)) & header.max_sample();
    }
    if let Some(index) =
        samples.iter().find(|&&index| header.colour_type == ColourType::Indexed && index > known.last_index().into())
    {
        findings.add(Rule::PlteIndexRange, at, || {
            format!("a pixel has index {index}; the palette allows 0 to {}", known.last_index())
        });
    }
    Some(to_rgba(header, &samples, known))
}

fn to_rgba(header: Header, samples: &[u16], known: &Known) -> Image {
    let (depth, key) = (header.rgba_depth(), known.draft_key.as_deref());
    let max = u16::MAX >> (16 - depth);
    let palette = known.palette.as_ref().map_or(&[][..], |palette| &palette.entries);
    let rgba = samples.chunks(header.colour_type.channels()).flat_map(|pixel| {
        let [red, green, blue] = match (header.colour_type, pixel) {
            (ColourType::Indexed, _) => palette.get(usize::from(pixel[0])).unwrap_or(&[0; 3]).map(u16::from),
            (_, &[red, green, blue, ..]) => [red, green, blue],
            _ => [pixel[0] * (max / header.max_sample()); 3],
        };
        [red, green, blue, pixel.get(3).copied().unwrap_or(if key == Some(pixel) { 0 } else { max })]
    });
    let bytes = rgba.flat_map(|sample| sample.to_be_bytes().into_iter().skip(usize::from(depth == 8))).collect();
    Image { width: header.width, height: header.height, depth, bytes }
}
