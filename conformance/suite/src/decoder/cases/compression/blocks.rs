use super::script::Script;
use crate::decoder::cases::{Suite, every_succession};
use pngcert_codec::Rule;
use pngcert_forge::{
    Format, Picture, Plan,
    deflate::{Block, Packing},
};

pub fn add(suite: &mut Suite) {
    let edition = suite.edition;
    let packed = |packing| Plan::from(Picture::pattern(Format::RGB8, 40, 12)).under(edition).packing(packing).file();
    let mut group = suite.group(Rule::DeflateBlocks, "Each kind of block after each kind, with copies that reach back across the boundary; and empty blocks before, between and after them.");
    for (first_name, first) in Block::KINDS {
        group.valid(first_name, packed(Packing::of([(first.clone(), usize::MAX)])));
        for (second_name, second) in Block::KINDS {
            group.valid(
                format_args!("{first_name}-then-{second_name}"),
                packed(Packing::of([(first.clone(), 700), (second.clone(), usize::MAX)])),
            );
            let padded = Packing {
                closing: Some(first.clone()),
                ..Packing::of([(first.clone(), 0), (first.clone(), 0), (second, 500)])
            };
            group.valid(format_args!("empty-{first_name}-around-{second_name}"), packed(padded));
        }
    }
    let kinds = every_succession(3, 3).into_iter().map(|kind| Block::KINDS[usize::from(kind)].1.clone());
    group.valid("every-three", packed(Packing::of(kinds.clone().zip(35..)))).valid("a-byte-each", {
        Plan::noise(Format::GREY8, 9, 5).under(edition).packing(Packing::of(kinds.zip(std::iter::repeat(1)))).file()
    });

    // An empty fixed block takes 10 bits, and a literal above 143 takes 9.
    for bit in 0..8 {
        let mut script = Script::new(suite);
        script.out.padding = 0xff;
        script.literal(1).literals(vec![200; (bit + 6) % 8]);
        let file = script.end(&Block::Fixed).noise(5).end(&Block::Stored).file();
        suite
            .group(
                Rule::DeflateBlocks,
                "A stored block starts at each bit of a byte, and the bits that it skips are ones.",
            )
            .valid(format_args!("stored-at-bit-{bit}"), file);
    }
    let mut group = suite.group(
        Rule::DeflateBlocks,
        "The longest stored block, and one short enough to sit whole in a decoder's bit buffer.",
    );
    let stored = |width, size| {
        Plan::from(Picture::pattern(Format::GREY8, width, 257))
            .under(edition)
            .packing(Packing::of([(Block::Stored, size), (Block::Fixed, 40)]))
            .file()
    };
    group.valid("stored-65535", stored(256, 65535)).valid("stored-3", stored(3, 3));
}
