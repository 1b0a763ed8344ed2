//! Aims at inflaters that copy a vector at a time, into an output buffer that ends, grows or slides.

use super::script::Script;
use crate::decoder::cases::Suite;
use pngcert_codec::Rule;
use pngcert_forge::{
    Format, Picture, Plan,
    deflate::{Block, Deflate, Stream, Token, header, zlib},
};
use std::iter::{repeat, repeat_n};

pub fn add(suite: &mut Suite) {
    for (length, distance) in [(3, 1), (258, 1), (19, 3), (258, 8), (33, 15), (17, 16), (257, 300)] {
        let mut script = Script::new(suite);
        script.noise_to(310);
        let file = script.noise(script.room() - length).copy(length, distance).file_ending(&Block::DYNAMIC);
        let reason = "A copy ends the image, so a move of whole vectors has no room to overshoot.";
        suite.group(Rule::DeflateCopies, reason).valid(format_args!("last-{length}-from-{distance}"), file);
    }
    for (name, periods) in [("runs", 1..=1), ("overlaps", 2..=20)] {
        let mut script = Script::new(suite);
        for period in periods.cycle().take(900) {
            script.noise(period + 1).copy(250, period);
            script.copy(script.room(), period);
        }
        let reason = "Copies longer than their distance make up 270 KB, so one is under way wherever a buffer ends.";
        suite
            .group(Rule::DeflateCopies, reason)
            .valid(format_args!("{name}-across-buffers"), script.file_ending(&Block::DYNAMIC));
    }
    let mut script = Script::new(suite);
    let by_one = (2..=33).chain([63, 64, 65, 127, 128, 129, 255, 256, 257]).map(|distance| (distance + 1, distance));
    for (length, distance) in by_one.chain((2..=14).map(|distance| (16, distance))).chain([(258, 256)]) {
        script.noise(distance).copy(length, distance);
    }
    let reason = "Copies that overlap by one byte, or fill one vector, on the thresholds between ways of copying.";
    suite.group(Rule::DeflateCopies, reason).valid("overlap-by-one", script.noise(300).file());

    let mut script = Script::new(suite);
    script.noise_to(1021);
    for distance in repeat_n(1021, 107).chain([32768, 32667, 32566].into_iter().cycle().take(220)) {
        script.noise(script.room() + 1).copy(258, distance);
        script.copy(script.room(), distance);
    }
    let reason = "Far copies in small IDAT chunks, for an inflater that saves its window at the end of each.";
    suite.group(Rule::DeflateCopies, reason).valid("far-in-small-chunks", script.file().split(repeat(61)));
    if suite.has_zlib() {
        whole_streams(suite);
    }
}

/// The stream of `data`, which repeats at `distance` from `start` on.
fn repeating(data: &[u8], start: usize, distance: usize) -> Stream {
    let mut out = Deflate::default();
    let (first, rest) = data.split_at(start);
    let copy = |piece: &[u8]| match piece.len() {
        length @ 3.. => vec![Token::copy(length, distance)],
        _ => Token::literals(piece),
    };
    let tokens: Vec<_> = rest.chunks(258).flat_map(copy).collect();
    Block::DYNAMIC.write(rest, &tokens, true, out.stored(first, false));
    zlib(header(8, 7, 0), &out.finish(), data)
}

fn whole_streams(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::DeflateCopies,
        "Copies from the far end of the window take filtered bytes, which unfiltering in place must not have touched.",
    );
    for (stride, height) in [(256, 1100), (8192, 36)] {
        let width = stride - 1;
        let period = 32768 / stride;
        let tile = Picture::noise(Format::GREY8, width, period, 0).samples;
        let picture = Picture::from_fn(Format::GREY8, width, height, |x, y, _| tile[y % period * width + x].into());
        let plan = Plan::from(picture).filters(&[4, 1, 3, 2]);
        let stream = repeating(&plan.data(), 32768 + stride, 32768);
        group.valid(format_args!("filtered-rows-of-{stride}"), plan.file_around(stream));
    }

    let mut group = suite.group(
        Rule::DeflateCopies,
        "Two bits spell 258 bytes, the most that deflate can do: much output is still due when the input has ended.",
    );
    // The last two copies lie past a multiple of any buffer's size.
    let plan = Plan::from(Picture::from_fn(Format::GREY8, 512, 512, |_, _, _| 0));
    let stream = repeating(&plan.data(), 1, 1);
    let before_adler = stream.len() - 4;
    let file = plan.file_around(stream);
    group.valid("densest-adler-apart", file.split([before_adler, 0, 4])).valid("densest", file);
}
