//! Each tuple type that PNG has, with content that takes filters and compressors down their different paths.

use super::{List, Tuples};
use pngcert_codec::Rule::*;

pub fn add(list: &mut List) {
    let mut basic = list.group(EncoderPicture, "basic", "Noise, in which no wrong sample is right by luck.");
    for tuples in Tuples::native() {
        basic.add(tuples, tuples.noise(32, 24));
    }
    flat(list);
    filters(list);

    let mut group = list.group(EncoderPicture, "content/saturated", "Each sample is the least or the greatest.");
    for tuples in Tuples::WHOLE_BYTES {
        let rng = tuples.rng(40, 30);
        group.add(tuples, tuples.picture(40, 30, |_, _, _| rng.below(2) * usize::from(tuples.max)));
    }
    let reason = "Noise that grows when it is deflated, to more than two stored blocks hold.";
    let mut group = list.group(EncoderConforms, "content/incompressible", reason);
    for (tuples, width, height) in [(Tuples::GREY1, 1101, 1001), (Tuples::RGB8, 223, 211), (Tuples::RGBA16, 131, 127)] {
        group.add(tuples, tuples.noise(width, height));
    }
    let mut group = list.group(EncoderConforms, "content/large", "More than 1 MiB, which some encoders take in parts.");
    group.add("noise", Tuples::RGBA8.noise(521, 509));
    group.add("slopes", Tuples::RGB8.slopes(601, 599));
    group.add("white", Tuples::GREY8.picture(1031, 1021, |_, _, _| 255));

    let reason = "Faint pixels keep their colour, since alpha is never premultiplied.";
    let mut group = list.group(EncoderPicture, "content/faint", reason);
    for tuples in Tuples::WHOLE_BYTES.into_iter().filter(|tuples| tuples.has_alpha()) {
        group.add(tuples, tuples.noise_under(24, 24, |x, _| 1 + x % 3));
    }
    let reason = "Transparent pixels of many colours, among opaque ones.";
    let mut group = list.group(EncoderHiddenColour, "content/hidden", reason);
    for tuples in Tuples::WHOLE_BYTES.into_iter().filter(|tuples| tuples.has_alpha()) {
        group.add(tuples, tuples.noise_under(40, 30, |x, y| (x / 5 + y / 3) % 2 * usize::from(tuples.max)));
    }
}

fn flat(list: &mut List) {
    let mut group = list.group(EncoderPicture, "content/flat", "One value throughout, and so few codes or colours.");
    for tuples in Tuples::native() {
        let max = usize::from(tuples.max);
        group.add(format!("{tuples}-zero"), tuples.picture(67, 41, |_, _, _| 0));
        group.add(format!("{tuples}-full"), tuples.picture(67, 41, |_, _, _| max));
        group.add(format!("{tuples}-middle"), tuples.picture(67, 41, |_, _, channel| max / (2 + channel) + 1));
    }
    let mut group = list.group(EncoderPicture, "content/speck", "One value throughout, but for a single sample.");
    for tuples in Tuples::native() {
        for (name, speck) in [("first", (0, 0, 0)), ("last", (66, 40, tuples.channels - 1))] {
            let sample = |x, y, channel| usize::from(tuples.max) - usize::from((x, y, channel) == speck);
            group.add(format!("{tuples}-{name}"), tuples.picture(67, 41, sample));
        }
    }
}

/// An encoder that chooses its filters uses one only where it wins, so each gets a picture that it predicts well.
fn filters(list: &mut List) {
    type Predict = fn([i32; 3]) -> i32;
    let paeth: Predict = |[left, up, corner]| {
        let distance = |neighbour: &i32| (left + up - corner - neighbour).abs();
        [left, up, corner].into_iter().min_by_key(distance).unwrap_or(left)
    };
    let predictors: [(&str, Predict); 4] = [
        ("sub", |[left, ..]| left),
        ("up", |[_, up, _]| up),
        ("average", |[left, up, _]| (left + up) / 2),
        ("paeth", paeth),
    ];
    let (width, height) = (48, 32);
    let mut group = list.group(EncoderPicture, "content/filter", "This filter predicts the picture's bytes best.");
    for (name, predict) in predictors {
        for tuples in Tuples::WHOLE_BYTES {
            let size = if tuples.max > 255 { 2 } else { 1 };
            let stride = size * tuples.channels;
            let row = width * stride;
            let rng = tuples.rng(width, height);
            // The first row and column are noise, and now and then a jump keeps the values apart.
            let mut bytes = rng.bytes(row * height);
            for at in (row..bytes.len()).filter(|at| at % row >= stride) {
                let neighbours = [at - stride, at - row, at - row - stride].map(|from| i32::from(bytes[from]));
                let jump = if rng.below(6) == 0 { rng.below(61) as i32 - 30 } else { 0 };
                bytes[at] = (predict(neighbours) + jump) as u8;
            }
            let sample = |pair: &[u8]| pair.iter().fold(0, |sample, &byte| sample << 8 | u16::from(byte));
            group.add(
                format!("{name}-{tuples}"),
                tuples.source(width, height, bytes.chunks(size).map(sample).collect()),
            );
        }
    }
    let mut group = list.group(EncoderPicture, "content/slopes", "The best filter changes from row to row.");
    for tuples in Tuples::native() {
        group.add(tuples, tuples.slopes(61, 47));
    }
}
