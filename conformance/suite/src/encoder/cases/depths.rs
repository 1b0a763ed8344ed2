//! Every depth from 1 to 16, and ranges that are no power of two (#12Sample-depth-scaling).

use super::{List, Tuples};
use crate::{encoder::Source, equivalence::Range};
use pngcert_codec::Rule::*;

/// Each side of a depth of PNG and of a byte, and those that people use.
const ODD_RANGES: [u16; 20] =
    [2, 4, 5, 6, 10, 14, 16, 17, 100, 128, 254, 256, 257, 360, 1000, 4096, 10000, 32768, 40000, 65534];
const WIDTH: usize = 32;

pub fn add(list: &mut List) {
    let mut group = list.group(EncoderScaleUp, "depth", "The values of this depth, in each channel.");
    for depth in 1..=16 {
        for tuples in Tuples::up_to(Range::of_depth(depth).0) {
            group.add(tuples, values(tuples));
        }
    }
    let mut group = list.group(EncoderLinearScaling, "range", "The values of a range that is no power of two.");
    for tuples in ODD_RANGES.into_iter().flat_map(Tuples::up_to) {
        group.add(tuples, values(tuples));
    }

    let reason = "Opaque and transparent pixels, beside those that are nearly so.";
    let mut group = list.group(EncoderAlphaScaling, "alpha-ends", reason);
    for max in [1, 3, 7, 15, 31, 100, 127, 511, 1000, 4095, 32767] {
        for tuples in Tuples::up_to(max).into_iter().filter(|tuples| tuples.has_alpha()) {
            let alphas = [0, 1, max - 1, max].map(usize::from);
            let sample = |x: usize, y, channel| if tuples.is_alpha(channel) { alphas[x % 4] } else { 37 * y + channel };
            group.add(tuples, tuples.picture(8, 8, sample));
        }
    }
    let mut group = list.group(EncoderConsistentScaling, "one-value", "One value in many places.");
    for tuples in [Tuples::of_depth(1, 3), Tuples::of_depth(3, 5), Tuples::of_depth(4, 12)] {
        group.add(tuples, tuples.picture(16, 16, |_, _, _| usize::from(tuples.max) / 3));
    }
    reducible(list);
}

/// Every value for grey and for short ranges; otherwise both ends, each bit alone, and noise.
fn values(tuples: Tuples) -> Source {
    let levels = tuples.levels();
    let mut values: Vec<usize> = (0..levels).collect();
    if tuples.channels > 1 && levels > 1024 {
        let rng = tuples.rng(0, 0);
        let bits = (0..16).map(|bit| 1 << bit).filter(|&value| value < levels).flat_map(|value| [value, value - 1]);
        let noise = std::iter::repeat_with(|| rng.below(levels));
        values = bits.chain([levels - 2, levels - 1, levels / 2]).chain(noise).take(512).collect();
    }
    // Each channel goes through the values from a start of its own, which moves on with each round.
    let width = if values.len() > 4096 { 8 * WIDTH } else { WIDTH };
    let height = values.len().div_ceil(width).max(4) + 1;
    tuples.picture(width, height, |x, y, channel| {
        let place = y * width + x;
        values[(place + channel * (1 + values.len() / 5 + place / values.len())) % values.len()]
    })
}

/// sBIT has a value for each channel, so it has to follow when scaled samples are stored in other channels.
fn reducible(list: &mut List) {
    let cases = [(EncoderSbit, "sbit", &[7, 31, 1023][..]), (EncoderSbitRange, "sbit-range", &[100, 1000])];
    for (rule, folder, ranges) in cases {
        let mut group = list.group(rule, folder, "Samples that need scaling, and that fit in fewer channels.");
        for &max in ranges {
            let [_, greya, rgb, rgba] = Tuples::up_to(max);
            let full = usize::from(max);
            let scatter = |x: usize, y: usize, channel: usize| (x * x + 31 * y + 7) * (2 * channel + 1);
            let mut add = |tuples: Tuples, name, sample: &dyn Fn(usize, usize, usize) -> usize| {
                group.add(format!("{tuples}-{name}"), tuples.picture(45, 43, sample));
            };
            add(rgb, "grey", &|x, y, _| scatter(x, y, 0));
            add(rgba, "grey", &|x, y, channel| scatter(x, y, channel / 3));
            add(rgb, "few", &|x, y, channel| scatter(scatter(x, y, 0) % 13, 0, channel));
            add(rgba, "few", &|x, y, channel| scatter(scatter(x, y, 0) % 13, 0, channel));
            add(rgb, "black-and-white", &|x, y, _| scatter(x, y, 0) / 3 % 2 * full);
            for tuples in [greya, rgba] {
                add(tuples, "opaque", &|x, y, channel| {
                    if tuples.is_alpha(channel) { full } else { scatter(x, y, channel) }
                });
                // Only the transparent pixels have a sample of 1.
                add(tuples, "key", &|x, y, channel| match (tuples.is_alpha(channel), (x + y) % 3 == 0) {
                    (true, true) => 0,
                    (true, false) => full,
                    (false, true) => 1,
                    (false, false) => 2 + scatter(x, y, channel) % (full - 1),
                });
            }
        }
    }
}
