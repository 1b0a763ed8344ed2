//! Each fault of a stream, in each chunk that can carry one.

use crate::decoder::cases::{Duty, Suite, base, chunks::patterns::as_ancillary, small};
use pngcert_codec::{Edition, Rule};
use pngcert_forge::{
    Chunk, File, Format, Plan,
    animation::{Animation, KEEP, SOURCE},
    chunks::*,
    deflate::{Block, Packing, Runs, Shape, Stream, compress, zlib},
    faults::FAULTS,
    icc,
};
use pngcert_protocol::Placement;

/// A chunk type's name in ids, the data in its stream, and the file around a stream.
struct Carrier {
    name: &'static str,
    data: Vec<u8>,
    around: Box<dyn Fn(Stream) -> File>,
}

fn carriers(edition: Edition) -> Vec<Carrier> {
    let plan = Plan::from(small(Format::RGB8)).under(edition);
    let animation = Animation::shown(small(Format::RGB8), KEEP, SOURCE);
    let frame = Plan::noise(Format::RGB8, 4, 3);
    let words = b"A few words, a few more words.".to_vec();
    let profile = icc::profile(false, b"CC0");
    let inside = |name, chunk: Chunk, data: Vec<u8>| {
        let start = chunk.data.len() - compress(&data).len();
        let around = move |stream: Stream| {
            let mut chunk = chunk.clone().resized(start);
            chunk.data.extend(stream.bytes);
            base().with(chunk.featuring(stream.features))
        };
        Carrier { name, data, around: Box::new(around) }
    };
    let all = [
        (
            edition,
            Carrier { name: "idat", data: plan.data(), around: Box::new(move |stream| plan.file_around(stream)) },
        ),
        (Edition::V1_0, inside("ztxt", ztxt(b"Title", &words), words.clone())),
        (Edition::V1_1, inside("iccp", iccp(b"Profile", &profile), profile)),
        (Edition::V1_2, inside("itxt", itxt(b"Title", 1, "", b"", &words), words)),
        (
            Edition::Third,
            Carrier {
                name: "fdat",
                data: frame.data(),
                around: Box::new(move |stream| {
                    animation.clone().frame_around(&frame, Placement::new(1, 1, KEEP, SOURCE), &stream, []).file(0)
                }),
            },
        ),
    ];
    all.into_iter().filter(|(since, _)| *since <= edition).map(|(_, carrier)| carrier).collect()
}

/// A fast inflater checks symbols twice over: in a loop for long stretches, and in a careful one near either end.
fn in_both_loops(suite: &mut Suite) {
    let is_raw = !suite.has_zlib();
    for (place, side) in [("far-from-the-end", 40), ("near-the-end", 2)] {
        let plan = Plan::noise(Format::GREY8, side, side).under(suite.edition);
        for name in ["286", "30", "by-one", "no-distances"] {
            let fault = FAULTS.iter().find(|fault| fault.name == name).expect("a fault has this name");
            let file = |is_broken| plan.file_around(fault.stream(&plan.data(), is_broken, is_raw));
            suite
                .group(fault.rule, "A bad symbol for each of an inflater's loops: the fast one and the careful one.")
                .twin(&file(false))
                .broken(format_args!("idat-{name}-{place}"), file(true));
        }
    }
}

fn after_many_rows(suite: &mut Suite) {
    let is_raw = !suite.has_zlib();
    let plan = Plan::noise(Format::GREY8, 100, 100).under(suite.edition);
    let fault = FAULTS.iter().find(|fault| fault.rule == Rule::DeflateBlockType).expect("the rule has a fault");
    let file = |is_broken| plan.file_around(fault.stream(&plan.data(), is_broken, is_raw)).split([4000]);
    suite
        .group(fault.rule, "The fault is in the second chunk of a long stream, after many rows have been delivered.")
        .twin(&file(false))
        .broken("idat-second-chunk", file(true));
}

pub fn add(suite: &mut Suite) {
    in_both_loops(suite);
    after_many_rows(suite);
    let edition = suite.edition;
    let is_raw = !suite.has_zlib();
    for Carrier { name, data, around } in carriers(edition) {
        for variants in FAULTS.chunk_by(|first, second| first.rule == second.rule) {
            let rule = variants[0].rule;
            let mut group = suite.group(
                rule,
                "The stream has this one fault. One in a block is in a block of its own, halfway through the data.",
            );
            // One variant shows that a chunk's stream is checked at all; image data gets every one.
            let wanted = if name == "idat" { variants } else { &variants[..1] };
            for (index, fault) in wanted.iter().enumerate() {
                if is_raw && !fault.is_raw() {
                    continue;
                }
                let twin = around(fault.stream(&data, false, is_raw));
                let broken = around(fault.stream(&data, true, is_raw));
                if index == 0 && name == "idat" {
                    group.valid("sound", twin)
                } else {
                    group.twin(&twin)
                };
                let duty = Duty::when_broken(rule, edition);
                match name {
                    "idat" => group.broken(format_args!("idat-{}", fault.name), broken),
                    "fdat" if duty != Duty::Nothing => group
                        .broken(format_args!("fdat-{}", fault.name), broken.good_for(1))
                        .owes(Duty::ShouldStopAnimation),
                    _ => group.broken(format_args!("{name}-{}", fault.name), broken).owes(as_ancillary(duty)),
                };
            }
        }
        if !matches!(name, "idat" | "fdat") {
            let mut group = suite.group(Rule::ZlibTrailingBytes, "A byte after the Adler-32, inside the chunk.");
            group
                .valid(format_args!("{name}-none"), around(compress(&data)))
                .broken(format_args!("{name}-one"), around(compress(&data).followed_by(&[0])));
            if name == "ztxt" {
                let reason = "So many bytes after the stream that it ends, by a short or a long code, in a fast loop.";
                let long = Packing::of([(Block::Dynamic(Shape::Flat(15), Runs::UpTo(138)), usize::MAX)]);
                let long = zlib(long.header(), &long.deflate(&data), &data);
                for (name, stream) in [("ztxt-many", compress(&data)), ("ztxt-many-after-15-bits", long)] {
                    suite
                        .group(Rule::ZlibTrailingBytes, reason)
                        .twin(&around(stream.clone()))
                        .broken(name, around(stream.followed_by(&[0; 64])));
                }
            }
        }
    }
}
