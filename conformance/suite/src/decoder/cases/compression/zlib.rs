use super::script::Script;
use crate::decoder::cases::Suite;
use pngcert_codec::Rule;
use pngcert_forge::{
    Format, Picture, Plan,
    deflate::{Block, Packing, Runs, Shape},
};

pub fn add(suite: &mut Suite) {
    let mut group = suite.group(
        Rule::ZlibAnyHeader,
        "Each of the 32 pairs of window and level, over more data than the small windows hold.",
    );
    for (window, level) in (0..8).flat_map(|window| (0..4).map(move |level| (window, level))) {
        let plan = Plan::from(Picture::pattern(Format::GREY8, 60, 20)).packing(Packing {
            window,
            level,
            ..Packing::default()
        });
        group.valid(format_args!("window-{}-level-{level}", 256 << window), plan.file());
    }
    // Where the rest of the header is a multiple of 31 already, FCHECK can be 0 or 31.
    for (window, level) in (0..8).flat_map(|window| (0..4).map(move |level| (window, level))) {
        let packing = Packing { window, level, ..Packing::default() };
        let [_, flags] = packing.header();
        if flags & 31 == 0 {
            let file = Plan::noise(Format::GREY8, 7, 5).packing(packing).file().patched(b"IDAT", 1, &[flags | 31]);
            group.valid(format_args!("window-{}-level-{level}-check-31", 256 << window), file);
        }
    }

    for window in [0, 1, 4, 6] {
        let size = 256 << window;
        let reaching = |suite: &Suite, distance| {
            let mut script = Script::new(suite);
            script.window = window;
            script.noise_to(size + 9).copy(20, distance).end(&Block::Fixed).file()
        };
        let within = reaching(suite, size);
        let past = reaching(suite, size + 1);
        let mut group = suite.group(
            Rule::ZlibWindowDistance,
            "A copy from the far end of the declared window, and from one byte further.",
        );
        group.valid(format_args!("{size}-in-{size}"), within).broken(format_args!("{}-in-{size}", size + 1), past);
    }

    let mut script = Script::new(suite);
    script.window = 1;
    script.noise(600).end(&Block::Fixed).noise(40).end(&Block::Stored).end(&Block::Stored);
    script.copy(20, 512).end(&Block::Dynamic(Shape::Full, Runs::UpTo(138)));
    for _ in 0..460 {
        let rest = script.copy(258, 512).room();
        script.copy(rest.max(3), 300);
    }
    suite
        .group(Rule::ZlibWindowDistance, "Every kind of block in a small window, then 140 KB copied from its far end.")
        .valid("140-kb-in-512", script.end(&Block::DYNAMIC).file());

    let mut group =
        suite.group(Rule::ZlibAdler32, "Bytes of 255 for longer than the sums can go unreduced in 32 bits.");
    group.valid("largest-sums", Plan::from(Picture::from_fn(Format::RGBA16, 1000, 9, |_, _, _| 65535)).file());

    // The first sum is 1 and the bytes. In the second, the first pixel counts 256 times and the last once.
    let [high, low] = (65521u16 - 257).to_be_bytes().map(u16::from);
    let second_sum = Picture::from_fn(Format::GREY8, 256, 1, |_, _, _| 0).with_pixel(0, 0, &[high]);
    let first_sum = Picture::from_fn(Format::GREY8, 257, 1, |x, _, _| if x == 0 { 240 } else { 255 });
    suite
        .group(Rule::ZlibAdler32, "A sum is exactly the modulus, which reducing by subtraction can leave standing.")
        .valid("first-sum-zero", Plan::from(first_sum).file())
        .valid("second-sum-zero", Plan::from(second_sum.with_pixel(255, 0, &[low])).file());
}
