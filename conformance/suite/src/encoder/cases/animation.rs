//! Frames that an encoder may crop, blend, dispose or join them.

use super::{List, Tuples};
use crate::encoder::{Source, Timing};
use pngcert_codec::Rule::*;
use std::ops::Range;

const WIDTH: usize = 21;
const HEIGHT: usize = 13;

/// Noise in which every pixel is opaque.
fn opaque(tuples: Tuples) -> Source {
    tuples.noise_under(WIDTH, HEIGHT, |_, _| tuples.max.into())
}

/// Adds a frame in which the pixels of one rectangle are changed.
fn painted(source: Source, columns: Range<usize>, rows: Range<usize>, change: impl Fn(&mut [u16])) -> Source {
    let channels = source.channels;
    source.then(|samples| {
        for y in rows {
            let row = &mut samples[y * WIDTH * channels..];
            row[columns.start * channels..columns.end * channels].chunks_mut(channels).for_each(&change);
        }
    })
}

fn flip(pixel: &mut [u16]) {
    pixel[0] ^= 1;
}

pub fn add(list: &mut List) {
    let mut group = list.group(EncoderFrames, "animation/formats", "Three frames that have nothing in common.");
    for tuples in Tuples::native().chain([Tuples::of_depth(3, 5), Tuples::of_depth(4, 12)]) {
        let source = tuples.noise(WIDTH, HEIGHT);
        group.add(tuples, source.then(<[u16]>::reverse).then(|samples| samples.rotate_left(5)));
    }
    let mut group = list.group(EncoderFrames, "animation/sizes", "Few frames or many, of one pixel or of many chunks.");
    group.add("one-pixel", Tuples::RGB8.noise(1, 1).then(flip));
    group.add("large", Tuples::RGB8.noise(160, 150).then(<[u16]>::reverse).then(|samples| samples.rotate_left(5)));
    let many =
        (1..300).fold(Tuples::RGB8.noise(3, 2), |source, number| source.then(|samples| samples[number % 18] ^= 85));
    group.add("300-frames", many);

    cropping(list);
    blending(list);
    repeats(list);
    timing(list);
}

fn cropping(list: &mut List) {
    let mut group =
        list.group(EncoderFrames, "animation/change", "Only a small part changes, and by the least amount.");
    let (right, bottom) = (WIDTH - 1, HEIGHT - 1);
    for tuples in [Tuples::GREY1, Tuples::GREY4, Tuples::GREY8, Tuples::RGB8, Tuples::RGBA8, Tuples::RGBA16] {
        for (name, x, y) in
            [("first", 0, 0), ("top-right", right, 0), ("bottom-left", 0, bottom), ("last", right, bottom)]
        {
            group.add(format!("{tuples}-{name}"), painted(opaque(tuples), x..x + 1, y..y + 1, flip));
        }
        let middle = painted(opaque(tuples), 3..10, 5..8, flip);
        group.add(format!("{tuples}-middle"), painted(middle, 9..14, 1..6, flip));
        let last_channel = painted(opaque(tuples), 7..8, 4..5, |pixel| pixel[tuples.channels - 1] ^= 1);
        group.add(format!("{tuples}-last-channel"), last_channel);
        let far_apart = opaque(tuples).then(|samples| {
            flip(&mut samples[(2 * WIDTH + 17) * tuples.channels..]);
            flip(&mut samples[(10 * WIDTH + 3) * tuples.channels..]);
        });
        group.add(format!("{tuples}-far-apart"), far_apart);
    }
}

fn blending(list: &mut List) {
    let mut group =
        list.group(EncoderFrames, "animation/alpha", "Drawing one frame over the last would show another picture.");
    for tuples in [Tuples::GREYA8, Tuples::RGBA8, Tuples::RGBA16] {
        let (alpha, max) = (tuples.channels - 1, tuples.max);
        let fade = |source, to: u16| painted(source, 4..12, 3..9, move |pixel| pixel[alpha] = to);
        group.add(format!("{tuples}-hole"), fade(opaque(tuples), 0));
        group.add(format!("{tuples}-fading"), fade(fade(fade(opaque(tuples), max - 1), max / 2), 1));
        let veil = fade(opaque(tuples), max / 2);
        group.add(format!("{tuples}-veil-stays"), painted(painted(veil, 2..3, 1..2, flip), 2..15, 1..11, flip));
        // The changed corners span pixels that are translucent and stay as they are.
        let spanned = fade(opaque(tuples), max / 2).then(|samples| {
            flip(samples);
            flip(&mut samples[(WIDTH * HEIGHT - 1) * tuples.channels..]);
        });
        group.add(format!("{tuples}-veil-spanned"), spanned);

        let sprite = |left: usize| {
            let is_inside = move |x, y| (left..left + 6).contains(&x) && (4..9).contains(&y);
            tuples.picture(WIDTH, HEIGHT, |x, y, channel| match is_inside(x, y) {
                true if channel == alpha => max.into(),
                true => 40 * (x - left) + 9 * y + 70 * channel,
                false => 0,
            })
        };
        group.add(format!("{tuples}-moving"), sprite(1).followed_by(sprite(4)).followed_by(sprite(14)));
        group.add(format!("{tuples}-clear-first"), sprite(WIDTH).followed_by(sprite(4)));
        group.add(format!("{tuples}-clear-between"), sprite(1).followed_by(sprite(WIDTH)).followed_by(sprite(9)));
    }
}

fn repeats(list: &mut List) {
    let mut group = list.group(EncoderFrames, "animation/repeats", "A frame is the same as an earlier one.");
    for tuples in [Tuples::RGB8, Tuples::RGBA8] {
        let same = |source: Source| source.then(|_| {});
        let blink = |source| painted(source, 5..11, 2..7, flip);
        group.add(format!("{tuples}-first"), blink(same(opaque(tuples))));
        group.add(format!("{tuples}-middle"), blink(same(same(blink(opaque(tuples))))));
        group.add(format!("{tuples}-last"), same(blink(opaque(tuples))));
        group.add(format!("{tuples}-all"), same(same(opaque(tuples))));
        group.add(format!("{tuples}-blinking"), blink(blink(blink(opaque(tuples)))));
        let elsewhere = painted(blink(opaque(tuples)), 5..13, 2..7, flip);
        group.add(format!("{tuples}-restored-in-part"), elsewhere);
    }
}

fn timing(list: &mut List) {
    let three = || Tuples::RGB8.noise(4, 3).then(<[u16]>::reverse).then(flip);
    let mut group = list.group(EncoderTiming, "animation/timing", "Delays and plays at their boundaries.");
    for (name, plays, delays) in [
        ("once", 1, [[1, 10], [3, 10], [1, 2]]),
        ("thrice", 3, [[1, 25], [1, 30], [1001, 24000]]),
        ("many-plays", 65536, [[1, 10], [3, 10], [1, 2]]),
        ("no-delay", 0, [[0, 1], [1, 10], [0, 100]]),
        ("long-delays", 0, [[300, 1], [65535, 1000], [256, 257]]),
    ] {
        group.add(name, Source { timing: Some(Timing { plays, delays: delays.into() }), ..three() });
    }
    // Together these two are more than a numerator of milliseconds holds.
    let delays = vec![[40, 1], [40, 1], [1, 10]];
    let joined = Tuples::RGB8.noise(4, 3).then(|_| {}).then(flip);
    group.add("long-repeat", Source { timing: Some(Timing { plays: 0, delays }), ..joined });
}
