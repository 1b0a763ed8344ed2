//! The draft's image data: one run of bits, rows in storage order, filtered on whole samples.

use crate::{
    Image, Limit, Rule,
    chunks::{ColourType, Header, Palette},
    findings::{At, Findings},
    image::packing,
    limits::Budget,
};

/// The values that the image depends on, if they were read without an error.
#[derive(Default)]
pub(super) struct Known {
    pub header: Option<Header>,
    pub palette: Option<Palette>,
    /// The pixel value that ATNS names.
    pub key: Option<Vec<u16>>,
}

/// The rows in the order in which they are stored.
fn row_order(header: Header) -> impl Iterator<Item = usize> {
    let passes: &[_] = if header.interlaced { &[(0, 8), (4, 8), (2, 4), (1, 2)] } else { &[(0, 1)] };
    passes.iter().flat_map(move |&(first, step)| (first..header.height as usize).step_by(step))
}

/// The samples in the order in which they are stored, each as its index in reading order.
pub(super) fn sample_order(header: Header) -> impl Iterator<Item = usize> {
    let row = header.width as usize * header.colour_type.channels();
    row_order(header).flat_map(move |y| y * row..(y + 1) * row)
}

/// What the filter takes off the sample at `index`, where `samples` is the whole image in reading order.
pub(super) fn prediction(header: Header, samples: &[u16], index: usize) -> u16 {
    if header.colour_type == ColourType::Indexed || header.bit_depth < 8 {
        return 0;
    }
    let channels = header.colour_type.channels();
    let row = header.width as usize * channels;
    let left_of = |index: usize| if index % row < channels { 0 } else { samples[index - channels] };
    // The sub filter, which is also the cross filter under a row of zeros.
    if header.interlaced || index < row {
        return left_of(index);
    }
    // The cross filter.
    let above = index - row;
    left_of(index).wrapping_add(samples[above]).wrapping_sub(left_of(above))
}

/// Checks the inflated data, and makes the image.
pub(super) fn read(data: &[u8], known: &Known, at: At, budget: &mut Budget, findings: &mut Findings) -> Option<Image> {
    let header = known.header?;
    let pixels = u64::from(header.width) * u64::from(header.height);
    let received = data.len() as u128;
    let expected = (u128::from(pixels) * header.pixel_bits() as u128).div_ceil(8);
    let message =
        || format!("the data inflates to {received} bytes; {}x{} pixels need {expected}", header.width, header.height);
    findings.require(received <= expected, Rule::IdatTooMuch, at, message);
    if !findings.require(received >= expected, Rule::IdatTooLittle, at, message) {
        return None;
    }
    // Two bytes a sample here, and as many again as RGBA.
    if !budget.allows(Limit::Pixels, pixels) || !budget.allows(Limit::Decoded, pixels * 16) {
        return None;
    }
    let mut samples = vec![0; pixels as usize * header.colour_type.channels()];
    for (stored, index) in sample_order(header).enumerate() {
        let value = packing::sample(data, stored, header.bit_depth);
        samples[index] = value.wrapping_add(prediction(header, &samples, index)) & header.max_sample();
    }
    if let (ColourType::Indexed, Some(palette)) = (header.colour_type, &known.palette) {
        let last = palette.entries.len() - 1;
        if let Some(index) = samples.iter().find(|&&index| usize::from(index) > last) {
            let message = || format!("a pixel has index {index}; the palette allows 0 to {last}");
            findings.add(Rule::PlteIndexRange, at, message);
        }
    }
    Some(to_rgba(header, &samples, known))
}

fn to_rgba(header: Header, samples: &[u16], known: &Known) -> Image {
    let depth = header.rgba_depth();
    let max = u16::MAX >> (16 - depth);
    let palette = known.palette.as_ref().map_or(&[][..], |palette| &palette.entries);
    let rgba = samples.chunks(header.colour_type.channels()).flat_map(|pixel| {
        let [red, green, blue] = match (header.colour_type, pixel) {
            (ColourType::Indexed, _) => palette.get(usize::from(pixel[0])).unwrap_or(&[0; 3]).map(u16::from),
            (_, &[red, green, blue, ..]) => [red, green, blue],
            _ => [pixel[0] * (max / header.max_sample()); 3],
        };
        let alpha = match pixel {
            &[_, _, _, alpha] => alpha,
            _ if known.key.as_deref() == Some(pixel) => 0,
            _ => max,
        };
        [red, green, blue, alpha]
    });
    let bytes = match depth {
        16 => rgba.flat_map(u16::to_be_bytes).collect(),
        _ => rgba.map(|sample| sample as u8).collect(),
    };
    Image { width: header.width, height: header.height, depth, bytes }
}
