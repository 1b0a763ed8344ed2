//! Disposing and blending.

use crate::decoder::cases::{Suite, every_succession};
use pngcert_codec::Rule;
use pngcert_forge::{
    Format, Picture,
    animation::{Animation, CLEAR, KEEP, OVER, RESTORE, SOURCE},
};
use pngcert_protocol::Placement;

const DISPOSE: [&str; 3] = ["none", "background", "previous"];
const BLEND: [&str; 2] = ["source", "over"];

/// Noise in which a third of the pixels are clear and the rest opaque, so that blending is exact.
fn cut_out(format: Format, width: usize, height: usize, seed: u64) -> Picture {
    let mut picture = Picture::noise(format, width, height, seed);
    for (index, pixel) in picture.samples.chunks_mut(format.channels()).enumerate() {
        let is_clear = (index + index / width + seed as usize) % 3 == 0;
        match pixel {
            [.., alpha] if format.has_alpha() => *alpha = if is_clear { 0 } else { format.max() },
            _ if is_clear => pixel.fill(0),
            _ => {}
        }
    }
    Picture { transparency: (!format.has_alpha()).then(|| vec![0; format.channels()]), ..picture }
}

/// Overlapping frames with these operations, each `2 * dispose + blend`, and a dot that shows the last one's disposal.
fn succession(format: Format, is_hidden: bool, operations: &[u8]) -> Animation {
    let image = cut_out(format, 9, 7, 0);
    let (mut animation, rest) = match is_hidden {
        true => (Animation::hidden(image), operations),
        false => (Animation::shown(image, operations[0] / 2, operations[0] % 2), &operations[1..]),
    };
    for (index, operation) in (1..).zip(rest) {
        let placement = Placement::new(index * 2 % 5, index % 4, operation / 2, operation % 2);
        animation = animation.frame(cut_out(format, 5, 4, index.into()), placement);
    }
    animation.frame(cut_out(format, 1, 1, 1), Placement::new(8, 0, KEEP, SOURCE))
}

pub fn add(suite: &mut Suite) {
    let name = |operation: u8| format!("{}-{}", DISPOSE[usize::from(operation / 2)], BLEND[usize::from(operation % 2)]);
    let mut group = suite.group(
        Rule::FctlDispose,
        "Each pair of operations after each pair, on overlapping rectangles over a full first frame.",
    );
    for (first, second) in (0..6).flat_map(|first| (0..6).map(move |second| (first, second))) {
        group.valid(
            format_args!("{}-then-{}", name(first), name(second)),
            succession(Format::RGBA8, false, &[0, first, second]).file(0),
        );
    }
    let mut group = suite.group(
        Rule::FctlDispose,
        "Each pair of operations on the first frame, where \"previous\" has nothing to go back to.",
    );
    for (operation, is_hidden) in (0..6).flat_map(|operation| [(operation, false), (operation, true)]) {
        let name = format!("first-{}{}", name(operation), if is_hidden { "-hidden" } else { "" });
        group.valid(name, succession(Format::RGBA8, is_hidden, &[operation, 1]).file(0));
    }
    let mut group = suite.group(Rule::FctlDispose, "Every run of three pairs of operations, in one long animation.");
    group.valid("every-three", succession(Format::RGBA8, false, &every_succession(6, 3)).file(0));
    let mut group =
        suite.group(Rule::FctlDispose, "A cleared rectangle is transparent, even in a format that has no alpha.");
    for format in [Format::RGB8, Format::GREY4, Format::INDEX8, Format::RGB16] {
        let frame = |animation: Animation, x, dispose| {
            animation.frame(Picture::noise(format, 4, 3, x as u64), Placement::new(x, 2, dispose, SOURCE))
        };
        let start = Animation::shown(Picture::noise(format, 9, 7, 0), KEEP, SOURCE);
        group.valid(format_args!("opaque-{format}"), frame(frame(frame(start, 1, CLEAR), 3, RESTORE), 5, KEEP).file(0));
    }
    let mut group = suite.group(Rule::FctlDispose, "A cleared rectangle is transparent, though black is not the key.");
    for format in [Format::GREY8, Format::RGB8] {
        let keyed = Picture::noise(format, 9, 7, 0).transparent();
        let dot = Picture { transparency: keyed.transparency.clone(), ..Picture::noise(format, 1, 1, 1) };
        let animation = Animation::shown(keyed, CLEAR, SOURCE).frame(dot, Placement::new(8, 0, KEEP, SOURCE));
        group.valid(format_args!("keyed-{format}"), animation.file(0));
    }

    let mut group = suite.group(Rule::FctlBlend, "Clear pixels, from an alpha channel or from tRNS, let the canvas through under \"over\" and erase it under \"source\".");
    group.valid_each(&Format::ALL, |format| succession(format, false, &[0, 1, 0, 5]).file(0));
    let mut group = suite.group(
        Rule::FctlBlend,
        "Partial alpha over opaque, partial and clear pixels. Rounding and linear light are allowed for.",
    );
    for format in [Format::RGBA8, Format::RGBA16, Format::GREYA8, Format::INDEX8] {
        let noise = |seed| {
            if format.is_indexed() {
                Picture::noise(format, 9, 7, seed).transparent()
            } else {
                Picture::noise(format, 9, 7, seed)
            }
        };
        let start =
            Animation::shown(if format.is_indexed() { noise(0) } else { cut_out(format, 9, 7, 0) }, KEEP, SOURCE);
        let over = Placement::new(0, 0, KEEP, OVER);
        group.valid(format_args!("partial-{format}"), start.frame(noise(1), over).frame(noise(2), over).file(0));
    }
}
